import { PROTOCOLS, ranges, span, whole } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { badge } from "../ui/badge.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { table } from "../ui/table.js";
import { bySender, senderName } from "./senders.js";

const HEADINGS = [
  "Source",
  "Protocol",
  "Address",
  "Universes",
  "Priority",
  "Frames a second",
  "Packets lost",
  "State",
];

/** @param {Api.Status} status */
export function sources({ universes }) {
  const all = universes.flatMap(({ universe, sources }) =>
    sources.map((source) => ({ ...source, universe })),
  );
  const rows = bySender(all).map(({ sender, streams }) => [
    senderName(sender),
    PROTOCOLS[sender.protocol],
    sender.address,
    ranges(streams.map((stream) => stream.universe)),
    streams.some((stream) => stream.per_address_priority)
      ? "By channel"
      : spread(streams.map((stream) => stream.priority)),
    spread(streams.map((stream) => Math.round(stream.rate))),
    whole(sum(streams, (stream) => stream.packets_lost)),
    standing(streams),
  ]);
  const patched = ranges(universes.map(({ universe }) => universe));
  return card(
    { title: "Sources", class: "senders" },
    rows.length > 0
      ? table(HEADINGS, rows)
      : empty(`No console is sending to the patched universes${patched && ` (${patched})`}.`),
  );
}

/** @param {number[]} values */
const spread = (values) => span(Math.min(...values), Math.max(...values));

/** @param {Api.Source[]} streams */
function standing(streams) {
  const winning = streams.filter((stream) => stream.winning).length;
  if (streams.every((stream) => stream.awaiting_priorities)) {
    return badge("info", "Awaiting priorities");
  }
  if (winning === 0) return badge("neutral", "Overruled");
  if (streams.every((stream) => stream.awaiting_sync)) return badge("info", "Awaiting sync");
  return badge("good", winning < streams.length ? "Partly in use" : "In use");
}
