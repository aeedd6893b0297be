import { editBreathing } from "../actions/breathing.js";
import { diagnose, reset } from "../actions/chips.js";
import { chipRowId } from "../actions/reveal.js";
import { h } from "../lib/dom.js";
import { sentence } from "../lib/field-names.js";
import { address, counted, current, dotted } from "../lib/format.js";
import { identifyButton } from "../shell/identify.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";
import { diagnosisReport } from "./diagnosis.js";

/**
 * @param {Api.Chip} chip
 * @param {Api.Supply[]} supplies
 */
export function chipRow(chip, supplies) {
  const { name, matrix, errors, repairs } = chip;
  return h(
    "li.chip",
    { key: name, id: chipRowId(name), tabindex: -1, "aria-label": name },
    h(
      "div",
      {},
      h(
        "div.row",
        {},
        h("strong", {}, name),
        chip.online ? badge("good", "Online") : badge("bad", "Offline"),
        chip.limited && badge("warn", limitOf(chip, supplies)),
      ),
      h(
        "p.note",
        {},
        dotted(
          `${chip.simulated ? "Simulated " : ""}${chip.model.toUpperCase()} at ${address(chip.address)}`,
          errors > 0 && counted(errors, "error"),
          repairs > 0 && counted(repairs, "repair"),
        ),
      ),
    ),
    currentMeter(chip),
    actions(chip),
    chip.error && notice("warn", sentence(chip.error)),
    chip.warning && notice("warn", sentence(chip.warning)),
    matrix?.diagnosis && diagnosisReport(matrix, matrix.diagnosis),
  );
}

/**
 * @param {Api.Chip} chip
 * @param {Api.Supply[]} supplies
 */
function limitOf({ name }, supplies) {
  const supply = supplies.find(({ chips, limited }) => limited && chips.includes(name));
  return supply ? `Dimmed for supply “${supply.name}”` : "Dimmed to its budget";
}

/** @param {Api.Chip} chip */
function currentMeter({ milliamps, max_milliamps, worst_milliamps, limited }) {
  const share = Math.min(1, milliamps / Math.max(1, max_milliamps ?? worst_milliamps));
  const scale = max_milliamps
    ? `budget ${current(max_milliamps)}`
    : `no budget, ${current(worst_milliamps)} at full`;
  return h(
    "div.current",
    { class: limited ? "warn" : max_milliamps ? "good" : "neutral" },
    h(
      "p.row",
      {},
      h("span.grow", {}, `${current(milliamps)} estimated`),
      h("span.note", {}, scale),
    ),
    h("div.meter", { vars: { share: share.toFixed(3) } }),
  );
}

/** @param {Api.Chip} chip */
function actions(chip) {
  const props = { class: "small", disabled: !chip.online };
  return h(
    "div.row.end",
    {},
    chip.matrix?.breathing && button("Breathing", () => editBreathing(chip), props),
    chip.matrix && button("Diagnose", () => diagnose(chip), props),
    identifyButton([chip], props),
    button("Reset", () => reset(chip), props),
  );
}
