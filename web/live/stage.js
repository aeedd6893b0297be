import { releaseAll } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { counted, current, dotted } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { state, update } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { chipFixture, zoneFixture } from "./fixture.js";

const ruler = new ResizeObserver(([entry]) => {
  const width = Math.floor(entry?.contentRect.width ?? 0);
  // Drawing at once could resize the ruler again within this frame, which browsers call an error.
  if (width > 0) requestAnimationFrame(() => update({ stageWidth: width }));
});
/** @type {Element | undefined} */
let measured;

/** @param {Element} element */
function measure(element) {
  if (element === measured) return;
  ruler.disconnect();
  ruler.observe(element);
  measured = element;
}

/** @param {Api.Status} status */
export function stage({ chips, zones, master }) {
  const pixels = sum(chips, (chip) => chip.pixels);
  const milliamps = sum(chips, (chip) => chip.milliamps);
  return card(
    {
      title: "Stage",
      class: "stage",
      badges: master.blackout
        ? badge("bad", "Blacked out")
        : master.brightness === 0 && badge("bad", "Master at zero"),
      about: dotted(counted(pixels, "pixel"), `${current(milliamps)} estimated`),
      actions:
        chips.some((chip) => chip.control === "manual") &&
        button("Release all", releaseAll, { class: "small warn" }),
    },
    h(
      "div.fixtures",
      {},
      h("div.ruler", { rendered: measure }),
      state.stageWidth > 0 && [
        zones.length > 0 && [
          heading("Zones"),
          zones.map((zone) => zoneFixture(zone, pixels)),
          heading("Chips"),
        ],
        chips.map((chip) => chipFixture(chip, pixels)),
      ],
    ),
  );
}

/** @param {string} text */
const heading = (text) => h("h3.fixtures-heading", {}, text);
