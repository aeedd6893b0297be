import { downloadReport, runSelfTest } from "../actions/selftest.js";
import { h } from "../lib/dom.js";
import { counted, dotted } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { notice } from "../ui/notice.js";
import { busResult } from "./bus.js";
import { chipResult } from "./chip.js";
import { progress } from "./progress.js";

/** @type {Api.SelfTestProgress} */
const STARTING = { chip: "", number: 0, chips: 0 };

/** @param {Api.Status} status */
export function selfTest(status) {
  const { waiting, report, failure } = state.selfTest;
  const running = status.selftest ?? (waiting && STARTING);
  const disabled = Boolean(running) || state.connection !== "online";
  return [
    card(
      {
        title: "Self-test",
        about:
          "Proves the wiring, in a few seconds a chip, while the show goes on at a lower rate. The plain test lights nothing. The other also shows a dim picture on each chip, for you to judge.",
      },
      h(
        "div.row",
        {},
        button("Run the self-test", () => runSelfTest(false), { icon: "play", disabled }),
        button("Run with pictures", () => runSelfTest(true), { icon: "live", disabled }),
      ),
      failure && notice("bad", `The last attempt gave no report: ${failure}.`),
      report && results(report),
    ),
    running && progress(running),
  ];
}

/** @param {Api.SelfTestReport} report */
function results(report) {
  const download = button("Download the report", () => downloadReport(report), {
    class: "small",
    icon: "download",
  });
  return [
    notice(report.passed ? "good" : "bad", verdict(report), download),
    h(
      "ul.list",
      {},
      report.buses.map((bus) => [
        busResult(bus),
        report.chips.filter((chip) => chip.bus === bus.name).map(chipResult),
      ]),
    ),
    h(
      "p.note",
      {},
      dotted(
        `lumabus ${report.version}`,
        report.system,
        "The download holds no secrets, and is meant for bug reports.",
      ),
    ),
  ];
}

/** @param {Api.SelfTestReport} report */
function verdict({ passed, chips }) {
  const failed = chips.filter((chip) => !chip.passed).length;
  if (!passed) return `${failed} of ${counted(chips.length, "chip")} failed.`;
  const hasPictures = chips.some((chip) => chip.visible.length > 0);
  return `Every chip has passed.${hasPictures ? " Only you can judge the pictures." : ""}`;
}
