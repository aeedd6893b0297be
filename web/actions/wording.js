/** The server speaks to someone who edits its file. This says the same to someone at a form. */

import { labelOf, tableName } from "../lib/field-names.js";
import { withCurlyQuotes } from "../lib/format.js";
import { isAmbiguous } from "../lib/numbers.js";

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/^`\w+` is missing$/, "this is needed"],
  [/^add `chip` here, or `zone`$/, "choose a chip or a zone"],
  [/^add (`playlist`, )?`sequence` or `scene` here$/, "choose something"],
  [/^add `\w+` here$/, "fill it in"],
  [/^name one in `loss_scene`$/, "choose one"],
  [/`on_loss = "scene"`/, "“Show a scene”"],
  [/set `custom_address = true`/, "turn on “Custom address”"],
  [/`channels_per_universe = 512`/, "“Channels a universe” to 512"],
  [/ under \[site\]/, " under “Site”"],
  [/^`lumabus scan` lists/, "a scan lists"],
  [/^list (1 to \d+), like .*/, "give it $1"],
  [/^list its chips, like .*/, "add one"],
  [/^list some, or remove this for every day$/, "choose one or more"],
  [/^list those that it feeds$/, "choose those that it feeds"],
  [/^add `universe` and `channel`, or .*/, "give it a universe and a channel"],
  [/^give two numbers, like .*/, "give two numbers"],
  [/ and none of #.*/, ", brackets or wildcards"],
  [/^(start the URL with mqtts:\/\/, or) remove this$/, "$1 clear this"],
  [/^remove this, or/, "turn this off, or"],
  [/^invalid socket address syntax$/, "this is no address"],
  [/^invalid IPv4 address syntax$/, "this is no IPv4 address"],
  [/ in quotes|, without quotes( or a unit)?/, ""],
];

/** @param {string} text */
export function inFormWords(text) {
  const reworded = PHRASES.reduce((said, [phrase, plain]) => said.replace(phrase, plain), text);
  return withCurlyQuotes(reworded)
    .replace(/^\[(\w+)\]/, (_, table) => tableName(table))
    .replace(/(did you mean )?`([^`]*)`/g, (_, guess, word) =>
      // What the server guesses at is a name of the user's, even if it looks like a key.
      guess ? `${guess}“${word}”` : `“${labelOf(word) ?? word}”`,
    );
}

/**
 * @param {Api.Fault} fault
 * @returns {Api.Fault}
 */
export function faultInFormWords(fault) {
  const { cause, remedy } = numberFault(fault) ?? fault;
  return { ...fault, cause: inFormWords(cause), remedy: inFormWords(remedy) };
}

/**
 * For what was typed in place of a number, which the server knows by its type.
 * @param {Api.Fault} fault
 */
function numberFault({ cause, remedy }) {
  const [, type, typed = ""] =
    cause.match(/^(string|integer|floating point) ["`](.*)["`] does not fit here$/s) ?? [];
  if (!type) return remedy.includes("decimal point") ? commaFault(cause) : null;
  if (type === "string") return textFault(typed);
  if (!Number.isInteger(Number(typed)))
    return { cause: `${typed} has a fraction`, remedy: "use a whole number" };
  if (Number(typed) > 0) return { cause: `${typed} is too large`, remedy: "use a smaller number" };
  return { cause: `${typed} is out of range`, remedy };
}

/**
 * The server takes any comma between digits for a decimal one.
 * @param {string} cause
 */
function commaFault(cause) {
  const example = cause.endsWith("no date") ? "2027-12-24" : cause.endsWith("of day") && "18:30";
  return { cause, remedy: example ? `write it like “${example}”` : "write it with no comma" };
}

/** @param {string} typed */
function textFault(typed) {
  if (!isAmbiguous(typed)) {
    return { cause: `“${typed}” is not a number`, remedy: "type only the number, with no unit" };
  }
  const [large, small] = [typed.replace(",", ""), typed.replace(",", ".").replace(/\.?0+$/, "")];
  return { cause: `${typed} could mean ${large} or ${small}`, remedy: "type one of those" };
}
