import { test as base, expect } from "@playwright/test";
import { Broker } from "./broker.js";
import { Desk } from "./desk.js";
import { Panel } from "./panel.js";
import { Server } from "./server.js";

export { expect };

const INSTALLATION = `
# The only bus.
[[bus]]
name = "main"
device = "sim"

[[chip]]
name = "roof"
bus = "main"
model = "is3752"
address = 18
pixels = 20

[[chip]]
name = "bar"
bus = "main"
model = "is3752"
address = 19
pixels = 10
color_order = "GRBW"

[[chip]]
name = "keys"
bus = "main"
model = "is32fl3740"
address = 0x50

[[patch]]
chip = "roof"
universe = 1

[[patch]]
chip = "keys"
universe = 2
`;

/** A wall of 4 × 2 on two chips, of which the second is wired backwards, and a line. */
export const ZONES = `
[[bus]]
name = "main"
device = "sim"

[[chip]]
name = "upper"
bus = "main"
model = "is3752"
address = 18
pixels = 4

[[chip]]
name = "lower"
bus = "main"
model = "is3752"
address = 19
pixels = 10

[[chip]]
name = "bar"
bus = "main"
model = "is3752"
address = 20
pixels = 6
color_order = "GRBW"

[[supply]]
name = "north"
max_milliamps = 5000
chips = ["upper", "lower"]

[[zone]]
name = "wall"
parts = [{ chip = "upper" }, { chip = "lower", first_pixel = 3, pixels = 4, reverse = true }]
grid = { width = 4, height = 2, zigzag = true }

[[zone]]
name = "edge"
parts = [{ chip = "bar" }]

[[patch]]
zone = "wall"
universe = 2
`;

export const test = base.extend({
  installation: [INSTALLATION, { option: true }],
  token: [undefined, { option: true }],

  server: async ({ installation, token }, use) => {
    const server = await Server.start(installation, token);
    await use(server);
    await server.remove();
  },

  desk: async ({ server }, use) => {
    const desk = new Desk(server.sacnPort);
    await use(desk);
    desk.close();
  },

  otherDesk: async ({ server }, use) => {
    const desk = new Desk(server.sacnPort, "127.0.0.2");
    await use(Object.assign(desk, { name: "Other desk", cid: "the other's desk" }));
    desk.close();
  },

  broker: async ({ server: _startsFirst }, use) => {
    const broker = new Broker();
    await broker.start();
    await use(broker);
    broker.stop();
  },

  panel: ({ page, server }, use) => use(new Panel(page, server)),

  /**
   * Fails each test on an exception, a console error or a breach of the content security policy.
   * Chromium logs every refused request as an error, so a test that provokes one names it here.
   */
  tolerate: [
    async ({ page, server: _stopsAfterThePage }, use) => {
      const [errors, tolerated] = [[], []];
      page.on("pageerror", (error) => errors.push(error.stack));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      await page.addInitScript(() =>
        addEventListener("securitypolicyviolation", ({ violatedDirective }) =>
          console.error(`${violatedDirective} was violated`),
        ),
      );
      await use((pattern) => tolerated.push(pattern));
      await page.close();
      expect(errors.filter((text) => !tolerated.some((pattern) => pattern.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});

/** Changes each status on its way to the page, for what the simulator cannot be told to do. */
export function alterStatus(page, alter) {
  return page.routeWebSocket(/\/api\/v1\/ws/, (client) => {
    client.connectToServer().onMessage((data) => {
      const message = typeof data === "string" && JSON.parse(data);
      if (message.status) alter(message.status);
      client.send(message ? JSON.stringify(message) : data);
    });
  });
}
