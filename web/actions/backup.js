import { isoDay } from "../lib/format.js";
import { download, Problem } from "../server/api.js";
import { state, update } from "../state.js";
import { apply } from "./applied.js";
import { replaceConfig, tellSaved } from "./config.js";
import { attempt, toast } from "./feedback.js";

export async function downloadBackup() {
  update({ backup: { busy: "download" } });
  const path = state.backupWithSequences ? "backup?sequences=true" : "backup";
  await attempt(download(path, `lumabus-${isoDay(new Date())}.zip`, { patient: true }));
  update({ backup: {} });
}

/** @param {File} file */
export async function restoreBackup(file) {
  update({ backup: { busy: "restore" } });
  try {
    const options = { type: "application/zip", patient: true };
    const applied = await replaceConfig(() => apply("PUT", "backup", file, options));
    update({ backup: {} });
    tellSaved(applied, () => toast("good", "The backup has been restored."));
  } catch (error) {
    // It may fail after minutes, when a toast would go unseen.
    update({ backup: { failure: Problem.from(error) } });
  }
}
