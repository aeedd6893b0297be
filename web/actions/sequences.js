/** The stored sequences, and the files on their way to become one. */

import { capitalized, explained } from "../lib/format.js";
import { inTurn, newestOnly } from "../lib/pacing.js";
import { call, download, Problem } from "../server/api.js";
import { upload } from "../server/upload.js";
import { isShowing, state, update, watch } from "../state.js";
import { ask, attempt, toast } from "./feedback.js";

const [queue, refresh] = [inTurn(), newestOnly()];

/** @param {string} name */
const pathOf = (name) => `sequences/${encodeURIComponent(name)}`;

/** @param {string} name Also that of its file. */
export const storedSequence = (name) =>
  state.sequences?.find((sequence) => sequence.name === name.replace(/\.fseq$/i, ""));

export const playableSequences = () => (state.sequences ?? []).filter(({ error }) => !error);

/** Their warnings depend on the patch, and a recording adds one. */
export function followSequences() {
  watch(
    () =>
      (isShowing("shows") || isShowing("desk")) &&
      [state.route.step, state.status?.config.etag, state.status?.recorder.state].join(),
    (isWanted) => isWanted && fetchSequences(),
  );
}

export function fetchSequences() {
  return refresh(() =>
    attempt(call("GET", "sequences").then((sequences) => update({ sequences }))),
  );
}

/**
 * Files that came together and have namesakes, so that one question covers them.
 * @type {File[]}
 */
let namesakes = [];

/** @param {File} file */
export function offerSequence(file) {
  if (!storedSequence(file.name)) return enqueue(file);
  const files = [...(state.dialog ? namesakes : []), file];
  namesakes = files;
  ask({
    title: files.length > 1 ? `Replace ${files.length} sequences?` : `Replace ${file.name}?`,
    text: `Stored already: ${files.map(({ name }) => name).join(", ")}. Each stays until its new file has been checked.`,
    verb: "Replace",
    agreed: () => files.forEach(enqueue),
  });
}

/** @param {File} file */
function enqueue(file) {
  const cancel = new AbortController();
  const others = state.uploads.filter((other) => !other.failure || other.file.name !== file.name);
  update({ uploads: [...others, { file, cancel }] });
  queue(async () => cancel.signal.aborted || send({ file, cancel }));
}

/** @param {Upload} entry */
async function send({ file, cancel }) {
  const note = (/** @type {Partial<Upload>} */ change) =>
    update({
      uploads: state.uploads.map((one) => (one.cancel === cancel ? { ...one, ...change } : one)),
    });
  try {
    note({ share: 0 });
    await upload(pathOf(file.name), file, cancel.signal, (share) => note({ share }));
    await fetchSequences();
    dismissUpload({ file, cancel });
    toast("good", `Stored ${file.name}.`);
  } catch (error) {
    // It may fail after minutes, when a toast would go unseen.
    const { faults, message } = Problem.from(error);
    note({ failure: faults.map(explained).join(" ") || `${capitalized(message)}.` });
  }
}

/**
 * Also ends one that is under way.
 * @param {Upload} entry
 */
export function dismissUpload({ cancel }) {
  cancel.abort();
  update({ uploads: state.uploads.filter((other) => other.cancel !== cancel) });
}

/** @param {string} name */
export const downloadSequence = (name) =>
  attempt(download(pathOf(name), `${name}.fseq`, { patient: true }));

/** @param {string} name */
export function deleteSequence(name) {
  const { playlist = [], timetable = [] } = state.config?.saved ?? {};
  const isIt = (/** @type {Playable} */ { sequence }) =>
    storedSequence(sequence ?? "")?.name === name;
  const users = [
    ...playlist.filter(({ items }) => items.some(isIt)).map((list) => `playlist “${list.name}”`),
    ...(timetable.some(isIt) ? ["the timetable"] : []),
  ];
  ask({
    title: `Delete “${name}”?`,
    text: "This cannot be undone.",
    warning: users.length > 0 ? `It will be missing from ${users.join(" and ")}.` : undefined,
    verb: "Delete",
    agreed: () => attempt(call("DELETE", pathOf(name))).then(fetchSequences),
  });
}
