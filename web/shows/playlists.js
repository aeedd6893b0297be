import { playPlaylist } from "../actions/player.js";
import {
  addItem,
  addPlaylist,
  moveItem,
  removeItem,
  renamePlaylist,
  setItem,
} from "../actions/playlists.js";
import { storedSequence } from "../actions/sequences.js";
import { h } from "../lib/dom.js";
import { capitalized, counted, dotted, duration } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { entry } from "../setup/entry.js";
import { formFor, tableFault } from "../setup/form.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { textField } from "../ui/field.js";
import { playableField } from "./playable.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Player} player
 */
export function playlistsCard(draft, player) {
  const entries = draft.playlist.map((playlist, index) =>
    entry(["playlist", index], {
      title: playlist.name,
      summary: summary(playlist),
      badges: player.playlist === playlist.name && badge("info", capitalized(player.state)),
      beside: playButton(playlist),
      form: () => playlistForm(playlist, index),
    }),
  );
  return card(
    {
      title: "Playlists",
      actions: button("Add a playlist", addPlaylist, { class: "small", icon: "plus" }),
    },
    entries.length > 0
      ? h("ul.list", {}, entries)
      : empty("A playlist plays sequences and scenes one after the other."),
  );
}

/** @param {Api.Playlist} playlist */
function summary({ items, loop, shuffle }) {
  const seconds = sum(items, ({ sequence, seconds }) => {
    const whole = sequence ? (storedSequence(sequence)?.seconds ?? 0) : Infinity;
    return Math.min(whole, seconds ?? Infinity);
  });
  return dotted(
    counted(items.length, "item"),
    Number.isFinite(seconds) && duration(seconds),
    loop && "loops",
    shuffle && "shuffled",
  );
}

/**
 * The server plays what is saved, which would not be what is shown.
 * @param {Api.Playlist} playlist
 */
function playButton(playlist) {
  const isSaved = state.config?.saved.playlist.some(
    (saved) => JSON.stringify(saved) === JSON.stringify(playlist),
  );
  return button(isSaved ? "Play" : "Save to play", () => playPlaylist(playlist.name), {
    class: "small",
    icon: "play",
    disabled: !isSaved,
  });
}

/**
 * @param {Api.Playlist} playlist
 * @param {number} list
 */
function playlistForm(playlist, list) {
  const form = formFor("playlist", list);
  return [
    h(
      "div.fields",
      {},
      textField(form.labelling("name", "Name"), playlist.name, (name) =>
        renamePlaylist(list, name.trim()),
      ),
      form.number("fade_seconds", "Fade between items (s)", { placeholder: "0" }),
      form.flag("loop", "Start over at the end"),
      form.flag("shuffle", "Shuffle"),
    ),
    h(
      "ol.stack.close",
      {},
      playlist.items.map((item, index) => itemRow(playlist, list, item, index)),
    ),
    tableFault("playlist", list, "items"),
    h(
      "div.row",
      {},
      button("Add an item", () => addItem(list), { class: "small", icon: "plus" }),
    ),
  ];
}

/**
 * @param {Api.Playlist} playlist
 * @param {number} list
 * @param {Api.PlaylistItem} item
 * @param {number} index
 */
function itemRow({ items, fade_seconds }, list, item, index) {
  const form = formFor("playlist", list, "items", index);
  const mover = (/** @type {"up" | "down"} */ way, /** @type {number} */ to) => {
    const go = () => {
      moveItem(list, index, to);
      // The focus goes with the item, so that the same key moves it further.
      document.getElementById(`move-${way}-${to}`)?.focus();
    };
    return button(null, go, {
      id: `move-${way}-${index}`,
      icon: way,
      class: "quiet square",
      "aria-label": `Move ${way}`,
      disabled: !items[to],
    });
  };
  const plays = form.labelling(item.scene ? "scene" : "sequence", `Item ${index + 1}`);
  return h(
    "li.playlist-item",
    { "aria-label": `Place ${index + 1}` },
    playableField(plays, ["sequence", "scene"], item, (chosen) => setItem(list, index, chosen)),
    form.number("seconds", "Seconds", { placeholder: item.scene ? "" : "All" }),
    form.number("fade_seconds", "Fade in (s)", { placeholder: String(fade_seconds ?? 0) }),
    h(
      "div.item-actions",
      {},
      mover("up", index - 1),
      mover("down", index + 1),
      button(null, () => removeItem(list, index), {
        icon: "trash",
        class: "quiet square",
        "aria-label": "Remove item",
      }),
    ),
    tableFault("playlist", list, "items", index),
  );
}
