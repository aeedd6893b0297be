import { h } from "../lib/dom.js";
import { whole, words } from "../lib/format.js";
import { notice } from "../ui/notice.js";
import { listeners } from "./listeners.js";
import { monitor } from "./monitor.js";
import { sources } from "./sources.js";
import { unpatched } from "./unpatched.js";

const [LIVE, PATCH, SETTINGS] = [
  { label: "Go to Live", href: "#live" },
  { label: "Open the patch", href: "#setup/patch" },
  { label: "Open the settings", href: "#setup/settings" },
];

/**
 * Where each kind of hint is put right.
 * @type {Partial<Record<Api.HintKind, { label: string, href: string }>>}
 */
const REMEDIES = {
  universe_off_by_one: SETTINGS,
  ddp_offset: SETTINGS,
  channels_per_universe: PATCH,
  unpatched: PATCH,
  dimmer: LIVE,
  manual: LIVE,
};

/** @param {Api.Status} status */
export function inputsView(status) {
  const exceeded = Object.entries(status.over_limits).filter(([, packets]) => packets > 0);
  return h(
    "div.stack",
    {},
    status.hints.map((hint) => notice("warn", hint.message, remedyLink(hint.kind))),
    exceeded.map(([limit, packets]) =>
      notice("info", `${words(limit)}: ${whole(packets)} packets came beyond the server's limit.`),
    ),
    sources(status),
    unpatched(status),
    monitor(status),
    listeners(status),
  );
}

/** @param {Api.HintKind} kind */
function remedyLink(kind) {
  const remedy = REMEDIES[kind];
  return remedy && h("a.button.small", { href: remedy.href }, remedy.label);
}
