/** Says in a few words what sets a trigger off, and what a command does. */

import { typeOf } from "../actions/commands.js";
import { duration, patternName, percent, span, words } from "../lib/format.js";

/**
 * @param {{ zone?: unknown, chip?: unknown }} aim
 */
export const aimName = ({ zone, chip }) =>
  zone ? `zone “${zone}”` : chip ? `chip “${chip}”` : "everything";

/**
 * The levels that fire it, with the server's defaults.
 * @param {Pick<Api.TriggerConfig, "from" | "to">} trigger
 */
export const levelsOf = ({ from, to }) => ({
  from: from ?? ((to ?? 255) < 128 ? 0 : 128),
  to: to ?? 255,
});

/** @param {Omit<Api.TriggerConfig, "command">} trigger */
export function causeName(trigger) {
  const { osc, fader, art_trigger, universe, channel } = trigger;
  if (typeof osc === "string") return `OSC ${fader ? "fader " : ""}${osc}`;
  if (art_trigger) return `ArtTrigger key ${art_trigger[0]}, subkey ${art_trigger[1]}`;
  const { from, to } = levelsOf(trigger);
  return `Universe ${universe ?? "…"}, channel ${channel ?? "…"} at ${span(from, to)}`;
}

/** @type {Record<string, (command: Api.Command) => string>} */
const COMMANDS = {
  master({ brightness, blackout }) {
    const dimming = `Set the master${toLevel(brightness)}`;
    if (typeof blackout !== "boolean") return dimming;
    if (brightness === undefined) return blackout ? "Black out" : "End the blackout";
    return `${dimming}, and ${blackout ? "black out" : "end the blackout"}`;
  },
  zone: ({ zone, brightness }) => `Dim zone “${zone ?? "…"}”${toLevel(brightness)}`,
  manual: (command) =>
    `Show ${command.pattern ? patternName(String(command.pattern)) : "a colour"} on ${aimName(command)}`,
  release: (command) => `Release ${aimName(command)}`,
  identify: (command) => `Identify ${aimName(command)}`,
  recall_scene: ({ scene }) => `Recall “${scene ?? "…"}”`,
  play: ({ playlist, sequence }) =>
    playlist || sequence ? `Play “${playlist ?? sequence}”` : "Resume playing",
  seek: ({ position_seconds }) => `Seek to ${duration(Math.max(0, Number(position_seconds) || 0))}`,
};

/** @param {unknown} brightness */
const toLevel = (brightness) =>
  typeof brightness === "number" ? ` to ${percent(brightness)}` : "";

/** @param {Api.Command} command */
export const commandName = (command) =>
  COMMANDS[typeOf(command)]?.(command) ?? words(typeOf(command));
