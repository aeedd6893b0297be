import { saveFile } from "../lib/files.js";
import { call, Problem } from "../server/api.js";
import { update } from "../state.js";

/** @param {boolean} visible */
export async function runSelfTest(visible) {
  update({ selfTest: { waiting: true } });
  try {
    const report = await call("POST", "selftest", { visible }, { patient: true });
    update({ selfTest: { report } });
  } catch (error) {
    // It may fail after minutes, when a toast would go unseen.
    update({ selfTest: { failure: Problem.from(error).message } });
  }
}

/** @param {Api.SelfTestReport} report */
export function downloadReport(report) {
  const text = `${JSON.stringify(report, null, 2)}\n`;
  saveFile(new Blob([text], { type: "application/json" }), "lumabus-selftest.json");
}
