import { isUnreachable } from "../actions/mqtt.js";
import { h } from "../lib/dom.js";
import { sentence, settingName } from "../lib/field-names.js";
import { measuring } from "../lib/size.js";
import { showsWarnings } from "../setup/warnings.js";
import { state } from "../state.js";
import { notice } from "../ui/notice.js";
import { warningList } from "../ui/warning-list.js";

export function offlineNotice() {
  if (state.connection !== "offline") return null;
  const cause = state.refusal ?? "the server does not answer";
  const outdated = state.status ? " What you see is out of date." : "";
  return notice("bad", `Offline: ${cause}.${outdated} Trying again…`);
}

/** The overview leaves room for them, to stay on one screen. */
const measure = measuring((_, height) =>
  document.documentElement.style.setProperty("--notices", `${height}px`),
);

/** @param {Api.Status} status */
export function serverNotices(status) {
  const { config, chips } = status;
  const waiting = config.restart_needed.map(settingName).join(", ");
  const isDemo = !config.exists && chips.length > 0 && chips.every((chip) => chip.simulated);
  const [demo, restart, warnings] = [
    isDemo &&
      state.route.view === "live" &&
      notice(
        "simulated",
        "This is the demo. Every chip is simulated, and no real LED is lit.",
        h("a.button.small", { href: "#setup" }, "Set up real chips"),
      ),
    waiting !== "" && notice("info", `Restart lumabus for these to take effect: ${waiting}.`),
    warningNotices(status),
  ];
  if (!demo && !restart && warnings.length === 0) return null;
  return h("div.notices.stack.close", { rendered: measure }, demo, restart, warningList(warnings));
}

/** @param {Api.Status} status */
function warningNotices({ warnings, mqtt }) {
  // By an alert, which can be dismissed, or by the step that is open.
  const isTold = (/** @type {string} */ warning) =>
    (isUnreachable(mqtt) && warning.startsWith(`MQTT to ${mqtt?.url}`)) ||
    (showsWarnings() && state.checked?.warnings?.includes(warning));
  const untold = warnings.filter((warning) => !isTold(warning));
  const others = untold.filter((warning) => !isOverlap(warning));
  return [
    ...overlapNotice(untold.filter(isOverlap)),
    ...others.map((warning) => notice("warn", sentence(warning))),
  ];
}

/** @param {string} warning */
const isOverlap = (warning) => / overlap from universe |^\d+ more pairs overlap$/.test(warning);

/**
 * Overlaps seldom come alone, and would bury any other warning.
 * @param {string[]} overlaps
 */
function overlapNotice([first, ...others]) {
  if (!first) return [];
  const more = others.length > 0 ? " Others overlap too." : "";
  const link = first.includes("the patch of")
    ? h("a.button.small", { href: "#setup/patch" }, "Open the patch")
    : h("a.button.small", { href: "#desk/fixtures" }, "Open the fixtures");
  return [notice("warn", sentence(first) + more, !showsWarnings() && link)];
}
