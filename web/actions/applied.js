/** What follows every request that puts a config in force. */

import { call } from "../server/api.js";
import { logIn } from "../server/connection.js";
import { currentToken } from "../server/token.js";
import { update } from "../state.js";
import { toast } from "./feedback.js";

/**
 * Like `call`. If the change made the server generate a token, the old one is void by now.
 * @param {Parameters<typeof call>} request
 */
export async function apply(...request) {
  /** @type {Api.Applied} */
  const applied = await call(...request);
  if (applied.token && applied.token !== currentToken()) {
    logIn(applied.token);
    update({ newToken: applied.token });
  }
  return applied;
}

/** @param {Api.Applied} applied */
export function tellApplied({ saved_to }) {
  toast("good", saved_to ? `Applied, and saved to ${saved_to}` : "Applied until the next start.");
}
