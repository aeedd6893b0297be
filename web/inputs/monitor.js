import { monitoredUniverse } from "../actions/monitor.js";
import { h, memo } from "../lib/dom.js";
import { counted, dotted } from "../lib/format.js";
import { upTo } from "../lib/lists.js";
import { measuring } from "../lib/size.js";
import { state, update } from "../state.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { readers } from "./readers.js";
import { senderName } from "./senders.js";

const CHANNELS = upTo(512);
const measure = measuring((width) =>
  update({ monitorColumns: width >= 1000 ? 32 : width >= 620 ? 20 : 10 }),
);
const [sameTiles, sameChannels] = [memo(), memo()];
const SIGNALS = { receiving: "receiving", lost: "lost", silent: "not heard yet" };

/** @param {Api.Status} status */
export function monitor(status) {
  const { universes } = status;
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
    return h("span.signal.note", { class: signal }, h("span.dot"), `${count} ${meaning}`);
  });
  return card(
    { title, about: "The levels of each universe in use, after merging" },
    h("div.row", {}, legend),
    universeTiles(universes, shown),
    h(
      "p.row",
      {},
      h("strong", {}, `Universe ${shown.universe}`),
      h("span.note", {}, dotted(...senders) || SIGNALS[signalOf(shown)]),
    ),
    readers(shown.universe, status),
    channels(shown.universe, levels),
  );
}

/**
 * @param {Api.Universe} universe
 * @returns {keyof typeof SIGNALS}
 */
const signalOf = ({ sources, lost }) =>
  sources.length > 0 ? "receiving" : lost ? "lost" : "silent";

/**
 * @param {Api.Universe[]} universes
 * @param {Api.Universe} shown
 */
const universeTiles = (universes, shown) =>
  sameTiles(String([shown.universe, universes.map((one) => one.universe + signalOf(one))]), () =>
    h(
      "div.universes",
      { role: "radiogroup", "aria-label": "Universe" },
      universes.map((universe) => universeTile(universe, universe === shown)),
    ),
  );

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

/**
 * A style for each cell's bar would be worked out anew 512 times for each reading. So one path lies
 * behind them all, and only the cells' text changes.
 * @param {number} universe
 * @param {number[]} levels
 */
const channels = (universe, levels) =>
  sameChannels(`${universe} ${state.monitorColumns} ${levels}`, () => {
    const columns = state.monitorColumns;
    const cells = CHANNELS.map((channel) => {
      const level = levels[channel - 1] ?? 0;
      return h("li", { class: level > 0 && "lit", "data-channel": channel }, level);
    });
    return h(
      "div.channels",
      {
        tabindex: 0,
        role: "group",
        "aria-label": `Levels of universe ${universe}`,
        vars: { columns },
        rendered: measure,
      },
      h("div", {}, bars(levels, columns), h("ol", {}, cells)),
    );
  });

/**
 * @param {number[]} levels
 * @param {number} columns
 */
function bars(levels, columns) {
  const d = levels.map((level, index) => {
    const [x, y] = [index % columns, Math.floor(index / columns) + 1];
    return level > 0 ? `M${x} ${y}h1v-${(level / 255).toFixed(2)}h-1z` : "";
  });
  const viewBox = `0 0 ${columns} ${Math.ceil(CHANNELS.length / columns)}`;
  return h(
    "svg",
    { viewBox, preserveAspectRatio: "none", "aria-hidden": true },
    h("path", { d: d.join("") }),
  );
}
