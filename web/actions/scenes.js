import { counted } from "../lib/format.js";
import { call } from "../server/api.js";
import { state } from "../state.js";
import { amendConfig, editDraft } from "./config.js";
import { ask, attempt } from "./feedback.js";
import { forgetLook } from "./light.js";
import { dropTriggersFor } from "./triggers.js";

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
  const recalling = (/** @type {Api.Config | undefined} */ config) =>
    config?.trigger.filter(({ command }) => command.scene === name).length ?? 0;
  const dropTriggers = (/** @type {Api.Config} */ config) =>
    dropTriggersFor(config, "scene", [name]);
  const triggers = Math.max(recalling(state.config?.saved), recalling(state.config?.draft));
  const remove = async () => {
    // A role that was given a moment ago may not have come back yet.
    const saved = await call("GET", "config");
    const roles = sceneRoles(saved);
    if (roles.startup === name) await amendConfig(startupScene(undefined));
    if (roles.loss === name) await amendConfig(lossScene(undefined));
    if (recalling(saved) > 0) await amendConfig(dropTriggers);
    if (recalling(state.config?.draft) > 0) editDraft(dropTriggers);
    await call("DELETE", pathOf(name));
  };
  ask({
    title: `Delete “${name}”?`,
    text: [startup, loss].includes(name)
      ? "It is the start-up or the loss look, which goes with it. This cannot be undone."
      : "This cannot be undone.",
    warning:
      triggers > 0 ? `That also removes ${counted(triggers, "trigger")} under Desk.` : undefined,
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
