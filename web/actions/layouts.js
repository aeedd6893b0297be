/** The layout files. Unlike the draft's edits, changes to them are made at once. */

import { capitalized, explained } from "../lib/format.js";
import { call, download, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { checkDraft } from "./config.js";
import { ask, attempt } from "./feedback.js";
import { named } from "./pixels.js";
import { layoutPath, reloadShapes } from "./shapes.js";
import { addZone, chooseLayout } from "./zones.js";

const MOST_BYTES = 8 * 2 ** 20;

export function followLayouts() {
  watch(
    () => isShowing("setup") && state.route.step === "zones" && state.status?.config.etag,
    (etag) => etag && attempt(loadLayouts()),
  );
}

async function loadLayouts() {
  update({ layouts: await call("GET", "layouts") });
}

async function catchUp() {
  await loadLayouts();
  reloadShapes();
  checkDraft();
}

/**
 * Stores the file, and gives its shape to a zone of the draft or else to a new one.
 * @param {File} file
 * @param {number} [index]
 */
export function offerLayout(file, index) {
  const stored = named(state.layouts, file.name);
  if (!stored) return upload(file, index);
  return ask({
    title: `Replace ${file.name}?`,
    text: "A layout file of this name is stored already.",
    warning: usedBy(stored, "The new shape is in force at once for"),
    verb: "Replace",
    agreed: () => upload(file, index),
  });
}

/**
 * @param {File} file
 * @param {number} [index]
 */
async function upload(file, index) {
  const sending = { entry: index === undefined ? null : `zone[${index}]`, file: file.name };
  update({ layoutUpload: sending, expanded: sending.entry ?? state.expanded });
  try {
    const model = await store(file);
    // Removing an entry meanwhile has moved the zones, and has cleared this.
    if (state.layoutUpload === sending) {
      if (index !== undefined) chooseLayout(index, file.name, model);
      else addZone(file.name.replace(/\.[^.]*$/, "").slice(0, 28), { layout: file.name, model });
      update({ layoutUpload: null });
    }
    await catchUp();
  } catch (error) {
    const { faults, message } = Problem.from(error);
    const failure = faults.map(explained).join(" ") || `${capitalized(message)}.`;
    update({ layoutUpload: { ...sending, failure } });
  }
}

/**
 * Gives the model to start with, if the file has several.
 * @param {File} file
 */
async function store(file) {
  // The server hangs up on a longer one, and a browser then does not show its reason.
  if (file.size > MOST_BYTES) throw new Problem({ status: 413, detail: "it is larger than 8 MiB" });
  const path = layoutPath(file.name);
  await call("PUT", path, file, { type: "application/octet-stream" });
  return firstModel(path);
}

/** @param {string} path */
async function firstModel(path) {
  /** @type {Api.LayoutModel[]} */
  const models = await call("GET", `${path}/models`);
  return models.length > 1 ? models.find((model) => model.readable)?.name : undefined;
}

/** @param {Api.Layout} layout */
export const downloadLayout = ({ name }) => attempt(download(layoutPath(name), name));

/** @param {Api.Layout} layout */
export function deleteLayout(layout) {
  ask({
    title: `Delete ${layout.name}?`,
    text: "This cannot be undone.",
    warning: usedBy(layout, "These zones become lines:"),
    verb: "Delete",
    agreed: () => attempt(call("DELETE", layoutPath(layout.name)).then(catchUp)),
  });
}

/**
 * @param {Api.Layout} layout
 * @param {string} lead
 */
const usedBy = ({ zones }, lead) => (zones.length > 0 ? `${lead} ${zones.join(", ")}.` : undefined);
