import { once } from "node:events";
import { createServer } from "node:net";

const CONNECT = 0x10;
const [ACCEPTED, BAD_PASSWORD] = [0, 4];

/** Just enough of MQTT 3.1.1 to let in a client that has the password, which comes last. */
export class Broker {
  password = "";
  #clients = new Set();
  #server = createServer((client) => {
    this.#clients.add(client);
    client.on("error", () => {});
    client.once("data", (packet) => {
      const isWelcome = packet[0] === CONNECT && packet.toString().endsWith(this.password);
      client.write(Buffer.from([0x20, 2, 0, isWelcome ? ACCEPTED : BAD_PASSWORD]));
    });
  });

  /** On the port that it had, if it had one. */
  async start() {
    await once(this.#server.listen(this.port ?? 0, "127.0.0.1"), "listening");
    this.port = this.#server.address().port;
    this.url = `mqtt://127.0.0.1:${this.port}`;
  }

  stop() {
    this.#server.close();
    for (const client of this.#clients) client.destroy();
  }
}
