/** Form controls with their label, their hint and their fault. */

import { colorOf, levelsOf } from "../lib/colors.js";
import { h } from "../lib/dom.js";
import { prose } from "./notice.js";

/**
 * @typedef {object} Labelling
 * @property {string} id
 * @property {string} label
 * @property {string | false} [hint]
 * @property {string | false} [fault]
 * @property {string} [placeholder]
 * @property {boolean} [disabled]
 */

/** @param {Labelling} labelling */
function controlProps({ id, hint, fault, placeholder, disabled }) {
  const described = Boolean(fault || hint) && `${id}-about`;
  return {
    id,
    placeholder,
    disabled,
    "aria-invalid": Boolean(fault),
    "aria-describedby": described || undefined,
  };
}

/** @param {Labelling} labelling */
function about({ id, hint, fault }) {
  const text = fault || hint;
  return text && h(fault ? "p.fault" : "p.note", { id: `${id}-about` }, prose(text));
}

/**
 * @param {Labelling} labelling
 * @param {Tag} control
 */
function field(labelling, control) {
  const { id, label } = labelling;
  return h("div.field", { key: id }, h("label", { for: id }, label), control, about(labelling));
}

/**
 * @param {Labelling} labelling
 * @param {unknown} value
 * @param {(text: string) => void} changed
 * @param {Props} [props]
 */
export function textField(labelling, value, changed, props) {
  return field(
    labelling,
    h("input", {
      type: "text",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      ...controlProps(labelling),
      value,
      oninput: (event) => changed(event.currentTarget.value),
      ...props,
    }),
  );
}

/**
 * @param {Labelling} labelling
 * @param {number[]} levels Red, green and blue.
 * @param {(levels: number[]) => void} changed
 */
export function colorField(labelling, levels, changed) {
  return field(
    labelling,
    h("input", {
      type: "color",
      ...controlProps(labelling),
      value: colorOf(levels),
      oninput: (event) => changed(levelsOf(event.currentTarget.value)),
    }),
  );
}

/**
 * @template T
 * @param {Labelling} labelling
 * @param {T} value
 * @param {[T, string][]} choices Each value with its label.
 * @param {(value: T) => unknown} changed
 */
export function selectField(labelling, value, choices, changed) {
  // A value from a hand-written file must show as it is, and not as the first choice.
  const isListed = choices.some(([choice]) => choice === value);
  /** @type {[T, string][]} */
  const all = isListed ? choices : [[value, String(value ?? "Choose…")], ...choices];
  return field(
    labelling,
    h(
      "select",
      {
        ...controlProps(labelling),
        value: all.findIndex(([choice]) => choice === value),
        onchange({ currentTarget }) {
          const chosen = all[Number(currentTarget.value)];
          if (chosen) changed(chosen[0]);
        },
      },
      all.map(([, label], index) => h("option", { value: index }, label)),
    ),
  );
}

/**
 * @param {Labelling} labelling
 * @param {boolean} checked
 * @param {(checked: boolean) => void} changed
 */
export function switchField(labelling, checked, changed) {
  const input = h("input.switch", {
    type: "checkbox",
    ...controlProps(labelling),
    checked,
    onchange: (event) => changed(event.currentTarget.checked),
  });
  const label = h("label.switch-label", {}, input, labelling.label);
  return h("div.field.switch-field", { key: labelling.id }, label, about(labelling));
}

/**
 * Several controls that edit one key.
 * @param {Labelling} labelling
 * @param {View} controls
 */
export function fieldGroup(labelling, controls) {
  const { id, label } = labelling;
  return h(
    "fieldset.field.group",
    { key: id, id, tabindex: -1 },
    h("legend", {}, label),
    controls,
    about(labelling),
  );
}
