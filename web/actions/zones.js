/** Edits to the draft's zones. */

import { state, update } from "../state.js";
import { editDraft } from "./config.js";
import { keysFor, runsOutside, zonePixels } from "./pixels.js";
import { freeName } from "./references.js";

/** @typedef {"line" | "grid" | "layout"} ShapeChoice */

/**
 * @param {number} index
 * @param {(zone: Api.ZoneConfig, draft: Api.Config) => unknown} change
 */
function editZone(index, change) {
  editDraft((draft) => draft.zone[index] && change(draft.zone[index], draft));
}

/**
 * The first pixels that none of these zones has.
 * @param {Api.Config} draft
 * @param {Api.ZoneConfig[]} zones
 */
const freePart = (draft, zones) =>
  draft.chip.flatMap((chip) =>
    runsOutside(draft, { chip: chip.name }, zones).map((run) => keysFor(chip, run)),
  )[0];

/**
 * @param {Api.Config} draft
 * @param {Api.ZoneConfig[]} own
 */
const nextPart = (draft, own) =>
  freePart(draft, draft.zone) ?? freePart(draft, own) ?? { chip: draft.chip[0]?.name ?? "" };

/**
 * @param {string} [stem]
 * @param {Partial<Api.ZoneConfig>} [shape]
 */
export function addZone(stem = "zone", shape = {}) {
  editDraft((draft) => {
    draft.zone.push({ name: freeName(stem, draft.zone), parts: [nextPart(draft, [])], ...shape });
    update({ expanded: `zone[${draft.zone.length - 1}]` });
  });
}

/** @param {number} index */
export const addPart = (index) =>
  editZone(index, (zone, draft) => zone.parts.push(nextPart(draft, [zone])));

/**
 * @param {number} index
 * @param {number} part
 */
export const removePart = (index, part) => editZone(index, ({ parts }) => parts.splice(part, 1));

/**
 * @param {number} index
 * @param {number} part
 */
export const movePartUp = (index, part) =>
  editZone(index, ({ parts }) => parts.splice(part - 1, 0, ...parts.splice(part, 1)));

/**
 * @param {Api.ZoneConfig} zone
 * @returns {ShapeChoice}
 */
export const shapeChoiceOf = ({ grid, layout }) =>
  grid ? "grid" : typeof layout === "string" ? "layout" : "line";

/**
 * @param {number} index
 * @param {ShapeChoice} choice
 */
export function chooseShape(index, choice) {
  editZone(index, (zone, draft) => {
    zone.grid = choice === "grid" ? squarest(zonePixels(draft, zone)) : undefined;
    zone.layout = choice === "layout" ? (state.layouts[0]?.name ?? "") : undefined;
    zone.model = undefined;
  });
}

/** @param {number} pixels */
function squarest(pixels) {
  let height = Math.max(1, Math.floor(Math.sqrt(pixels)));
  while (height > 1 && pixels % height !== 0) height--;
  return { width: pixels / height, height };
}

/**
 * @param {number} index
 * @param {string} layout
 * @param {string} [model]
 */
export const chooseLayout = (index, layout, model) =>
  editZone(index, (zone) => Object.assign(zone, { grid: undefined, layout, model }));

/**
 * @param {number} index
 * @param {boolean} hasPanels
 */
export const setPanels = (index, hasPanels) =>
  editZone(index, ({ grid }) => Object.assign(grid ?? {}, { panels: hasPanels ? {} : undefined }));
