import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";

export const loopback = (token) => `
[http]
listen = "127.0.0.1:0"
${token ? `token = "${token}"` : ""}
[artnet]
listen = "127.0.0.1:0"
[sacn]
listen = "127.0.0.1:0"
multicast = false
[ddp]
listen = "127.0.0.1:0"
`;

/** The real binary, in a folder of its own. */
export class Server {
  static start(installation, token) {
    return Server.withConfig(loopback(token) + installation);
  }

  static async withConfig(config) {
    const server = new Server();
    server.folder = await mkdtemp(join(tmpdir(), "lumabus-panel-"));
    server.file = join(server.folder, "lumabus.toml");
    await writeFile(server.file, config);
    await server.#run();
    return server;
  }

  async #run() {
    this.process = spawn(resolve(process.env.LUMABUS_BIN), ["--config", this.file], {
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.exited = once(this.process, "close");
    let log = "";
    this.process.stderr.on("data", (text) => {
      log += text;
    });
    for await (const line of createInterface({ input: this.process.stdout })) {
      const [label, address] = line.split(/:\s+/);
      if (label === "Art-Net") this.artNetPort = Number(address.split(":")[1]);
      if (label === "sACN") this.sacnPort = Number(address.split(":")[1]);
      if (label === "Panel") {
        this.url = address;
        this.process.stdout.resume();
        return;
      }
    }
    await this.exited;
    throw new Error(`lumabus did not start:\n${log}`);
  }

  async stop() {
    this.process.kill();
    await this.exited;
  }

  /** On the port that it had, which an open page keeps trying. */
  async startAgain() {
    const config = await this.configText();
    await writeFile(this.file, config.replace("127.0.0.1:0", new URL(this.url).host));
    await this.#run();
  }

  async remove() {
    await this.stop();
    await rm(this.folder, { recursive: true });
  }

  configText() {
    return readFile(this.file, "utf8");
  }

  async call(method, path, body) {
    const response = await fetch(`${this.url}api/v1/${path}`, {
      method,
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
    return text && JSON.parse(text);
  }

  get(path) {
    return this.call("GET", path);
  }

  /** What the simulator has decoded from the wire. */
  async pixels(chip) {
    return (await this.get(`chips/${encodeURIComponent(chip)}/pixels`)).pixels;
  }
}
