import { addPatch } from "../actions/patching.js";
import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { notice } from "../ui/notice.js";
import { advanced } from "./advanced.js";
import { autoPatch } from "./auto-patch.js";
import { entry } from "./entry.js";
import { formFor, plainChoices } from "./form.js";
import { sheet } from "./sheet.js";

/** @param {Api.Config} draft */
export function patchStep(draft) {
  if (draft.chip.length === 0) {
    return empty("There are no chips to patch yet.", {
      label: "Scan for them",
      href: "#setup/buses",
    });
  }
  const names = draft.chip.map((chip) => chip.name);
  const unpatched = names.filter((name) => !draft.patch.some((patch) => patch.chip === name));
  return [
    autoPatch(),
    card(
      {
        title: "Patches",
        about: "A patch runs on into the following universes. Several may feed one chip.",
        actions: button("Add by hand", addPatch, { class: "small", icon: "plus" }),
      },
      unpatched.length > 0 && notice("warn", `No console can reach ${unpatched.join(", ")}.`),
      h(
        "ul.list",
        {},
        draft.patch.map((patch, index) => patchEntry(patch, index, names)),
      ),
    ),
    sheet(),
  ];
}

/**
 * @param {Api.PatchConfig} patch
 * @param {number} index
 * @param {string[]} chips
 */
function patchEntry({ chip, universe = 1, channel = 1, first_pixel = 1, pixels }, index, chips) {
  const isPart = first_pixel !== 1 || pixels !== undefined;
  return entry(["patch", index], {
    title: chip,
    summary: dotted(
      `Universe ${universe}, channel ${channel}`,
      isPart && `${pixels ?? "all"} pixels from ${first_pixel}`,
    ),
    form: () => patchForm(index, chips),
  });
}

/**
 * @param {number} index
 * @param {string[]} chips
 */
function patchForm(index, chips) {
  const form = formFor("patch", index);
  return [
    h(
      "div.fields",
      {},
      form.choice("chip", "Chip", plainChoices(chips)),
      form.number("universe", "Universe", { placeholder: "1" }),
      form.number("channel", "Channel", { placeholder: "1" }),
      form.number("first_pixel", "First pixel", { placeholder: "1" }),
      form.number("pixels", "Pixels", { placeholder: "To the last" }),
      form.flag("reverse", "Reverse"),
    ),
    advanced(
      form.number("channels_per_universe", "Channels a universe", {
        placeholder: "Whole pixels",
        hint: "512 lets a pixel straddle two.",
      }),
      form.choice(
        "depth",
        "Depth",
        [
          [8, "8-bit"],
          [16, "16-bit, coarse first"],
        ],
        { usual: 8 },
      ),
      form.number("group", "Group", {
        placeholder: "1",
        hint: "LEDs lit by one of the console's pixels.",
      }),
      form.number("zigzag", "Zigzag", {
        placeholder: "None",
        hint: "Every second run of this many is reversed.",
      }),
    ),
  ];
}
