/** Where the running zones' pixels are. The status only says when that has changed. */

import { newestOnly } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { targetPath } from "./targets.js";

const RETRY_MS = 3000;
const newest = newestOnly();

/** @param {Api.Zone} zone */
const keyOf = (zone) => `${zone.kind} ${zone.width} ${zone.height} ${zone.places_checksum}`;

const shapedZones = () => state.status?.zones.filter((zone) => zone.kind !== "line") ?? [];

/** @param {Api.Zone} zone */
export const placesOf = (zone) => state.places.get(keyOf(zone));

export function followPlaces() {
  watch(() => isShowing("live") && shapedZones().map(keyOf).join(), loadPlaces);
}

function loadPlaces() {
  newest(async () => {
    if (!isShowing("live")) return;
    /** @type {State["places"]} */
    const places = new Map();
    let isComplete = true;
    for (const zone of shapedZones()) {
      /** @type {Api.Places | Problem} */
      const found =
        places.get(keyOf(zone)) ??
        placesOf(zone) ??
        (await call("GET", `${targetPath(zone)}/places`).catch(Problem.from));
      if (found instanceof Problem) isComplete = false;
      else places.set(keyOf(zone), found);
    }
    update({ places });
    if (!isComplete) setTimeout(loadPlaces, RETRY_MS);
  });
}
