import { h } from "../lib/dom.js";
import { sentence, withFieldNames } from "../lib/field-names.js";
import { address, capitalized, counted, dotted, hex, whole } from "../lib/format.js";
import { badge } from "../ui/badge.js";
import { icon } from "../ui/icon.js";
import { notice, prose } from "../ui/notice.js";

/** @param {Api.ChipReport} chip */
export function chipResult(chip) {
  const { name, id, bit_errors, bits_tested, failed_transfers, likely_cause, warning } = chip;
  return h(
    "li.result.of-chip",
    { key: name, "aria-label": `Result of chip ${name}` },
    h(
      "div",
      {},
      h(
        "div.row",
        {},
        h("strong", {}, name),
        chip.passed ? badge("good", "Passed") : badge("bad", "Failed"),
      ),
      h(
        "p.note",
        {},
        dotted(
          `${chip.model.toUpperCase()} at ${address(chip.address)}`,
          typeof id === "number" && `ID ${hex(id)}`,
          bits_tested > 0 &&
            `${counted(bit_errors, "bit error")} in ${counted(bits_tested, "bit")}`,
          failed_transfers > 0 && counted(failed_transfers, "failed transfer"),
        ),
      ),
      bit_errors > 0 && h("p.note", {}, kindsOfError(chip)),
    ),
    likely_cause && notice("bad", `Likely cause: ${withFieldNames(likely_cause)}.`),
    warning && notice("warn", sentence(warning)),
    chip.visible.map(visibleCheck),
    registers(Object.entries(chip.registers)),
  );
}

/** @param {Api.ChipReport} chip */
const kindsOfError = ({ ones_read_as_zero, zeros_read_as_one, in_first_bit }) =>
  dotted(
    `${counted(ones_read_as_zero, "one")} read as zero`,
    `${counted(zeros_read_as_one, "zero")} read as one`,
    `${whole(in_first_bit)} in a byte's first bit`,
  );

/** @param {Api.VisibleCheck} check */
function visibleCheck({ inferred, look_for, otherwise, holds }) {
  return h(
    "div.check",
    { role: "group", "aria-label": inferred },
    h("p.row", {}, h("span", {}, inferred), standing(holds)),
    h(
      "dl",
      {},
      h("dt", {}, "Look for"),
      h("dd", {}, prose(capitalized(look_for))),
      h("dt", {}, "Otherwise"),
      h("dd", {}, prose(capitalized(withFieldNames(otherwise)))),
    ),
  );
}

/** @param {Api.VisibleCheck["holds"]} holds */
function standing(holds) {
  if (typeof holds !== "boolean") return badge("info", "Judge by eye");
  return holds ? badge("good", "Holds") : badge("warn", "Does not hold");
}

/** @param {[string, number][]} values */
function registers(values) {
  if (values.length === 0) return null;
  return h(
    "details",
    {},
    h("summary", {}, icon("chevron"), "Registers"),
    h(
      "dl.counters.registers",
      {},
      values.map(([name, value]) =>
        h("div", {}, h("dt", {}, name), h("dd", {}, h("code", {}, hex(value)))),
      ),
    ),
  );
}
