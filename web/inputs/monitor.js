import { monitoredUniverse } from "../actions/monitor.js";
import { h } from "../lib/dom.js";
import { counted, dotted } from "../lib/format.js";
import { upTo } from "../lib/lists.js";
import { state, update } from "../state.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { senderName } from "./senders.js";

const CHANNELS = upTo(512);
const SIGNALS = { receiving: "receiving", lost: "lost", silent: "not heard yet" };

/** @param {Api.Status} status */
export function monitor({ universes }) {
  const title = "Channel monitor";
  const shown = monitoredUniverse();
  if (!shown) {
    const link = { label: "Patch your chips", href: "#setup/patch" };
    return card({ title }, empty("No universe is patched.", link));
  }
  const levels = state.levels?.universe === shown.universe ? state.levels.levels : [];
  const senders = shown.sources.map(
    (source) => `${senderName(source)}, ${counted(source.channels, "channel")}`,
  );
  const legend = Object.entries(SIGNALS).map(([signal, meaning]) => {
    const count = universes.filter((universe) => signalOf(universe) === signal).length;
    return h("span.legend.note", { class: signal }, h("span.dot"), `${count} ${meaning}`);
  });
  return card(
    { title, about: "Each patched universe's levels, after merging" },
    h("div.row", {}, legend),
    h(
      "div.universes",
      { role: "radiogroup", "aria-label": "Universe" },
      universes.map((universe) => universeTile(universe, universe === shown)),
    ),
    h(
      "p.row",
      {},
      h("strong", {}, `Universe ${shown.universe}`),
      h("span.note", {}, dotted(...senders) || SIGNALS[signalOf(shown)]),
    ),
    h(
      "ol.channels",
      { tabindex: 0, "aria-label": `Levels of universe ${shown.universe}` },
      CHANNELS.map((channel) => channelCell(levels[channel - 1] ?? 0)),
    ),
  );
}

/**
 * @param {Api.Universe} universe
 * @returns {keyof typeof SIGNALS}
 */
const signalOf = ({ sources, lost }) =>
  sources.length > 0 ? "receiving" : lost ? "lost" : "silent";

/**
 * Radio buttons make two hundred universes one stop for the Tab key.
 * @param {Api.Universe} status
 * @param {boolean} checked
 */
function universeTile(status, checked) {
  const [{ universe }, signal] = [status, signalOf(status)];
  return h(
    "label.universe",
    { key: universe, class: signal },
    h("input", {
      type: "radio",
      name: "universe",
      checked,
      "aria-label": `Universe ${universe}, ${SIGNALS[signal]}`,
      onchange: () => update({ monitored: universe }),
    }),
    h("span.dot"),
    universe,
  );
}

/** @param {number} level */
const channelCell = (level) => h("li", { class: level > 0 && "lit", vars: { level } }, level);
