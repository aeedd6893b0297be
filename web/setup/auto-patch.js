import { patchAutomatically } from "../actions/patching.js";
import { h } from "../lib/dom.js";
import { parseWhole } from "../lib/numbers.js";
import { state, update } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { selectField, textField } from "../ui/field.js";

const LAST_UNIVERSE = 63_999;

/** @type {[boolean, string][]} */
const LAYOUTS = [
  [false, "A new universe for each chip"],
  [true, "Small chips share a universe"],
];
/** @type {[State["autoPatch"]["channels"], string][]} */
const CHANNELS = [
  [undefined, "As each patch has it"],
  [510, "510: whole pixels"],
  [512, "512: pixels may straddle"],
];

export function autoPatch() {
  const { universe, packed, channels } = state.autoPatch;
  const set = (/** @type {Partial<State["autoPatch"]>} */ change) =>
    update({ autoPatch: { ...state.autoPatch, ...change } });
  const first = Number(universe);
  const isSound = Number.isInteger(first) && first >= 0 && first <= LAST_UNIVERSE;
  return card(
    {
      title: "Patch automatically",
      about:
        "Gives the chips new addresses, in order. Their patches keep every other setting, and patched zones stay where they are.",
    },
    h(
      "div.auto-patch",
      {},
      textField(
        {
          id: "first-universe",
          label: "First universe",
          fault: !isSound && `Use a whole number from 0 to ${LAST_UNIVERSE}.`,
        },
        universe,
        (text) => set({ universe: parseWhole(text.trim() || "1") }),
        { inputmode: "numeric" },
      ),
      selectField({ id: "layout", label: "Layout" }, packed, LAYOUTS, (packed) => set({ packed })),
      selectField(
        {
          id: "universe-size",
          label: "Universe size",
          hint: channels === 510 && "RGBW and mono pixels still fill all 512.",
        },
        channels,
        CHANNELS,
        (channels) => set({ channels }),
      ),
      h(
        "div.beside-field",
        {},
        button("Patch all chips", patchAutomatically, { disabled: !isSound }),
      ),
    ),
  );
}
