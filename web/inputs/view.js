import { h } from "../lib/dom.js";
import { whole, words } from "../lib/format.js";
import { notice } from "../ui/notice.js";
import { hints } from "./hints.js";
import { listeners } from "./listeners.js";
import { monitor } from "./monitor.js";
import { sources } from "./sources.js";
import { unpatched } from "./unpatched.js";

/** @param {Api.Status} status */
export function inputsView(status) {
  const exceeded = Object.entries(status.over_limits).filter(([, packets]) => packets > 0);
  return h(
    "div.stack",
    {},
    hints(status),
    exceeded.map(([limit, packets]) =>
      notice("info", `${words(limit)}: ${whole(packets)} packets came beyond the server's limit.`),
    ),
    sources(status),
    unpatched(status),
    monitor(status),
    listeners(status),
  );
}
