import { PROTOCOLS } from "../lib/format.js";

/**
 * The server lists a sender once for each universe. People think of it as one console.
 * @template {Api.Sender} T
 * @param {T[]} streams
 */
export function bySender(streams) {
  /** @type {Map<string, { sender: T, streams: T[] }>} */
  const groups = new Map();
  for (const stream of streams) {
    const key = [stream.protocol, stream.address, stream.name].join(" ");
    const group = groups.get(key) ?? { sender: stream, streams: [] };
    group.streams.push(stream);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** @param {Api.Sender} sender */
export const senderName = ({ name, protocol }) => name || `${PROTOCOLS[protocol]} sender`;
