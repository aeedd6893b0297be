import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, test, ZONES } from "./support/fixtures.js";
import { artTrigger, osc, sendTo } from "./support/packets.js";
import { store } from "./support/sequence.js";

test.use({ installation: ZONES });

const triggersOf = async (server) => (await server.get("config")).trigger;

async function enableOsc(panel, listen = "127.0.0.1:0") {
  await panel.field("Enabled").check();
  await panel.field("Listen on").fill(listen);
  await panel.save();
}

async function oscPort(panel) {
  const badge = panel.card("OSC").getByText(/^Listening on/);
  return Number((await badge.textContent()).split(":")[1]);
}

test("a trigger is made with a form, and counts its firings", async ({
  page,
  panel,
  server,
  desk,
}) => {
  await panel.open("desk/triggers");
  await panel.press("Add a trigger");
  await panel.field("LEDs").selectOption("Zone wall");
  await panel.field("Colour").fill("#0000ff");
  await panel.field("From").fill("200");
  await panel.save();
  const entry = panel.item("Show a colour on zone “wall”");
  await expect(entry).toContainText("Universe 1, channel 1 at 200–255");
  await expect(entry).toContainText("Not fired yet");

  desk.send(1, [0]);
  await expect.poll(async () => (await server.get("universes/1")).sources[0]?.winning).toBe(true);
  desk.send(1, [200]);
  await expect(entry).toContainText("Fired 1 time");
  await expect.poll(async () => (await server.pixels("upper"))[0]).toEqual([0, 0, 255]);

  await panel.press("Remove trigger");
  await panel.save();
  await expect(page.getByText("Press Learn")).toBeVisible();
  expect(await triggersOf(server)).toEqual([]);
});

test("each command's form makes one that the server takes", async ({ panel, server }) => {
  await store(server, "carol");
  await server.call("PUT", "scenes/Doors");
  await panel.open("desk/triggers");
  await panel.press("Add a trigger");
  for (const [type, choices, command] of [
    ["Recall a scene", {}, { type: "recall_scene", scene: "Doors" }],
    [
      "Show a colour or effect",
      { Shows: "Fire", Colours: "Ice" },
      { type: "manual", pattern: "fire", palette: "ice" },
    ],
    ["Release manual control", { LEDs: "Zone edge" }, { type: "release", zone: "edge" }],
    ["Identify", {}, { type: "identify", zone: "edge" }],
    ["Dim a zone", {}, { type: "zone", zone: "edge", brightness: 1 }],
    ["Set the master", { Blackout: "End it" }, { type: "master", brightness: 1, blackout: false }],
    ["Play", { Loop: "Yes" }, { type: "play", sequence: "carol", loop: true }],
    ["Play", { Plays: "Whatever is paused" }, { type: "play" }],
    ["Seek", {}, { type: "seek", position_seconds: 0 }],
    ["Pause", {}, { type: "pause" }],
    ["Stop", {}, { type: "stop" }],
  ]) {
    await panel.field("Command").selectOption(type);
    for (const [label, choice] of Object.entries(choices))
      await panel.field(label).selectOption(choice);
    await panel.save();
    expect((await triggersOf(server))[0].command).toEqual(command);
  }
});

test.describe("with triggers from the file", () => {
  test.use({
    installation: `${ZONES}
      [[trigger]]
      art_trigger = [1, 5]
      command = { type = "manual", chip = "bar", color = [1, 2, 3, 4], first_pixel = 2, count = 3 }
      [[trigger]]
      art_trigger = [1, 6]
      command = { type = "recall_scene", scene = "Later" }`,
  });

  test("keys that the form does not show are kept", async ({ page, panel, server }) => {
    await panel.open("desk/triggers");
    await panel.expand("Show a colour on chip “bar”");
    await expect(page.getByText("It also has")).toContainText("First pixel 2");
    await panel.field("Colour").fill("#ff0000");
    await panel.field("Subkey").fill("9");
    await panel.save();
    const rest = { chip: "bar", first_pixel: 2, count: 3 };
    expect((await triggersOf(server))[0]).toEqual({
      art_trigger: [1, 9],
      command: { type: "manual", color: [255, 0, 0, 4], ...rest },
    });
    await panel.field("Command").selectOption("Release manual control");
    await panel.save();
    expect((await triggersOf(server))[0].command).toEqual({ type: "release", ...rest });
    await panel.press("Remove these");
    await panel.save();
    expect((await triggersOf(server))[0].command).toEqual({ type: "release", chip: "bar" });
  });

  test("a failure stays with its trigger, wherever that moves", async ({ page, panel, server }) => {
    await sendTo(server.artNetPort, artTrigger(1, 6));
    await panel.open("desk/triggers");
    await expect(page.getByRole("img", { name: "a trigger has failed" })).toBeVisible();
    await panel.expand("Show a colour on chip “bar”");
    await panel.press("Remove trigger");
    await expect(panel.item("Recall “Later”")).toContainText("there is no scene named");
  });
});

