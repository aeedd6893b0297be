import { offerLayout } from "../actions/layouts.js";
import { shapeOf } from "../actions/shapes.js";
import { chooseLayout, chooseShape, setPanels, shapeChoiceOf } from "../actions/zones.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { selectField, switchField } from "../ui/field.js";
import { fileButton } from "../ui/file-button.js";
import { formFor, plainChoices, tableFault } from "./form.js";

/** @type {[import("../actions/zones.js").ShapeChoice, string][]} */
const SHAPES = [
  ["line", "A line"],
  ["grid", "A grid"],
  ["layout", "From a layout file"],
];
/** @type {[string, string][]} */
const CORNERS = [
  ["top-left", "Top left"],
  ["top-right", "Top right"],
  ["bottom-left", "Bottom left"],
  ["bottom-right", "Bottom right"],
];
/** @type {[string, string][]} */
const RUNS = [
  ["rows", "Rows"],
  ["columns", "Columns"],
];

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 */
export function shapeChoice(zone, index) {
  const labelling = { id: `zone-${index}-shape`, label: "Shape" };
  return selectField(labelling, shapeChoiceOf(zone), SHAPES, (shape) => chooseShape(index, shape));
}

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 */
export function shapeFields(zone, index) {
  if (zone.grid) return gridFields(zone.grid, index);
  return shapeChoiceOf(zone) === "layout" && layoutFields(zone, index);
}

/**
 * @param {Api.GridConfig} grid
 * @param {number} index
 */
function gridFields({ panels }, index) {
  const form = formFor("zone", index, "grid");
  const hint = Boolean(panels) && "Of the whole wall.";
  return h(
    "div.fields",
    {},
    form.whole("width", "Width", { hint }),
    form.whole("height", "Height", { hint }),
    tableFault("zone", index, "grid"),
    form.choice("start", "First pixel at", CORNERS, {
      usual: "top-left",
      hint: panels ? "Of each panel, from the front." : "Seen from the front.",
    }),
    form.choice("runs", "Wired along", RUNS, { usual: "rows" }),
    form.flag("zigzag", "Zigzag"),
    switchField({ id: `zone-${index}-panels`, label: "Several panels" }, Boolean(panels), (on) =>
      setPanels(index, on),
    ),
    panels && panelFields(index),
  );
}

/** @param {number} index */
function panelFields(index) {
  const form = formFor("zone", index, "grid", "panels");
  return [
    form.whole("across", "Panels across", { placeholder: "1" }),
    form.whole("down", "Panels down", { placeholder: "1" }),
    tableFault("zone", index, "grid", "panels"),
    form.choice("start", "First panel at", CORNERS, { usual: "top-left" }),
    form.choice("runs", "Panels joined along", RUNS, { usual: "rows" }),
    form.flag("zigzag", "Panels in zigzag"),
  ];
}

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 */
function layoutFields(zone, index) {
  const [form, models] = [formFor("zone", index), shapeOf(zone)?.models ?? []];
  const files = plainChoices(state.layouts.map(({ name }) => name));
  /** @type {[string, string][]} */
  const modelChoices = models.map(({ name, kind, readable }) => [
    name,
    readable ? name : `${name} (${kind} cannot be read)`,
  ]);
  const labelling = form.labelling("layout", "Layout file");
  return h(
    "div.stack",
    {},
    selectField(
      // The server's word on an empty name would not help someone who has not chosen yet.
      zone.layout ? labelling : { ...labelling, fault: "Choose a file, or upload one." },
      zone.layout || undefined,
      files,
      (name) => name && chooseLayout(index, name),
    ),
    (models.length > 1 || zone.model) && form.choice("model", "Model", modelChoices),
    h(
      "div.row",
      {},
      fileButton("Upload a layout", (file) => offerLayout(file, index), {}),
    ),
    h(
      "p.note",
      {},
      "Or drop one on this zone: an xLights model, a WLED ledmap, Pixelblaze's list of points, or CSV of x and y.",
    ),
  );
}
