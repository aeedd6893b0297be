import { call } from "../server/api.js";
import { state } from "../state.js";
import { amendConfig } from "./config.js";
import { ask, attempt } from "./feedback.js";
import { forgetLook } from "./light.js";

/** @param {string} name */
const pathOf = (name) => `scenes/${encodeURIComponent(name)}`;

/** @param {string} name */
export function captureScene(name) {
  const path = `${pathOf(name)}?keep_effects=${state.keepEffects}`;
  const capture = () => attempt(call("PUT", path), `Captured “${name}”.`);
  if (!state.status?.scenes.some((scene) => scene.name === name)) return capture();
  const text = "The scene will hold what is lit now instead.";
  return ask({ title: `Replace “${name}”?`, text, verb: "Replace", agreed: capture });
}

/** @param {string} name */
export function recallScene(name) {
  forgetLook();
  attempt(call("POST", `${pathOf(name)}/recall`, { fade_seconds: state.fadeSeconds }));
}

/** The scenes that the config in force names. */
export function sceneRoles(saved = state.config?.saved) {
  return {
    startup: saved?.output.startup_scene ?? undefined,
    loss: saved?.input.on_loss === "scene" ? (saved.input.loss_scene ?? undefined) : undefined,
  };
}

/** @param {string} name */
export function deleteScene(name) {
  const { startup, loss } = sceneRoles();
  const remove = async () => {
    // A role that was given a moment ago may not have come back yet.
    const roles = sceneRoles(await call("GET", "config"));
    if (roles.startup === name) await amendConfig(startupScene(undefined));
    if (roles.loss === name) await amendConfig(lossScene(undefined));
    await call("DELETE", pathOf(name));
  };
  ask({
    title: `Delete “${name}”?`,
    text: [startup, loss].includes(name)
      ? "It is the start-up or the loss look, which goes with it. This cannot be undone."
      : "This cannot be undone.",
    verb: "Delete",
    agreed: () => attempt(remove()),
  });
}

/** @param {string | undefined} name */
const startupScene = (name) => (/** @type {Api.Config} */ config) => {
  config.output.startup_scene = name;
};

/** @param {string | undefined} name */
const lossScene = (name) => (/** @type {Api.Config} */ config) => {
  Object.assign(config.input, { on_loss: name ? "scene" : "hold", loss_scene: name });
};

/** @param {string | undefined} name */
export const setStartupScene = (name) => attempt(amendConfig(startupScene(name)));

/** @param {string | undefined} name */
export const setLossScene = (name) => attempt(amendConfig(lossScene(name)));
