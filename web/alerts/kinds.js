/** The troubles that every view shows. To add one, write a function and list it in `KINDS`. */

import { applyCure } from "../actions/cures.js";
import { releaseAll } from "../actions/light.js";
import { isUnreachable, openMqttSettings } from "../actions/mqtt.js";
import { revealChip } from "../actions/reveal.js";
import { aimName } from "../desk/names.js";
import { senderName } from "../inputs/senders.js";
import { withFieldNames } from "../lib/field-names.js";
import { capitalized, listed, ranges } from "../lib/format.js";
import { state } from "../state.js";

/**
 * @typedef {object} Alert
 * @property {string} id Stays the same for as long as it is the same trouble.
 * @property {"alarm" | "caution"} level
 * @property {string} title A few words, to be read from afar.
 * @property {string} detail
 * @property {Remedy[]} remedies The best first.
 * @property {boolean} [dismissible] It may be just what the user wants.
 */

/** @typedef {{ label: string, href: string } | { label: string, action(): unknown }} Remedy */

const HELD_DARK = "dark";

/**
 * The gravest first.
 * @type {((status: Api.Status) => Alert | undefined)[]}
 */
const KINDS = [
  offlineChips,
  lostConsole,
  fightingConsoles,
  heldOffConsole,
  darkFixtures,
  lostBroker,
];

/** @param {Api.Status} status */
export const alertsOf = (status) => KINDS.flatMap((kind) => kind(status) ?? []);

/**
 * The troubles whose dismissal still holds. An operator who has dimmed on purpose will do so again,
 * so that one lasts for as long as their console is there.
 * @param {Api.Status} status
 */
export const lastingIds = (status) => [
  ...alertsOf(status).map(({ id }) => id),
  ...(status.fixtures.some((fixture) => fixture.console === "live") ? [HELD_DARK] : []),
];

/** @type {(status: Api.Status) => Alert | undefined} */
function offlineChips({ chips }) {
  const offline = chips.filter((chip) => !chip.online);
  const [first] = offline;
  if (!first) return;
  const names = offline.map(({ name }) => name);
  const cause = withFieldNames(first.error ?? "no answer; check the power and the wires");
  const isOne = offline.length === 1;
  return {
    id: `offline ${names}`,
    level: "alarm",
    title: isOne ? `Chip “${first.name}” is offline` : `${offline.length} chips are offline`,
    detail: isOne ? `${capitalized(cause)}.` : `${listed(names)}. On ${first.name}: ${cause}.`,
    remedies: [
      { label: "Find the fault", action: () => revealChip(first.name) },
      { label: "Scan for chips", href: "#setup/buses" },
    ],
  };
}

const AFTER_LOSS = {
  hold: "The LEDs hold its last picture.",
  blackout: "The LEDs go dark.",
  full: "The LEDs go to full.",
  scene: "The loss scene stands in.",
};

/** @type {(status: Api.Status) => Alert | undefined} */
function lostConsole({ universes, player, chips }) {
  const lost = universes.filter((universe) => universe.lost);
  if (lost.length === 0) return;
  const isPlaying = player.state !== "stopped";
  const isTakenOver = chips.every((chip) => chip.control === "manual");
  const meanwhile = isTakenOver
    ? "Manual control has the LEDs."
    : isPlaying
      ? "The stored show has the LEDs."
      : AFTER_LOSS[state.config?.saved.input.on_loss ?? "hold"];
  return {
    id: `lost ${universesOf(lost)}`,
    level: isPlaying || isTakenOver ? "caution" : "alarm",
    title: "Console lost",
    detail: `Nothing arrives on ${universesOf(lost)} any more: check the console and its network. ${meanwhile}`,
    remedies: [
      { label: "Take over", href: "#operate" },
      { label: "See the inputs", href: "#inputs" },
    ],
    dismissible: true,
  };
}

