import { releaseAll, setBlackout, setBrightness } from "../actions/light.js";
import { canSetLoop, pause, resume, seek, setLoop, stop } from "../actions/player.js";
import { h } from "../lib/dom.js";
import { capitalized, dotted, duration } from "../lib/format.js";
import { state, update } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { notice } from "../ui/notice.js";
import { slider } from "../ui/slider.js";

/** @type {Record<Api.Player["state"], Tone>} */
const TONES = { stopped: "neutral", playing: "good", paused: "warn" };
const STARTERS = {
  user: "started by hand",
  timetable: "started by the timetable",
  leader: "following the MultiSync leader",
};

/** @param {Api.Status} status */
export function transport({ player, master, scheduled }) {
  const [isStopped, isPlaying] = [player.state === "stopped", player.state === "playing"];
  const loops = isStopped ? state.loop : player.loop;
  return card(
    { title: "Player", badges: badge(TONES[player.state], capitalized(player.state)) },
    h(
      "div.item.now-playing",
      {},
      h(
        "div.grow",
        { role: "status" },
        h("h3", {}, player.sequence ?? player.scene ?? "Nothing is playing"),
        h("p.note", {}, isStopped ? "Start a sequence or a playlist." : origin(player)),
      ),
      h(
        "div.row",
        {},
        button(isPlaying ? "Pause" : "Play", isPlaying ? pause : resume, {
          icon: isPlaying ? "pause" : "play",
          class: "primary",
          disabled: isStopped,
        }),
        button("Stop", stop, { icon: "stop", disabled: isStopped && scheduled.length === 0 }),
        button("Loop", () => setLoop(player, !loops), {
          icon: "loop",
          "aria-pressed": loops,
          disabled: !canSetLoop(player),
        }),
      ),
    ),
    positionBar(player),
    player.covered_by.map((cover) => coverNotice(cover, master)),
  );
}

/** @param {Api.Player} player */
function origin({ scene, playlist, item, started_by }) {
  const place = playlist && `item ${item} of “${playlist}”`;
  return capitalized(dotted(scene && "a scene", place, started_by && STARTERS[started_by]));
}

/** @param {Api.Player} player */
function positionBar({ position_seconds, length_seconds }) {
  if (!length_seconds) return null;
  const value = state.seeking ?? position_seconds;
  return h(
    "div.position",
    {
      // A bar that is let go where it was taken reports no change, and would stay held.
      onpointerup: () => setTimeout(seek),
    },
    slider({
      label: "Position",
      value,
      text: `${duration(value)} / ${duration(length_seconds)}`,
      max: length_seconds,
      step: length_seconds > 60 ? 1 : 0.1,
      moved: (seeking) => update({ seeking }),
      settled: seek,
    }),
  );
}

/**
 * @param {Api.Cover} cover
 * @param {Api.Master} master
 */
export function coverNotice(cover, master) {
  const mend = (/** @type {string} */ label, /** @type {() => unknown} */ action) =>
    button(label, action, { class: "small" });
  if (cover === "console") {
    return notice(
      "info",
      "A console is live, and hides the show on its universes. The show is back when the console stops sending.",
      h("a.button.small", { href: "#inputs" }, "See who sends"),
    );
  }
  if (cover === "manual") {
    const text =
      "A colour, an effect or a scene that was set by hand hides some or all of the show.";
    return notice("warn", text, mend("Release all", releaseAll));
  }
  return master.blackout
    ? notice(
        "warn",
        "Blackout is on, so the show is dark.",
        mend("End the blackout", () => setBlackout(false)),
      )
    : notice(
        "warn",
        "The master is at zero, so the show is dark.",
        mend("Set it to full", () => setBrightness(1)),
      );
}
