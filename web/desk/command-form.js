/** The fields for what a trigger does. */

import { typeOf } from "../actions/commands.js";
import { amendCommand, chooseCommand } from "../actions/triggers.js";
import { h } from "../lib/dom.js";
import { labelOf } from "../lib/field-names.js";
import { percent, words } from "../lib/format.js";
import { faultText } from "../setup/faults.js";
import { formFor, plainChoices, tableFault } from "../setup/form.js";
import { playableField } from "../shows/playable.js";
import { button } from "../ui/button.js";
import { selectField, switchField } from "../ui/field.js";
import { slider } from "../ui/slider.js";
import { aimField } from "./aim.js";
import { lookFields } from "./look-fields.js";

/**
 * @typedef {object} Editing
 * @property {Api.Command} command
 * @property {boolean} isFader
 * @property {Api.Config} draft
 * @property {ReturnType<typeof formFor>} form
 * @property {(change: Api.Command) => void} amend
 */

/** @type {[string, string][]} */
const DIMMING = [
  ["master", "Set the master"],
  ["zone", "Dim a zone"],
];

/** @type {[string, string][]} */
const TYPES = [
  ["recall_scene", "Recall a scene"],
  ["manual", "Show a colour or effect"],
  ["release", "Release manual control"],
  ...DIMMING,
  ["play", "Play"],
  ["pause", "Pause"],
  ["seek", "Seek"],
  ["stop", "Stop"],
  ["identify", "Identify"],
];

/**
 * The fields of each type of command, and the keys that they show.
 * @type {Record<string, { keys: string[], fields(editing: Editing): View }>}
 */
const FORMS = {
  master: {
    keys: ["brightness", "blackout"],
    fields: (editing) => [
      editing.form.choice("blackout", "Blackout", [
        [undefined, "Leave as it is"],
        [true, "Black out"],
        [false, "End it"],
      ]),
      !editing.isFader && masterLevel(editing),
    ],
  },
  zone: {
    keys: ["zone", "brightness"],
    fields: (editing) => [
      editing.form.choice("zone", "Zone", plainChoices(editing.draft.zone.map(({ name }) => name))),
      !editing.isFader && level(editing),
    ],
  },
  manual: {
    keys: ["chip", "zone", "pattern", "palette", "color", "speed", "text", "fade_seconds"],
    fields: (editing) => [aim(editing), lookFields(editing), fade(editing)],
  },
  release: {
    keys: ["chip", "zone", "fade_seconds"],
    fields: (editing) => [aim(editing), fade(editing)],
  },
  identify: {
    keys: ["chip", "zone", "seconds"],
    fields: (editing) => [
      aim(editing, { onlyOne: true }),
      editing.form.number("seconds", "Seconds", { placeholder: "5" }),
    ],
  },
  recall_scene: {
    keys: ["scene", "fade_seconds"],
    fields: (editing) => [sceneField(editing), fade(editing)],
  },
  play: {
    keys: ["playlist", "sequence", "loop", "from_seconds"],
    fields: playFields,
  },
  seek: {
    keys: ["position_seconds"],
    fields: ({ form }) => form.number("position_seconds", "Position (s)"),
  },
};

/**
 * @param {Api.TriggerConfig} trigger
 * @param {number} index
 * @param {Api.Config} draft
 */
export function commandForm({ command, fader = false }, index, draft) {
  const [form, type] = [formFor("trigger", index, "command"), typeOf(command)];
  const amend = (/** @type {Api.Command} */ change) => amendCommand(index, change);
  const { keys = [], fields } = FORMS[type] ?? {};
  return [
    h(
      "div.fields.command",
      {},
      selectField(form.labelling("type", "Command"), type, fader ? DIMMING : TYPES, (chosen) =>
        chooseCommand(index, chosen),
      ),
      fields?.({ command, isFader: fader, draft, form, amend }),
    ),
    otherKeys(command, index, ["type", ...keys]),
    tableFault("trigger", index, "command"),
  ];
}

/**
 * What the file gave the command, and no field shows.
 * @param {Api.Command} command
 * @param {number} index
 * @param {string[]} shown
 */
function otherKeys(command, index, shown) {
  const keys = Object.keys(command).filter(
    (key) => !shown.includes(key) && command[key] !== undefined,
  );
  if (keys.length === 0) return null;
  const settings = keys.map((key) => {
    const name = labelOf(key) ?? words(key);
    return command[key] instanceof Object ? name : `${name} ${command[key]}`;
  });
  const faults = keys
    .map((key) => faultText(["trigger", index, "command", key]))
    .join(" ")
    .trim();
  const drop = () => amendCommand(index, Object.fromEntries(keys.map((key) => [key, undefined])));
  return h(
    "div.row",
    {},
    h("p.note", {}, `It also has, and keeps: ${settings.join(", ")}.`),
    faults !== "" && h("p.fault", {}, faults),
    button("Remove these", drop, { class: "small" }),
  );
}

/**
 * @param {Editing} editing
 * @param {{ onlyOne?: boolean }} [options]
 */
const aim = ({ form, draft, command, amend }, options) =>
  aimField(form, draft, command, amend, options);

/** @param {Editing} editing */
const fade = ({ form }) => form.number("fade_seconds", "Fade (s)", { placeholder: "0" });

/** @param {Editing} editing */
const sceneField = ({ form, command, amend }) =>
  playableField(form.labelling("scene", "Scene"), ["scene"], command, amend);

/** @param {Editing} editing */
function playFields({ form, command, amend }) {
  const labelling = form.labelling(command.playlist ? "playlist" : "sequence", "Plays");
  // What is paused goes on from where it is, and as it was started.
  const choose = (/** @type {Playable} */ { playlist, sequence }) =>
    amend({
      playlist,
      sequence,
      ...(!playlist && !sequence && { loop: undefined, from_seconds: undefined }),
    });
  return [
    playableField(labelling, ["playlist", "sequence"], command, choose, "Whatever is paused"),
    Boolean(command.playlist ?? command.sequence) && [
      form.choice("loop", "Loop", [
        [undefined, "If the playlist does"],
        [true, "Yes"],
        [false, "No"],
      ]),
      form.number("from_seconds", "Start at (s)", { placeholder: "0" }),
    ],
  ];
}

/** @param {Editing} editing */
function masterLevel(editing) {
  const isSet = editing.command.brightness !== undefined;
  return [
    switchField(editing.form.labelling("brightness", "Set the brightness"), isSet, (isOn) =>
      editing.amend({ brightness: isOn ? 1 : undefined }),
    ),
    isSet && level(editing),
  ];
}

/** @param {Editing} editing */
function level({ command, amend }) {
  const value = Number(command.brightness ?? 1);
  const moved = (/** @type {number} */ brightness) => amend({ brightness });
  return h(
    "div.dimming",
    {},
    slider({ label: "Brightness", value, text: percent(value), max: 1, step: 0.01, moved }),
  );
}
