import { effectNamed, loadEffects } from "../actions/effects.js";
import { show } from "../actions/light.js";
import { isLine, selectedTargets } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { patternName } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { icon } from "../ui/icon.js";
import { notice, prose } from "../ui/notice.js";
import { thumbnail } from "./thumbnail.js";

/** Below this rate, the server shows an effect in part to keep it moving. */
const FLUID_FPS = 25;

/** @param {Api.Effect} effect */
const isSlow = ({ fps }) => state.effects.rated && fps < FLUID_FPS;

/** @param {Api.Effect} effect */
const rate = ({ fps }) => `${fps < 10 ? fps.toFixed(1) : Math.floor(fps)}\u00a0fps`;

/**
 * @param {string} look What was last chosen here.
 * @param {string[]} running What the server runs, whoever started it.
 */
export function effectChoices(look, running) {
  const [{ list, failure }, selected] = [state.effects, selectedTargets()];
  const asLine = selected.length > 0 && selected.every(isLine);
  const chosen = effectNamed(look);
  return h(
    "fieldset.stack.close",
    {},
    h("legend", {}, "Effects"),
    h(
      "div.effects",
      { class: asLine && "lines" },
      solidTile(look === "solid"),
      list.map((effect) =>
        effectTile(effect, look ? effect === chosen : running.includes(effect.name), asLine),
      ),
    ),
    list.length === 0 && !failure && h("p.note", {}, "Loading the effects…"),
    failure &&
      notice(
        "warn",
        `The effects could not be listed: ${failure}.`,
        button("Try again", loadEffects, { class: "small" }),
      ),
    chosen && h("p.note", {}, prose(`${chosen.description}.`)),
    chosen &&
      isSlow(chosen) &&
      h("p.note.warn", {}, `The wire carries ${rate(chosen)} of it, so it is shown in part.`),
  );
}

/** @param {boolean} isChosen */
function solidTile(isChosen) {
  return h(
    "button.effect",
    { "aria-pressed": isChosen, onclick: () => show({ look: "solid" }) },
    h("span.thumbnail", { vars: { color: state.brush.color ?? "#ffffff" } }),
    h("span", {}, "Solid"),
  );
}

/**
 * @param {Api.Effect} effect
 * @param {boolean} isChosen
 * @param {boolean} asLine
 */
function effectTile(effect, isChosen, asLine) {
  const [{ name, description }, { palette, text }] = [effect, state.brush];
  const settings = {
    ...(typeof palette === "string" && { palette }),
    ...(name === "text" && text.trim() !== "" && { text }),
  };
  return h(
    "button.effect",
    {
      key: name,
      title: description.replaceAll("`", ""),
      "aria-pressed": isChosen,
      onclick: () => show({ look: name }),
    },
    thumbnail(name, asLine, settings),
    h("span", {}, patternName(name)),
    h(
      "span.note",
      { class: isSlow(effect) && "warn" },
      isSlow(effect) && icon("alert"),
      state.effects.rated ? rate(effect) : "…",
      isSlow(effect) && h("span.unseen", {}, ", more than the wire keeps up with"),
    ),
  );
}
