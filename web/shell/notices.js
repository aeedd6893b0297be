import { isUnreachable } from "../actions/mqtt.js";
import { h } from "../lib/dom.js";
import { settingName, withFieldNames } from "../lib/field-names.js";
import { capitalized } from "../lib/format.js";
import { state } from "../state.js";
import { notice } from "../ui/notice.js";

export function offlineNotice() {
  if (state.connection !== "offline") return null;
  const cause = state.refusal ?? "the server does not answer";
  const outdated = state.status ? " What you see is out of date." : "";
  return notice("bad", `Offline: ${cause}.${outdated} Trying again…`);
}

/** @param {Api.Status} status */
export function serverNotices({ warnings, config, chips, mqtt }) {
  // That has an alert, which can be dismissed.
  const isTold = (/** @type {string} */ warning) =>
    isUnreachable(mqtt) && warning.startsWith(`MQTT to ${mqtt?.url}`);
  const waiting = config.restart_needed.map(settingName).join(", ");
  const isDemo = !config.exists && chips.length > 0 && chips.every((chip) => chip.simulated);
  return [
    isDemo &&
      state.route.view === "live" &&
      notice(
        "simulated",
        "This is the demo. Every chip is simulated, and no real LED is lit.",
        h("a.button.small", { href: "#setup" }, "Set up real chips"),
      ),
    waiting !== "" && notice("info", `Restart lumabus for these to take effect: ${waiting}.`),
    warnings
      .filter((warning) => !isTold(warning))
      .map((warning) => notice("warn", capitalized(withFieldNames(warning)))),
  ];
}
