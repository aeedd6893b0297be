import {
  captureScene,
  deleteScene,
  recallScene,
  sceneRoles,
  setLossScene,
  setStartupScene,
} from "../actions/scenes.js";
import { h } from "../lib/dom.js";
import { patternName } from "../lib/format.js";
import { state, update } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { selectField, switchField } from "../ui/field.js";
import { slider } from "../ui/slider.js";

/** @param {Api.Status} status */
export function scenes(status) {
  const names = status.scenes.map((scene) => scene.name);
  return card(
    { title: "Scenes", about: names.length === 0 && "Keep what is lit now, to recall it later." },
    names.length > 0 && [
      h(
        "ul.scenes",
        {},
        status.scenes.map((scene) => sceneRow(scene, scene.name === status.scene)),
      ),
      slider({
        label: "Fade",
        value: state.fadeSeconds,
        text: `${state.fadeSeconds} s`,
        max: 20,
        step: 0.5,
        moved: (fadeSeconds) => update({ fadeSeconds }),
      }),
    ],
    captureForm(),
    switchField(
      { id: "keep-effects", label: "Keep effects running" },
      state.keepEffects,
      (keepEffects) => update({ keepEffects }),
    ),
    names.length > 0 && roles(names),
  );
}

/**
 * @param {Api.Scene} scene
 * @param {boolean} isShown
 */
function sceneRow({ name, effects = [] }, isShown) {
  const running = effects.map(patternName).join(", ");
  return h(
    "li",
    { key: name },
    button([h("span", {}, name), running && h("span.note", {}, running)], () => recallScene(name), {
      icon: "play",
      class: "grow",
      "aria-label": `Recall ${name}`,
      "aria-description": running ? `Runs ${running}` : undefined,
      "aria-pressed": isShown,
    }),
    button(null, () => deleteScene(name), {
      icon: "trash",
      class: "quiet square",
      "aria-label": `Delete ${name}`,
    }),
  );
}

function captureForm() {
  /** @type {Handler<HTMLFormElement>} */
  const onsubmit = (event) => {
    event.preventDefault();
    captureScene(String(new FormData(event.currentTarget).get("scene")).trim());
    event.currentTarget.reset();
  };
  return h(
    "form.capture",
    { onsubmit },
    h("input", {
      type: "text",
      name: "scene",
      required: true,
      pattern: ".*[^. ].*",
      autocomplete: "off",
      placeholder: "Name a new scene",
      "aria-label": "Scene name",
    }),
    h("button.button", {}, "Capture"),
  );
}

/** @param {string[]} names */
function roles(names) {
  const { startup, loss } = sceneRoles();
  /** @type {[string | undefined, string][]} */
  const choices = [[undefined, "No scene"]];
  for (const name of names) choices.push([name, name]);
  return h(
    "div.tiles.two",
    {},
    selectField({ id: "startup-scene", label: "At start-up" }, startup, choices, setStartupScene),
    selectField({ id: "loss-scene", label: "On signal loss" }, loss, choices, setLossScene),
  );
}
