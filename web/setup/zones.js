import { startCornerTest } from "../actions/corners.js";
import { offerLayout } from "../actions/layouts.js";
import { patchedZones, patchZone } from "../actions/patching.js";
import { named, zonePixels } from "../actions/pixels.js";
import { rename } from "../actions/references.js";
import { addZone } from "../actions/zones.js";
import { h } from "../lib/dom.js";
import { counted, dotted, listed } from "../lib/format.js";
import { identifyButton } from "../shell/identify.js";
import { state } from "../state.js";
import { unsavedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { dropTarget } from "../ui/drop.js";
import { empty } from "../ui/empty.js";
import { textField } from "../ui/field.js";
import { entry } from "./entry.js";
import { formFor } from "./form.js";
import { layoutsCard, uploadNotice } from "./layouts.js";
import { wiring } from "./wiring.js";
import { zoneParts } from "./zone-parts.js";
import { shapeChoice, shapeFields } from "./zone-shape.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function zonesStep(draft, status) {
  if (draft.chip.length === 0) {
    const link = { label: "Scan for them", href: "#setup/buses" };
    return empty("There are no chips to make zones of yet.", link);
  }
  const entries = draft.zone.map((zone, index) => zoneEntry(zone, index, draft, status));
  return [
    card(
      {
        title: "Zones",
        about:
          "A zone joins pixels of any chips into a line, a grid or the shape of a layout file.",
        actions: button("Add a zone", () => addZone(), { class: "small", icon: "plus" }),
        ...dropTarget("zones", offerLayout),
      },
      uploadNotice(null),
      entries.length > 0
        ? h("ul.list", {}, entries)
        : empty("There are no zones yet. Add one, or drop a layout file here."),
    ),
    state.layouts.length > 0 && layoutsCard(),
  ];
}

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
function zoneEntry(zone, index, draft, status) {
  const [{ name, grid, layout }, running] = [zone, named(status.zones, zone.name)];
  // The pattern lights the zone as it runs, which would say nothing about an edit.
  const saved = named(state.config?.saved.zone ?? [], name);
  const isSaved = running && JSON.stringify(saved) === JSON.stringify(zone);
  const isPatched = patchedZones(draft).includes(zone);
  return entry(["zone", index], {
    title: name,
    badges: !running && unsavedBadge(),
    summary: dotted(
      grid ? `${grid.width ?? "?"} × ${grid.height ?? "?"}` : layout || "Line",
      counted(zonePixels(draft, zone), "pixel"),
      `on ${listed([...new Set(zone.parts.map((part) => part.chip))])}`,
      isPatched && "patched",
    ),
    beside: running && identifyButton([running], { class: "small" }),
    form: () => zoneForm(zone, index, draft),
    actions: [
      button(
        isSaved ? "Test the corners" : "Save to test the corners",
        () => running && startCornerTest(running),
        { class: "small", disabled: !isSaved },
      ),
      !isPatched && button("Patch this zone", () => patchZone(zone), { class: "small" }),
    ],
    props: dropTarget(`zone[${index}]`, (file) => offerLayout(file, index)),
  });
}

/**
 * @param {Api.ZoneConfig} zone
 * @param {number} index
 * @param {Api.Config} draft
 */
function zoneForm(zone, index, draft) {
  const labelling = formFor("zone", index).labelling("name", "Name");
  const name = textField(labelling, zone.name, (name) => rename("zone", index, name));
  return [
    h("div.fields", {}, name, shapeChoice(zone, index)),
    uploadNotice(`zone[${index}]`),
    zoneParts(zone, index, draft),
    h("div.zone-shape", {}, shapeFields(zone, index), wiring(zone, draft)),
  ];
}
