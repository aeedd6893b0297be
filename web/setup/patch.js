import { addPatch, endOf, setPatchTarget, unpatchedChips } from "../actions/patching.js";
import { colorsFed, named } from "../actions/pixels.js";
import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { selectField } from "../ui/field.js";
import { notice } from "../ui/notice.js";
import { advanced } from "./advanced.js";
import { autoPatch } from "./auto-patch.js";
import { cell, cellHeadings } from "./cells.js";
import { entry } from "./entry.js";
import { formFor } from "./form.js";
import { sheet } from "./sheet.js";
import { warnings } from "./warnings.js";

const HEADINGS = ["Chip or zone", "Universe", "Channel", "Last universe", "Settings"];

/** @param {Api.Config} draft */
export function patchStep(draft) {
  if (draft.chip.length === 0) {
    return empty("There are no chips to patch yet.", {
      label: "Scan for them",
      href: "#setup/buses",
    });
  }
  const unpatched = unpatchedChips(draft);
  return [
    warnings(),
    autoPatch(),
    card(
      {
        title: "Patches",
        class: "patch-table",
        about:
          "A patch runs on into the following universes. Several may feed one chip, but a pixel has only one.",
        actions: button("Add by hand", addPatch, { class: "small", icon: "plus" }),
      },
      unpatched.length > 0 && notice("warn", `No console can reach ${unpatched.join(", ")}.`),
      draft.patch.length > 0 && cellHeadings(HEADINGS),
      h(
        "ul.list",
        {},
        draft.patch.map((patch, index) => patchEntry(patch, index, draft)),
      ),
    ),
    sheet(),
  ];
}

/**
 * @param {Api.PatchConfig} patch
 * @param {number} index
 * @param {Api.Config} draft
 */
function patchEntry(patch, index, draft) {
  const { chip, zone, universe = 1, channel = 1 } = patch;
  const [form, whose] = [formFor("patch", index), `of patch ${index + 1}`];
  const [title, last] = [zone ?? chip ?? "", Number(endOf(draft, patch).universe)];
  const badges = typeof zone === "string" && badge("neutral", "Zone");
  return entry(["patch", index], {
    title,
    badges,
    summary: dotted(`Universe ${universe}, channel ${channel}`, settings(patch)),
    cells: [
      h("div.row", {}, h("strong", {}, title), badges),
      cell(form.whole("universe", `Universe ${whose}`, { placeholder: "1" })),
      cell(form.whole("channel", `Channel ${whose}`, { placeholder: "1" })),
      h("span", {}, Number.isInteger(last) && last),
      h("span.note", {}, settings(patch)),
    ],
    form: () => patchForm(patch, index, draft),
  });
}

/**
 * Those that are not as usual.
 * @param {Api.PatchConfig} patch
 */
function settings(patch) {
  const { first_pixel = 1, pixels, channels_per_universe: size, group = 1, zigzag } = patch;
  return dotted(
    (first_pixel !== 1 || pixels !== undefined) && `${pixels ?? "all"} pixels from ${first_pixel}`,
    size !== undefined && `${size} channels a universe`,
    patch.reverse && "reversed",
    zigzag !== undefined && `zigzag of ${zigzag}`,
    group !== 1 && `groups of ${group}`,
    patch.depth === 16 && "16-bit",
    patch.derive_white && "white derived",
  );
}

/**
 * @param {Api.PatchConfig} patch
 * @param {number} index
 * @param {Api.Config} draft
 */
function targetChoice(patch, index, draft) {
  const form = formFor("patch", index);
  const labelling = form.labelling("chip", "Chip or zone", {
    hint: Boolean(patch.zone) && "Its pixels count row by row from the top left.",
  });
  /** @type {[Api.ChipConfig | Api.ZoneConfig | undefined, string][]} */
  const choices = draft.chip.map((chip) => [chip, chip.name]);
  for (const zone of draft.zone) choices.push([zone, `Zone ${zone.name}`]);
  return selectField(
    { ...labelling, fault: labelling.fault || form.labelling("zone", "").fault },
    named(draft.zone, patch.zone) ?? named(draft.chip, patch.chip),
    choices,
    (target) => {
      const isZone = draft.zone.some((zone) => zone === target);
      setPatchTarget(index, isZone ? { zone: target?.name } : { chip: target?.name });
    },
  );
}

/**
 * @param {Api.PatchConfig} patch
 * @param {number} index
 * @param {Api.Config} draft
 */
function patchForm(patch, index, draft) {
  const form = formFor("patch", index);
  return [
    h(
      "div.fields",
      {},
      targetChoice(patch, index, draft),
      form.whole("universe", "Universe", { placeholder: "1" }),
      form.whole("channel", "Channel", { placeholder: "1" }),
      form.whole("first_pixel", "First pixel", { placeholder: "1" }),
      form.whole("pixels", "Pixels", { placeholder: "To the last" }),
      form.flag("reverse", "Reverse"),
      (patch.derive_white || colorsFed(draft, patch).includes(4)) &&
        form.flag("derive_white", "Derive white", {
          hint: "The console sends RGB, and white takes what the three share.",
        }),
    ),
    advanced(
      form.whole("channels_per_universe", "Channels a universe", {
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
      form.whole("group", "Group", {
        placeholder: "1",
        hint: "LEDs lit by one of the console's pixels.",
      }),
      form.whole("zigzag", "Zigzag", {
        placeholder: "None",
        hint: "Every second run of this many is reversed.",
      }),
    ),
  ];
}
