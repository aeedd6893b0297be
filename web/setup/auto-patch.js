import { patchAutomatically } from "../actions/patching.js";
import { h } from "../lib/dom.js";
import { state, update } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { selectField, textField } from "../ui/field.js";

/** @type {[boolean, string][]} */
const LAYOUTS = [
  [false, "A new universe for each chip"],
  [true, "Small chips share a universe"],
];

export function autoPatch() {
  const { universe, packed } = state.autoPatch;
  const set = (/** @type {Partial<State["autoPatch"]>} */ change) =>
    update({ autoPatch: { ...state.autoPatch, ...change } });
  return card(
    {
      title: "Patch automatically",
      about:
        "Replaces the chips' patches with one for each, in order. Patched zones keep their pixels and their universes.",
    },
    h(
      "div.auto-patch",
      {},
      textField(
        { id: "first-universe", label: "First universe" },
        universe,
        (text) => set({ universe: /^\d+$/.test(text.trim()) ? Number(text) : 1 }),
        { inputmode: "numeric" },
      ),
      selectField({ id: "layout", label: "Layout" }, packed, LAYOUTS, (packed) => set({ packed })),
      button("Patch all chips", patchAutomatically),
    ),
  );
}
