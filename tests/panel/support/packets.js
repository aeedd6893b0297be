/** What a console sends beside its levels: OSC, ArtTrigger and RDM. */

import { createSocket } from "node:dgram";
import { promisify } from "node:util";

export async function sendTo(port, packet) {
  const socket = createSocket("udp4");
  await promisify(socket.send).call(socket, packet, port, "127.0.0.1");
  socket.close();
}

export function osc(address, number) {
  const padded = (text) => Buffer.from(text.padEnd(text.length + 4 - (text.length % 4), "\0"));
  if (number === undefined) return Buffer.concat([padded(address), padded(",")]);
  const argument = Buffer.alloc(4);
  argument.writeFloatBE(number);
  return Buffer.concat([padded(address), padded(",f"), argument]);
}

const wide = (number) => [number >> 8, number & 0xff];

const artNet = (opcode, bytes) =>
  Buffer.from([...Buffer.from("Art-Net\0"), ...wide(opcode).reverse(), 0, 14, ...bytes]);

export const artTrigger = (key, subkey) =>
  artNet(0x9900, [0, 0, 0xff, 0xff, key, subkey, ...Buffer.alloc(512)]);

/** Sets DMX_START_ADDRESS of a fixture from the status. */
export function rdmSetAddress({ uid, universe }, channel) {
  const [to, from] = [Buffer.from(uid.replace(":", ""), "hex"), [0x7a, 0x70, 0, 0, 0, 1]];
  const message = [1, 26, ...to, ...from, 1, 1, 0, 0, 0, 0x30, 0, 0xf0, 2, ...wide(channel)];
  const checksum = message.reduce((sum, byte) => sum + byte, 0xcc);
  const [net, address] = wide(universe);
  return artNet(0x8300, [1, ...Buffer.alloc(8), net, 0, address, ...message, ...wide(checksum)]);
}