test("an OSC fader dims a zone", async ({ panel, server }) => {
  await panel.open("desk/triggers");
  await panel.press("Add a trigger");
  await panel.field("Set off by").selectOption("An OSC message");
  await panel.field("OSC address").fill("/wall");
  await panel.field("Fader").check();
  await panel.field("Command").selectOption("Dim a zone");
  await enableOsc(panel);
  const port = await oscPort(panel);
  await sendTo(port, osc("/wall", 0.25));
  await sendTo(port, osc("/<i>other"));
  await expect(panel.card("OSC")).toContainText("/<i>other");
  await expect.poll(async () => (await server.get("status")).zones[0].brightness).toBe(0.25);

  await panel.field("Set off by").selectOption("An ArtTrigger");
  await panel.save();
  expect(await triggersOf(server)).toEqual([
    { art_trigger: [1, 1], command: { type: "zone", zone: "wall", brightness: 1 } },
  ]);
});

test("OSC says why it cannot listen", async ({ panel }) => {
  const rival = createSocket("udp4").bind(0, "127.0.0.1").unref();
  await once(rival, "listening");
  await panel.open("desk/triggers");
  await enableOsc(panel, `127.0.0.1:${rival.address().port}`);
  await expect(panel.card("OSC")).toContainText("Not working");
  await expect(panel.card("OSC").getByRole("alert")).toContainText(/in use/i);
  rival.close();
});

test("Learn takes a channel, an OSC address or an ArtTrigger", async ({ panel, server, desk }) => {
  // There is no telling when the server starts to listen, so the console repeats itself.
  const teach = (act, learnt) =>
    expect(async () => {
      await act();
      await expect(panel.card("Triggers")).toContainText(learnt, { timeout: 1000 });
    }).toPass();
  await panel.open("desk/triggers");
  await enableOsc(panel);
  const port = await oscPort(panel);

  await panel.press("Learn");
  await teach(() => sendTo(port, osc("/cue/7")), "OSC /cue/7");
  await panel.field("Command").selectOption("Stop");
  await panel.press("Learn again");
  await teach(() => sendTo(server.artNetPort, artTrigger(3, 4)), "ArtTrigger key 3, subkey 4");
  await panel.press("Learn");
  let isUp = true;
  await teach(() => {
    isUp = !isUp;
    desk.send(7, [0, isUp ? 255 : 0]);
  }, "Universe 7, channel 2");
  await panel.save();
  expect(await triggersOf(server)).toMatchObject([
    { art_trigger: [3, 4], command: { type: "stop" } },
    { universe: 7, channel: 2, from: 128, to: 255 },
  ]);
});

test("learning ends when it is stopped or left, and says if nothing came", async ({
  page,
  panel,
}) => {
  await panel.open("desk/triggers");
  for (const end of [() => panel.follow("Export"), () => panel.press("Stop learning")]) {
    await panel.follow("Triggers");
    await panel.press("Learn");
    await expect(page.getByText("Listening for 20 s")).toBeVisible();
    const aborted = page.waitForEvent("requestfailed", (request) =>
      request.url().endsWith("learn"),
    );
    await end();
    await aborted;
  }
  await expect(page.getByRole("alert")).toBeHidden();

  await page.route("**/triggers/learn", (route) => route.fulfill({ status: 204 }));
  await panel.press("Learn");
  await expect(page.getByText("Nothing arrived")).toBeVisible();
  await expect(panel.card("Unsaved changes")).toBeHidden();
});
