/** Edits the draft's playlists. */

import { move } from "../lib/lists.js";
import { state, update } from "../state.js";
import { checkDraft, editDraft } from "./config.js";
import { named } from "./pixels.js";
import { freeName } from "./references.js";
import { playableSequences } from "./sequences.js";

const SCENE_SECONDS = 10;

/**
 * The first sequence that the list lacks, or whatever else there is.
 * @param {Api.PlaylistItem[]} items
 * @returns {Api.PlaylistItem}
 */
function nextItem(items) {
  const names = playableSequences().map(({ name }) => name);
  const sequence = names.find((name) => !items.some((item) => item.sequence === name)) ?? names[0];
  const scene = state.status?.scenes[0]?.name;
  return sequence || !scene ? { sequence } : { scene, seconds: SCENE_SECONDS };
}

export function addPlaylist() {
  editDraft(({ playlist }) => {
    update({ expanded: `playlist[${playlist.length}]` });
    playlist.push({ name: freeName("playlist", playlist), items: [nextItem([])] });
  });
}

/**
 * The timetable and triggers follow, as with `rename`. But they may name playlists that were never there.
 * @param {number} index
 * @param {string} name
 */
export function renamePlaylist(index, name) {
  const saved = state.config?.saved;
  const wanted = saved ? playersIn(saved).map((player) => player.playlist) : [];
  const missing = wanted.filter((old) => !named(saved?.playlist ?? [], old));
  editDraft((draft) => {
    const others = draft.playlist.filter((_, other) => other !== index);
    Object.assign(draft.playlist[index] ?? {}, { name });
    if (named(others, name)) return;
    for (const player of playersIn(draft)) {
      const old = player.playlist;
      if (typeof old === "string" && !named(others, old) && !missing.includes(old))
        player.playlist = name;
    }
  });
}

/**
 * @param {Api.Config} config
 * @returns {Playable[]}
 */
const playersIn = ({ timetable, trigger }) => [...timetable, ...trigger.map((one) => one.command)];

/**
 * @param {number} list
 * @param {(items: Api.PlaylistItem[]) => unknown} change
 */
function editItems(list, change) {
  editDraft((draft) => change(draft.playlist[list]?.items ?? []));
  // Faults are known by their places, which may just have moved.
  checkDraft();
}

/** @param {number} list */
export const addItem = (list) => editItems(list, (items) => items.push(nextItem(items)));

/**
 * @param {number} list
 * @param {number} index
 */
export const removeItem = (list, index) => editItems(list, (items) => items.splice(index, 1));

/**
 * @param {number} list
 * @param {number} from
 * @param {number} to
 */
export const moveItem = (list, from, to) => editItems(list, (items) => move(items, from, to));

/**
 * A scene needs a time, which would cut a sequence short.
 * @param {number} list
 * @param {number} index
 * @param {Playable} playable
 */
export function setItem(list, index, { sequence, scene }) {
  editItems(list, (items) => {
    const old = items[index];
    const kept = Boolean(scene) === Boolean(old?.scene) ? old?.seconds : undefined;
    items[index] = {
      ...old,
      sequence,
      scene,
      seconds: kept ?? (scene ? SCENE_SECONDS : undefined),
    };
  });
}
