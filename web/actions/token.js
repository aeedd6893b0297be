/** Takes the token away, and keeps this browser let in. */

import { connect } from "../server/connection.js";
import { keepToken } from "../server/token.js";
import { state } from "../state.js";
import { amendConfig, editDraft } from "./config.js";
import { ask, attempt } from "./feedback.js";

/** @param {string | undefined} listen */
const isLoopback = (listen = "127.") => /^(127\.|\[::1\])/.test(listen);

export function askToRemoveToken() {
  const mayHaveMoved = state.status?.config.restart_needed.includes("http.listen");
  const isExposed = Boolean(mayHaveMoved) || !isLoopback(state.config?.saved.http.listen);
  ask({
    title: "Remove the token?",
    text: "The panel and the API then ask for none, until you set a new one.",
    warning: isExposed
      ? "Anyone on the network can then change everything."
      : "Any program on the server's machine can then change everything.",
    verb: "Remove the token",
    agreed: () => removeToken(isExposed),
  });
}

/** @param {boolean} isExposed */
async function removeToken(isExposed) {
  const removal = amendConfig(({ http }) => {
    http.token = "";
    // Or the server would generate another.
    if (isExposed) http.allow_without_token = true;
    // With no token it answers only to names that it knows.
    const [host, known = []] = [location.hostname, http.allowed_hosts];
    const isName = !/^(localhost|[\d.]+|\[.*\])$/.test(host);
    if (isName && !known.includes(host)) http.allowed_hosts = [...known, host];
  });
  if (!(await attempt(removal)) || state.newToken) return;
  editDraft(({ http }) => Object.assign(http, { token: state.config?.saved.http.token }));
  keepToken(null);
  connect();
}
