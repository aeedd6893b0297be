/** Fields that edit the draft. Judging what is typed is left to the server. */

import { editDraft } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { explained } from "../lib/format.js";
import { parseNumber, parseWhole } from "../lib/numbers.js";
import { state } from "../state.js";
import { selectField, switchField, textField } from "../ui/field.js";
import { prose } from "../ui/notice.js";
import { faultText, fieldName } from "./faults.js";

/** @typedef {{ hint?: string | false, placeholder?: string }} Help */

/**
 * @param {unknown} config
 * @param {Path} path
 */
export const valueAt = (config, path) => path.reduce((part, step) => Object(part)[step], config);

/** @param {Path} table The path of the table that the fields belong to. */
export function formFor(...table) {
  const read = (/** @type {string} */ key) => valueAt(state.config?.draft, [...table, key]);
  const write = (/** @type {string} */ key) => (/** @type {unknown} */ value) =>
    editDraft((draft) => Object.assign(Object(valueAt(draft, table)), { [key]: value }));

  /**
   * @param {string} key
   * @param {string} label
   * @param {Help} [help]
   */
  const labelling = (key, label, help) => ({
    id: fieldName([...table, key]),
    label,
    fault: faultText([...table, key]),
    ...help,
  });

  /**
   * A field that is left empty leaves its key out, for the default.
   * @param {(text: string) => unknown} parse
   * @param {Props} [props]
   * @param {(value: unknown) => unknown} [print]
   */
  const typed =
    (parse, props, print = (value) => value) =>
    (/** @type {string} */ key, /** @type {string} */ label, /** @type {Help} */ help = {}) =>
      textField(
        labelling(key, label, help),
        print(read(key)),
        (text) => write(key)(text.trim() === "" ? undefined : parse(text.trim())),
        props,
      );

  return {
    labelling,
    text: typed(String),
    number: typed(parseNumber, { inputmode: "decimal" }),
    whole: typed(parseWhole, { inputmode: "numeric" }),
    /** A phone's number pad has no minus sign. */
    signedNumber: typed(parseNumber),
    signedWhole: typed(parseWhole),
    list: typed(
      (text) => text.split(/[\s,]+/).filter(Boolean),
      {},
      (value) => (Array.isArray(value) ? value.join(", ") : value),
    ),

    /**
     * @param {string} key
     * @param {string} label
     * @param {[unknown, string][]} choices
     * @param {Help & { usual?: unknown }} [help]
     */
    choice: (key, label, choices, { usual, ...help } = {}) =>
      selectField(labelling(key, label, help), read(key) ?? usual, choices, write(key)),

    /**
     * @param {string} key
     * @param {string} label
     * @param {Help & { usual?: unknown }} [help]
     */
    flag: (key, label, { usual, ...help } = {}) =>
      switchField(labelling(key, label, help), Boolean(read(key) ?? usual), write(key)),
  };
}

/**
 * What is wrong with a table or a list as a whole, and so belongs to none of its fields.
 * @param {Path} path
 */
export function tableFault(...path) {
  const id = fieldName(path);
  const faults = state.faults.filter(({ field }) => field === id);
  const text = faults.map(explained).join(" ");
  return text !== "" && h("p.fault.wide", { id, tabindex: -1 }, prose(text));
}

/**
 * Choices that are their own labels.
 * @param {string[]} names
 * @returns {[string, string][]}
 */
export const plainChoices = (names) => names.map((name) => [name, name]);
