/** Has the server work out the shapes of the draft's zones, which need not be saved. */

import { newestOnly } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";

const newest = newestOnly();

/** @param {string} name */
export const layoutPath = (name) => `layouts/${encodeURIComponent(name)}`;

/** @param {Api.ZoneConfig} zone */
const keyOf = ({ grid, layout, model }) => JSON.stringify({ grid, layout, model });

/** @param {Api.ZoneConfig} zone */
export const shapeOf = (zone) => state.shapes.get(keyOf(zone));

/** The open zone is drawn, and any layout's size is needed for patching. */
const wanted = () =>
  (state.config?.draft.zone ?? []).filter(
    (zone, index) => zone.layout || (zone.grid && state.expanded === `zone[${index}]`),
  );

export function followShapes() {
  watch(
    () => ["setup", "desk", "inputs"].some(isShowing) && wanted().map(keyOf).join(),
    (shown) => shown && loadShapes(),
  );
}

/** For when a layout file has changed under its name. */
export function reloadShapes() {
  update({ shapes: new Map() });
  loadShapes();
}

function loadShapes() {
  newest(async () => {
    const [known, shapes] = [state.shapes, new Map()];
    for (const zone of wanted()) {
      const earlier = shapeOf(zone);
      shapes.set(keyOf(zone), earlier?.places ? earlier : await fetchShape(zone));
    }
    if (state.shapes === known) update({ shapes });
  });
}

/**
 * @param {Api.ZoneConfig} zone
 * @returns {Promise<DraftShape>}
 */
async function fetchShape({ grid, layout, model }) {
  /** @type {Api.LayoutModel[]} */
  let models = [];
  try {
    if (layout) models = await call("GET", `${layoutPath(layout)}/models`);
    return { models, places: await call("POST", "shape", { grid, layout, model }) };
  } catch (error) {
    const { faults, message } = Problem.from(error);
    return { models, failure: faults[0]?.cause ?? message };
  }
}
