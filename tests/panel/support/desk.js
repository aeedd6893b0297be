import { createSocket } from "node:dgram";

const FRAME_MS = 50;
const HEADER_BYTES = 126;

/** An E1.31 data packet. */
function sacnPacket({ name, cid, priority, preview }, { universe, levels, sequence }) {
  const packet = Buffer.alloc(HEADER_BYTES + levels.length);
  const startLayer = (at) => packet.writeUInt16BE(0x7000 | (packet.length - at), at);

  packet.writeUInt16BE(16, 0);
  packet.write("ASC-E1.17", 4);
  startLayer(16);
  packet.writeUInt32BE(4, 18);
  packet.write(cid, 22, 16);

  startLayer(38);
  packet.writeUInt32BE(2, 40);
  packet.write(name, 44, 63);
  packet.writeUInt8(priority, 108);
  packet.writeUInt8(sequence % 256, 111);
  packet.writeUInt8(preview ? 0x80 : 0, 112);
  packet.writeUInt16BE(universe, 113);

  startLayer(115);
  packet.set([0x02, 0xa1, 0, 0, 0, 1], 117);
  packet.writeUInt16BE(1 + levels.length, 123);
  packet.set(levels, HEADER_BYTES);
  return packet;
}

/** A console that repeats its last levels, as real ones do. */
export class Desk {
  name = "Desk";
  cid = "the test's desk.";
  priority = 100;
  preview = false;
  #universes = new Map();
  #socket;
  #timer;

  constructor(port, address = "127.0.0.1") {
    this.#socket = createSocket("udp4").bind(0, address);
    let sequence = 0;
    this.#timer = setInterval(() => {
      sequence++;
      for (const [universe, levels] of this.#universes) {
        const packet = sacnPacket(this, { universe, levels, sequence });
        this.#socket.send(packet, port, "127.0.0.1");
      }
    }, FRAME_MS);
  }

  send(universe, levels) {
    this.#universes.set(universe, levels);
  }

  /** As when its cable is pulled. */
  fallSilent() {
    this.#universes.clear();
  }

  close() {
    clearInterval(this.#timer);
    this.#socket.close();
  }
}
