/** What running a show needs and nothing else, in controls for a thumb. */

import { dimmerOf, setDimmer } from "../actions/dimmers.js";
import { releaseAll } from "../actions/light.js";
import { pause, playPlaylist, resume, stop } from "../actions/player.js";
import { recallScene } from "../actions/scenes.js";
import { runningEffects } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { dotted, listed, patternName, percent } from "../lib/format.js";
import { blackoutButton, masterSlider } from "../shell/master.js";
import { coverNotice } from "../shows/transport.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { slider } from "../ui/slider.js";

/** @param {Api.Status} status */
export function operateView(status) {
  return h(
    "div.operate.stack",
    {},
    h(
      "section.card",
      { "aria-label": "All LEDs" },
      masterSlider(status),
      blackoutButton(status.master),
    ),
    scenes(status),
    playlists(status),
    status.zones.length > 0 && card({ title: "Zone dimmers" }, status.zones.map(dimmer)),
  );
}

/** @param {Api.Status} status */
function scenes({ scenes, scene: shown, chips }) {
  const running = runningEffects(chips).map(patternName);
  const tiles = scenes.map(({ name }) =>
    button(name, () => recallScene(name), { key: name, "aria-pressed": name === shown }),
  );
  return card(
    { title: "Scenes", about: running.length > 0 && `Running ${listed(running)}` },
    tiles.length > 0
      ? h("div.tiles.two", {}, tiles)
      : empty("There are no scenes yet.", { label: "Capture one", href: "#live" }),
    chips.some((chip) => chip.control === "manual") &&
      button("Release", releaseAll, { class: "warn" }),
  );
}

/** @param {Api.Status} status */
function playlists({ player, master }) {
  const [isStopped, isPlaying] = [player.state === "stopped", player.state === "playing"];
  const tiles = (state.config?.saved.playlist ?? []).map(({ name }) =>
    button(name, () => playPlaylist(name), { key: name, "aria-pressed": name === player.playlist }),
  );
  if (tiles.length === 0 && isStopped) return null;
  return card(
    {
      title: "Playlists",
      about: !isStopped && dotted(isPlaying ? "Playing" : "Paused", player.sequence, player.scene),
    },
    tiles.length > 0 && h("div.tiles.two", {}, tiles),
    !isStopped &&
      h(
        "div.tiles.two.apart",
        {},
        button(isPlaying ? "Pause" : "Play", isPlaying ? pause : resume, {
          icon: isPlaying ? "pause" : "play",
        }),
        button("Stop", stop, { icon: "stop" }),
      ),
    player.covered_by.map((cover) => coverNotice(cover, master)),
  );
}

/** @param {Api.Zone} zone */
function dimmer(zone) {
  const value = dimmerOf(zone);
  const moved = (/** @type {number} */ level) => setDimmer(zone, level);
  return slider({ label: zone.name, value, text: percent(value), max: 1, step: 0.01, moved });
}
