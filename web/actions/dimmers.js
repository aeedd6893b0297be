import { newestOnly } from "../lib/pacing.js";
import { call } from "../server/api.js";
import { state, update } from "../state.js";
import { attempt, toast } from "./feedback.js";
import { targetPath } from "./targets.js";

const newest = newestOnly();

/** @param {Api.Zone} zone */
export const dimmerOf = (zone) => state.dimmers.get(targetPath(zone)) ?? zone.brightness;

/**
 * @param {Api.Zone} zone
 * @param {number} brightness
 */
export function setDimmer(zone, brightness) {
  update({ dimmers: new Map(state.dimmers).set(targetPath(zone), brightness) });
  newest(async () => {
    for (const [path, level] of state.dimmers) {
      await attempt(send(path, level));
      const dimmers = new Map(state.dimmers);
      if (dimmers.get(path) === level) dimmers.delete(path);
      update({ dimmers });
    }
  });
}

/**
 * @param {string} path
 * @param {number} level
 */
async function send(path, level) {
  /** @type {Api.DimmerReply} */
  const { brightness, save_error } = await call("PATCH", path, { brightness: level });
  if (save_error) toast("warn", `The dimmer will not outlast a restart: ${save_error}`);
  if (!state.status) return;
  const zones = state.status.zones.map((zone) =>
    targetPath(zone) === path ? { ...zone, brightness } : zone,
  );
  update({ status: { ...state.status, zones } });
}