/** @type {(status: Api.Status) => Alert | undefined} */
function fightingConsoles({ universes, hints }) {
  const hint = hints.find(({ kind }) => kind === "overruled" || kind === "shared_cid");
  const contested = universes.filter((universe) => rivalsOn(universe).length > 1);
  const rivals = [...new Set(contested.flatMap(rivalsOn))].sort();
  // A source can also be overruled by its own priorities, which is no fight.
  const isOverruled = hint && universes.some(({ sources }) => sources.length > 1);
  if (contested.length === 0 && !isOverruled) return;
  const cure = hint?.cure;
  return {
    id: `fight ${rivals}`,
    level: "caution",
    title: `${rivals.length > 2 ? rivals.length : "Two"} consoles are fighting`,
    detail:
      contested.length > 0
        ? `${listed(rivals)} send ${universesOf(contested)} at one priority. Stop one, or give it a lower priority.`
        : "One sends light, and another holds it dark. Stop that one, or lower its priority.",
    remedies: [
      ...(cure ? [{ label: cure.label, action: () => applyCure(cure) }] : []),
      { label: "See who sends", href: "#inputs" },
    ],
    dismissible: true,
  };
}

/**
 * The consoles that share the highest priority. A backup below it is none of them, nor are those
 * that divide the channels between them, and one that sends by two protocols counts once.
 * @param {Api.Universe} universe
 */
function rivalsOn({ sources }) {
  if (sources.length < 2) return [];
  const whole = sources.filter((one) => !one.per_address_priority && !one.awaiting_priorities);
  const highest = Math.max(...sources.map((source) => source.priority));
  const equals = whole.filter((source) => source.priority === highest);
  const isTwin = (/** @type {Api.Source} */ source, /** @type {number} */ index) =>
    equals
      .slice(0, index)
      .some((other) => other.address === source.address && other.protocol !== source.protocol);
  return equals
    .filter((source, index) => !isTwin(source, index))
    .map((source) => `${senderName(source)} (${source.address})`);
}

/** @type {(status: Api.Status) => Alert | undefined} */
function heldOffConsole({ hints, chips }) {
  if (!hints.some(({ kind }) => kind === "manual")) return;
  const held = chips.filter((chip) => chip.control === "manual").map(({ name }) => name);
  return {
    id: "manual",
    level: "caution",
    title: "Manual control is holding the console off",
    detail: `A console is sending, but what was set by hand on ${listed(held)} lies over it.`,
    remedies: [{ label: "Release to the console", action: releaseAll }],
  };
}

/** @type {(status: Api.Status) => Alert | undefined} */
function darkFixtures({ fixtures }) {
  const dark = fixtures.filter((fixture) => fixture.holds_dark);
  const [first] = dark;
  if (!first) return;
  const isOne = dark.length === 1;
  const raised = dark.every(({ mode }) => mode === "dimmer") ? "dimmer" : "dimmer and colour";
  return {
    id: HELD_DARK,
    level: "caution",
    title: `The console holds ${isOne ? aimName(first) : `${dark.length} fixtures`} dark`,
    detail: isOne
      ? `Raise the ${raised} of its fixture at universe ${first.universe}, channel ${first.channel}.`
      : `Raise the ${raised} of ${listed(dark.map(({ label }) => label))}.`,
    remedies: [
      { label: "See the channels", href: "#desk/fixtures" },
      { label: "Take over", href: "#operate" },
    ],
    dismissible: true,
  };
}

/** @type {(status: Api.Status) => Alert | undefined} */
function lostBroker({ mqtt }) {
  if (!mqtt || !isUnreachable(mqtt)) return;
  return {
    id: `broker ${mqtt.url}`,
    level: "caution",
    title: "MQTT broker unreachable",
    detail: `${mqtt.url}: ${withFieldNames(mqtt.error ?? "")}. The lights carry on, and lumabus keeps trying.`,
    remedies: [{ label: "Check the settings", action: openMqttSettings }],
    dismissible: true,
  };
}

/** @param {Api.Universe[]} universes */
const universesOf = (universes) =>
  `universe${universes.length > 1 ? "s" : ""} ${ranges(universes.map(({ universe }) => universe))}`;
