import { addSupply, setFed, supplyOf } from "../actions/supplies.js";
import { h } from "../lib/dom.js";
import { current, dotted } from "../lib/format.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { fieldGroup, switchField } from "../ui/field.js";
import { entry } from "./entry.js";
import { formFor } from "./form.js";

/** @param {Api.Config} draft */
export function suppliesCard(draft) {
  const entries = draft.supply.map((supply, index) =>
    entry(["supply", index], {
      title: supply.name,
      summary: dotted(
        Number.isFinite(supply.max_milliamps) && current(supply.max_milliamps),
        supply.chips.join(", ") || "no chips",
      ),
      form: () => supplyForm(supply, index, draft),
    }),
  );
  return card(
    {
      title: "Supplies",
      about: "Chips that share a power supply are dimmed alike to stay within its budget.",
      actions: button("Add a supply", addSupply, { class: "small", icon: "plus" }),
    },
    entries.length > 0 && h("ul.list", {}, entries),
  );
}

/**
 * @param {Api.SupplyConfig} supply
 * @param {number} index
 * @param {Api.Config} draft
 */
function supplyForm(supply, index, draft) {
  const form = formFor("supply", index);
  const switches = draft.chip.map(({ name }, chip) => {
    const feeder = supplyOf(draft, name);
    const hint = feeder !== undefined && feeder !== supply && `Now on ${feeder.name}.`;
    const labelling = { id: `supply-${index}-chip-${chip}`, label: name, hint };
    return switchField(labelling, supply.chips.includes(name), (on) => setFed(index, name, on));
  });
  return [
    h(
      "div.fields",
      {},
      form.text("name", "Name"),
      form.whole("max_milliamps", "Current budget (mA)", { hint: "40000 for 40 A." }),
    ),
    fieldGroup(form.labelling("chips", "Chips that it feeds"), h("div.switches", {}, switches)),
  ];
}
