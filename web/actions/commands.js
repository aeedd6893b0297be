/** The commands that a trigger can run. */

import { state } from "../state.js";
import { playableSequences } from "./sequences.js";

const AIM = ["chip", "zone"];
const RANGE = ["first_pixel", "count", "fade_seconds"];
const LOOK = ["color", "pixels", "pattern", "speed", "palette", "size", "direction", "text"];

/**
 * The keys that each takes.
 * @type {Map<string, string[]>}
 */
const KEYS = new Map(
  Object.entries({
    master: ["brightness", "blackout"],
    zone: ["zone", "brightness"],
    manual: [...AIM, ...RANGE, ...LOOK],
    release: [...AIM, ...RANGE],
    identify: [...AIM, "seconds", "led"],
    recall_scene: ["scene", "fade_seconds"],
    play: ["sequence", "playlist", "from_seconds", "loop"],
    seek: ["position_seconds"],
  }),
);

/**
 * The file may spell it in any case, and with spaces.
 * @param {Api.Command} command
 */
export const typeOf = ({ type }) =>
  String(type ?? "")
    .toLowerCase()
    .replace(/\s/g, "");

/**
 * The command as one of another type. It keeps what that takes too, and gains what that needs.
 * @param {Api.Command} command
 * @param {string} type
 * @param {Api.Config} draft
 * @returns {Api.Command}
 */
export function retyped(command, type, draft) {
  const kept = Object.entries(command).filter(
    ([key, value]) => value !== undefined && KEYS.get(type)?.includes(key),
  );
  return { type, ...needs(type, command, draft), ...Object.fromEntries(kept) };
}

/**
 * @param {string} type
 * @param {Api.Command} command
 * @param {Api.Config} draft
 */
function needs(type, command, { zone, chip, playlist }) {
  if (type === "master") return { brightness: 1 };
  if (type === "zone") return { zone: zone[0]?.name, brightness: 1 };
  if (type === "manual") return { color: [255, 255, 255] };
  if (type === "identify") return command.zone ? {} : { chip: chip[0]?.name };
  if (type === "recall_scene") return { scene: state.status?.scenes[0]?.name };
  if (type === "seek") return { position_seconds: 0 };
  if (type !== "play") return {};
  return playlist[0] ? { playlist: playlist[0].name } : { sequence: playableSequences()[0]?.name };
}
