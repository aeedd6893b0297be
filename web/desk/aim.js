import { selectField } from "../ui/field.js";

/**
 * Chooses the LEDs of a fixture or of a command.
 * @param {ReturnType<typeof import("../setup/form.js").formFor>} form
 * @param {Api.Config} draft
 * @param {Aim} chosen
 * @param {(aim: Aim) => unknown} changed
 * @param {{ onlyOne?: boolean }} [options] Does not offer everything.
 */
export function aimField(form, draft, chosen, changed, { onlyOne } = {}) {
  /** @type {[Aim, string][]} */
  const choices = onlyOne ? [] : [[{}, "Everything"]];
  for (const { name } of draft.zone) choices.push([{ zone: name }, `Zone ${name}`]);
  for (const { name } of draft.chip) choices.push([{ chip: name }, `Chip ${name}`]);
  const listed = choices.find(([{ zone, chip }]) => zone === chosen.zone && chip === chosen.chip);
  if (!listed) choices.unshift([chosen, chosen.zone ?? chosen.chip ?? "Choose…"]);
  return selectField(
    form.labelling(chosen.zone === undefined ? "chip" : "zone", "LEDs"),
    listed?.[0] ?? chosen,
    choices,
    ({ zone, chip }) => changed({ zone, chip }),
  );
}
