import { downloadBackup, restoreBackup } from "../actions/backup.js";
import { askToReplace } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { capitalized } from "../lib/format.js";
import { state, update } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { switchField } from "../ui/field.js";
import { fileButton } from "../ui/file-button.js";
import { notice } from "../ui/notice.js";
import { faultInFile } from "./file-fault.js";

const PROGRESS = { download: "Fetching the backup…", restore: "Restoring the backup…" };

export function backupCard() {
  const { busy, failure } = state.backup;
  const disabled = Boolean(busy);
  return card(
    {
      title: "Backup",
      about:
        "A zip of the config, the scenes, the layout files, the master and what ArtAddress has set. It holds no token, no broker's password and no history.",
    },
    switchField(
      { id: "backup-sequences", label: "With sequences", hint: "If all then fits in 256 MiB." },
      state.backupWithSequences,
      (backupWithSequences) => update({ backupWithSequences }),
    ),
    h(
      "div.row",
      {},
      button("Download a backup", downloadBackup, { icon: "download", disabled }),
      fileButton("Restore a backup", offerRestore, { accept: ".zip,application/zip", disabled }),
      h("p.note", { role: "status" }, busy && PROGRESS[busy]),
    ),
    failure && explanation(failure),
  );
}

/** @param {Failure} failure */
function explanation({ status, message, faults }) {
  if (status === 0) {
    return notice("bad", "The server did not answer. Check whether the backup was restored.");
  }
  return [
    h("p", {}, "The backup was not restored:"),
    faults.length > 0 ? faults.map(faultInFile) : notice("bad", `${capitalized(message)}.`),
  ];
}

/** @param {File} file */
function offerRestore(file) {
  askToReplace({
    title: `Restore ${file.name}?`,
    text: "It replaces the config, all scenes and all layout files at once, and also the master and what ArtAddress has set. Sequences in it replace those of the same name. The history cannot bring scenes back.",
    verb: "Replace config and scenes",
    agreed: () => restoreBackup(file),
  });
}
