import { call } from "../server/api.js";
import { state, update } from "../state.js";
import { attempt } from "./feedback.js";

/**
 * The answer is shown at once, as the next status may be a moment away.
 * @param {string} verb
 * @param {object} [body]
 */
function command(verb, body) {
  const show = (/** @type {Api.Player} */ player) =>
    state.status && update({ status: { ...state.status, player } });
  return attempt(call("POST", `player/${verb}`, body).then(show));
}

/**
 * @param {string} sequence
 * @param {number} [from_seconds]
 */
export const playSequence = (sequence, from_seconds) =>
  command("play", { sequence, from_seconds, loop: state.loop });

/** @param {string} playlist */
export const playPlaylist = (playlist) => command("play", { playlist });

export const resume = () => command("play", {});
export const pause = () => command("pause");
export const stop = () => command("stop");

/** @type {number | null} */
let sought = null;

/** Goes to where the position bar has been let go. */
export async function seek() {
  const position_seconds = state.seeking;
  if (position_seconds === null || position_seconds === sought) return;
  sought = position_seconds;
  await command("seek", { position_seconds });
  sought = null;
  if (state.seeking === position_seconds) update({ seeking: null });
}

/**
 * Looping is chosen at the start, so changing it means starting again from the same place. That
 * would send a playlist back to its first item, and take a show from the timetable or a leader.
 * @param {Api.Player} player
 */
export const canSetLoop = (player) =>
  player.state === "stopped" || (player.started_by === "user" && !player.playlist);

/**
 * @param {Api.Player} player
 * @param {boolean} loop
 */
export async function setLoop(player, loop) {
  update({ loop });
  if (!player.sequence) return;
  const isPlaying = await playSequence(player.sequence, player.position_seconds);
  if (isPlaying && player.state === "paused") await pause();
}
