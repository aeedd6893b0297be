import { h } from "../lib/dom.js";
import { current, percent } from "../lib/format.js";
import { badge } from "../ui/badge.js";
import { card } from "../ui/card.js";

/** @param {Api.Supply[]} supplies */
export function suppliesCard(supplies) {
  return card(
    { title: "Supplies", about: "A supply's chips are dimmed alike to stay within its budget." },
    h("ul.list", {}, supplies.map(supplyRow)),
  );
}

/** @param {Api.Supply} supply */
function supplyRow({ name, chips, milliamps, wanted_milliamps, max_milliamps, load, limited }) {
  return h(
    "li.chip",
    { key: name, "aria-label": `Supply ${name}` },
    h(
      "div",
      {},
      h("div.row", {}, h("strong", {}, name), limited && badge("warn", "Dimmed to its budget")),
      h("p.note", {}, chips.join(", ")),
    ),
    h(
      "div.current",
      { class: limited ? "warn" : "good" },
      h(
        "p.row",
        {},
        h("span.grow", {}, `${current(milliamps)} estimated`),
        h("span.note", {}, `budget ${current(max_milliamps)}`),
      ),
      h("div.meter", { vars: { share: Math.min(1, load).toFixed(3) } }),
    ),
    h(
      "p.row.end.note",
      {},
      limited ? `The picture asks for ${current(wanted_milliamps)}` : `${percent(load)} loaded`,
    ),
  );
}
