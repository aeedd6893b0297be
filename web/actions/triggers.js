/** Edits to the draft's triggers. */

import { state, update } from "../state.js";
import { freeAddress } from "./addresses.js";
import { retyped, typeOf } from "./commands.js";
import { checkDraft, editDraft } from "./config.js";

/** @typedef {"channel" | "osc" | "art_trigger"} CauseKind */
/** @typedef {Omit<Api.TriggerConfig, "command">} Cause */

/**
 * @param {Cause} trigger
 * @returns {CauseKind}
 */
export const causeKindOf = ({ osc, art_trigger }) =>
  typeof osc === "string" ? "osc" : art_trigger ? "art_trigger" : "channel";

/**
 * @param {number} index
 * @param {(trigger: Api.TriggerConfig, draft: Api.Config) => unknown} change
 */
function editTrigger(index, change) {
  editDraft((draft) => draft.trigger[index] && change(draft.trigger[index], draft));
}

/** @param {Cause} [cause] By default, the next free channel. */
export function addTrigger(cause) {
  editDraft((draft) => {
    const hasScenes = Boolean(state.status?.scenes.length);
    const type = hasScenes ? "recall_scene" : draft.playlist.length > 0 ? "play" : "manual";
    update({ expanded: `trigger[${draft.trigger.length}]` });
    draft.trigger.push({ ...(cause ?? freeAddress(draft, 1)), command: retyped({}, type, draft) });
  });
}

/**
 * @param {number} index
 * @param {Cause} change
 */
export const amendTrigger = (index, change) =>
  editTrigger(index, (trigger) => Object.assign(trigger, change));

/**
 * @param {number} index
 * @param {Cause} cause
 */
export function setCause(index, cause) {
  editTrigger(index, ({ command, fader }, draft) => {
    const staysFader = fader && causeKindOf(cause) === "osc";
    if (fader && !staysFader) command.brightness = 1;
    draft.trigger[index] = { ...cause, fader: staysFader || undefined, command };
  });
}

/**
 * @param {number} index
 * @param {CauseKind} kind
 */
export function chooseCause(index, kind) {
  const draft = state.config?.draft;
  if (kind === "osc") setCause(index, { osc: `/trigger/${index + 1}` });
  else if (kind === "art_trigger") setCause(index, { art_trigger: [1, (index + 1) % 256] });
  else if (draft) setCause(index, freeAddress(draft, 1));
}

/**
 * A fader can only give the brightness of the master or of a zone.
 * @param {number} index
 * @param {boolean} isFader
 */
export function setFader(index, isFader) {
  editTrigger(index, (trigger, draft) => {
    if (!["master", "zone"].includes(typeOf(trigger.command))) {
      trigger.command = retyped(trigger.command, trigger.command.zone ? "zone" : "master", draft);
    }
    trigger.fader = isFader || undefined;
    trigger.command.brightness = isFader ? undefined : 1;
  });
}

/**
 * @param {number} index
 * @param {string} type
 */
export function chooseCommand(index, type) {
  editTrigger(index, (trigger, draft) => {
    trigger.command = retyped(trigger.command, type, draft);
    if (trigger.fader) trigger.command.brightness = undefined;
  });
  // The old command's faults would stand beside the new one's fields.
  checkDraft();
}

/**
 * @param {number} index
 * @param {Api.Command} change
 */
export const amendCommand = (index, change) =>
  editTrigger(index, ({ command }) => Object.assign(command, change));

/**
 * There is none while it is unsaved.
 * @param {Api.TriggerConfig} trigger
 * @param {number} index
 */
export function runningTrigger(trigger, index) {
  const { config, status } = state;
  // The status goes by places, which only mean the same in the same config.
  if (!config || config.etag !== status?.config.etag) return undefined;
  const isIt = (/** @type {unknown} */ saved) => JSON.stringify(saved) === JSON.stringify(trigger);
  const saved = config.saved.trigger;
  return status.triggers[isIt(saved[index]) ? index : saved.findIndex(isIt)];
}

/** @param {Api.TriggerConfig} trigger */
export const isSavedTrigger = (trigger) =>
  state.config?.saved.trigger.some((saved) => JSON.stringify(saved) === JSON.stringify(trigger));

/**
 * Those for a scene, a playlist, a chip or a zone that is gone could only fail.
 * @param {Api.Config} config
 * @param {string} key
 * @param {string[]} names
 */
export function dropTriggersFor(config, key, names) {
  config.trigger = config.trigger.filter(
    ({ command }) => !names.some((name) => command[key] === name),
  );
}
