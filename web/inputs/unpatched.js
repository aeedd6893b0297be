import { PROTOCOLS, ranges } from "../lib/format.js";
import { card } from "../ui/card.js";
import { table } from "../ui/table.js";
import { bySender, senderName } from "./senders.js";

/** @param {Api.Status} status */
export function unpatched(status) {
  const arriving = bySender(status.unpatched).map(({ sender, streams }) => [
    senderName(sender),
    PROTOCOLS[sender.protocol],
    sender.address,
    ranges(streams.map((stream) => stream.universe)),
    "Arrives, but is not patched",
  ]);
  const announced = status.announcements.map(({ name, address, universes }) => [
    senderName({ name, address, protocol: "sacn" }),
    PROTOCOLS.sacn,
    address,
    ranges(universes),
    "Announced by the source",
  ]);
  const rows = [...arriving, ...announced];
  const headings = ["Source", "Protocol", "Address", "Universes", "State"];
  return (
    rows.length > 0 &&
    card({ title: "Also on the network", class: "senders" }, table(headings, rows))
  );
}
