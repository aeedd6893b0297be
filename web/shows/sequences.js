import { playSequence } from "../actions/player.js";
import { rehearse } from "../actions/rehearsal.js";
import {
  deleteSequence,
  dismissUpload,
  downloadSequence,
  offerSequence,
} from "../actions/sequences.js";
import { h } from "../lib/dom.js";
import { sentence } from "../lib/field-names.js";
import { capitalized, counted, dotted, duration, fileSize, percent, whole } from "../lib/format.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { dropTarget } from "../ui/drop.js";
import { empty } from "../ui/empty.js";
import { fileButton } from "../ui/file-button.js";
import { notice, prose } from "../ui/notice.js";
import { progressBar } from "../ui/progress-bar.js";

/** @param {Api.Status} status */
export function sequencesCard({ player }) {
  const items = (state.sequences ?? []).map((sequence) => sequenceItem(sequence, player));
  return card(
    {
      title: "Sequences",
      about: "Drop FSEQ files from xLights here, of up to 4 GiB each.",
      actions: fileButton("Upload", offerSequence, { accept: ".fseq", multiple: true }),
      ...dropTarget("sequences", offerSequence, { multiple: true }),
    },
    state.uploads.map(uploadProgress),
    items.length > 0
      ? h("ul.list", {}, items)
      : empty("There is no sequence yet. Upload one, or record what a console sends."),
  );
}

/** @param {Upload} upload */
function uploadProgress(upload) {
  const { file, share, failure } = upload;
  const end = button(failure ? "Dismiss" : "Cancel", () => dismissUpload(upload), {
    class: "small",
    // The server has it all by then.
    disabled: !failure && share === 1,
  });
  if (failure) return notice("bad", `${file.name} was not stored. ${failure}`, end);
  const sent = share === undefined ? "Waiting…" : `${percent(share)} of ${fileSize(file.size)}`;
  return h(
    "div",
    {},
    h(
      "div.item",
      {},
      h(
        "div.grow",
        {},
        h("strong", {}, file.name),
        h("p.note", {}, share === 1 ? "Checking…" : sent),
      ),
      end,
    ),
    progressBar(`Upload of ${file.name}`, share ?? 0),
  );
}

/**
 * @param {Api.Sequence} sequence
 * @param {Api.Player} player
 */
function sequenceItem(sequence, player) {
  const { name, warning, error } = sequence;
  const disabled = Boolean(error);
  return h(
    "li.item",
    { key: name, "aria-label": name },
    h(
      "div.grow",
      {},
      h(
        "div.row",
        {},
        h("strong", {}, name),
        player.sequence === name && badge("info", capitalized(player.state)),
      ),
      h("p.note", {}, facts(sequence)),
      warning && h("p.note.warn", {}, prose(sentence(warning))),
      error && h("p.fault", {}, prose(sentence(error))),
    ),
    h(
      "div.row",
      {},
      button("Play", () => playSequence(name), { class: "small", icon: "play", disabled }),
      button("Rehearse", () => rehearse(name), { class: "small", disabled }),
      button(null, () => downloadSequence(name), {
        class: "quiet square",
        icon: "download",
        "aria-label": `Download ${name}`,
        title: "Download",
      }),
      button(null, () => deleteSequence(name), {
        class: "quiet square",
        icon: "trash",
        "aria-label": `Delete ${name}`,
        title: "Delete",
      }),
    ),
  );
}

/** @param {Api.Sequence} sequence */
function facts({ seconds, channels, step_ms, bytes, media, error }) {
  if (error) return fileSize(bytes);
  // xLights stores the whole path on the computer that it ran on.
  const sound = media && `made for ${media.split(/[\\/]/).at(-1)}`;
  const rate = `${whole(1000 / step_ms)}\u00a0fps`;
  return dotted(duration(seconds), counted(channels, "channel"), rate, fileSize(bytes), sound);
}
