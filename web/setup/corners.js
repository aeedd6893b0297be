import { closeDialog } from "../actions/feedback.js";
import { chipsOf, isLine } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";

const PLANE = {
  sketch: edges,
  expected:
    "Seen from the front, the top left corner is white, the top edge red, the left edge green and the bottom right corner blue. A dim diagonal joins the two corners.",
  remedies: [
    "White is in another corner: change the first pixel.",
    "Red and green have changed places: change what the wiring runs along.",
    "An edge or the diagonal is torn: check the zigzag, the size and the order of the parts.",
  ],
};
const QUARTERS = {
  sketch: quarters,
  expected:
    "Seen from the front, the top left quarter is white, the top right red, the bottom left green and the bottom right blue.",
  remedies: [
    "The colours are mirrored: the layout was made from another side.",
    "The colours are mixed up: reverse a part, or change the order of the parts.",
  ],
};
const LINE = {
  sketch: () => h("div.corners.line"),
  expected: "The first pixel is white and the last is blue. Between them, red fades evenly.",
  remedies: ["The red jumps or grows again: reverse that part, or change the order of the parts."],
};

/** @param {CornerTest} test */
export function cornersDialog({ zone }) {
  const [master, chips] = [state.status?.master, chipsOf(zone)];
  const isDark = master?.blackout || master?.brightness === 0 || zone.brightness === 0;
  const { expected, remedies, sketch } = lookOn(zone);
  const content = [
    isDark &&
      notice("warn", "Nothing is lit during a blackout, or with the master or the dimmer at zero."),
    chips.some((chip) => !chip.online) && notice("warn", "A chip of this zone is offline."),
    chips.every((chip) => chip.simulated) &&
      notice("simulated", "This zone is simulated, so no real LED is lit."),
    sketch(),
    h("p", {}, expected),
    h(
      "ul.stack.close.note",
      {},
      remedies.map((remedy) => h("li", {}, remedy)),
    ),
    h("div.row.end", {}, button("Done", closeDialog, { class: "primary" })),
  ];
  return { title: `Corners of ${zone.name}`, content };
}

/**
 * As the server draws it. A shape that is no rectangle has no edges to light.
 * @param {CornerTest["zone"]} zone
 */
function lookOn(zone) {
  if (isLine(zone)) return LINE;
  const isRectangle = zone.kind !== "points" && zone.pixels >= 0.9 * zone.width * zone.height;
  return isRectangle ? PLANE : QUARTERS;
}

function quarters() {
  return h(
    "svg.corners",
    { viewBox: "0 0 48 24", "aria-hidden": true },
    h("path", { d: "M0 0h24v12H0z", fill: "#ffffff" }),
    h("path", { d: "M24 0h24v12H24z", fill: "#ff4040" }),
    h("path", { d: "M0 12h24v12H0z", fill: "#30e070" }),
    h("path", { d: "M24 12h24v12H24z", fill: "#4070ff" }),
  );
}

function edges() {
  return h(
    "svg.corners",
    { viewBox: "0 0 48 24", "aria-hidden": true },
    h("path", { d: "M2 2L46 22", stroke: "#555a66" }),
    h("path", { d: "M0 0h48v1.5H0z", fill: "#ff4040" }),
    h("path", { d: "M0 0h1.5v24H0z", fill: "#30e070" }),
    h("path", { d: "M0 0h5v5H0z", fill: "#ffffff" }),
    h("path", { d: "M43 19h5v5h-5z", fill: "#4070ff" }),
  );
}
