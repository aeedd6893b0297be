import { dimmerOf, setDimmer } from "../actions/dimmers.js";
import { effectNamed } from "../actions/effects.js";
import { release, select, show } from "../actions/light.js";
import { isZone, runningEffects, selectedTargets, targets } from "../actions/targets.js";
import { h } from "../lib/dom.js";
import { patternName, percent } from "../lib/format.js";
import { identifyButton } from "../shell/identify.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { slider } from "../ui/slider.js";
import { colors } from "./colors.js";
import { effectSettings, factorSlider } from "./effect-settings.js";
import { effectChoices } from "./effects.js";
import { pixelRange } from "./pixel-range.js";

/**
 * The test patterns, and what each should show.
 * @type {Record<string, string>}
 */
const LEGENDS = {
  color_order: "You should see one red pixel, two green, three blue and four white.",
  chase: "One pixel walks from the first to the last.",
  counter: "The first pixel is white, every 10th blue, every 50th green and every 100th red.",
  universes: "Each universe has a colour of its own, and starts with a white pixel.",
  corners:
    "The top left is white, the top right red, the bottom left green, the bottom right blue.",
};

export function manualControl() {
  const [selected, all] = [selectedTargets(), targets()];
  const isManual = all.some((target) => target.control === "manual");
  const look = (isManual && state.brush.look) || "";
  const [effect, zones] = [effectNamed(look), selected.filter(isZone)];
  const names = selected.map((target) => target.name).join(", ");
  return card(
    {
      title: "Manual control",
      about: names ? `On ${names}` : "On all chips. Pick some on the stage, or drag over pixels.",
      actions: names !== "" && button("All chips", () => select([]), { class: "small" }),
    },
    zones.length > 0 && dimmer(zones),
    selected.length === 1 && selected.map(pixelRange),
    colors(effect || look === "chase" ? look : "solid"),
    effectChoices(look, runningEffects(all)),
    effect && effectSettings(effect),
    testPatterns(look, zones.length > 0),
    LEGENDS[look] && h("p.note", {}, LEGENDS[look]),
    look === "chase" && factorSlider("speed", "Speed"),
    h(
      "div.tiles.two.apart",
      {},
      identifyButton(all),
      // A disabled button would drop the focus as soon as it had done its work.
      button("Release", () => isManual && release(), {
        class: isManual && "warn",
        "aria-disabled": !isManual,
      }),
    ),
  );
}

/** @param {Api.Zone[]} zones */
function dimmer(zones) {
  const value = Math.max(...zones.map(dimmerOf));
  return slider({
    label: "Dimmer",
    value,
    text: percent(value),
    max: 1,
    step: 0.01,
    moved(brightness) {
      for (const zone of zones) setDimmer(zone, brightness);
    },
  });
}

/**
 * @param {string} shown
 * @param {boolean} hasZone
 */
function testPatterns(shown, hasZone) {
  const tiles = Object.keys(LEGENDS)
    .filter((look) => hasZone || look !== "corners")
    .map((look) =>
      button(patternName(look), () => show({ look }), { "aria-pressed": look === shown }),
    );
  return h("fieldset", {}, h("legend", {}, "Test patterns"), h("div.tiles.two", {}, tiles));
}
