import { readFile } from "node:fs/promises";
import { expect, test, ZONES } from "./support/fixtures.js";
import { rdmSetAddress, sendTo } from "./support/packets.js";

const WALL = `
[[fixture]]
zone = "wall"
universe = 9
channel = 11
`;
const LIT = [...Array(10).fill(0), 255, 255, 0, 0, 0, 4];
const DARK = LIT.with(10, 0);

const fixturesOf = async (server) => (await server.get("config")).fixture;

test("fixtures are added at free addresses, clear of the pixels", async ({
  panel,
  server,
  desk,
}) => {
  await panel.open("desk");
  await panel.press("Add a fixture");
  await panel.field("Mode").selectOption("Colour, 5 channels");
  await panel.press("Add a fixture");
  await panel.field("LEDs").selectOption("Everything");
  await panel.field("Label").fill("<b>House</b>");
  await panel.field("Mode").selectOption("Dimmer, 1 channel");
  await panel.field("Channel").fill("5");
  await expect(panel.card("Warnings")).toContainText("overlap");
  await panel.press("Use the next free address, 3 / 6");
  await panel.save();
  expect(await fixturesOf(server)).toEqual([
    { chip: "roof", universe: 3, channel: 1, mode: "color" },
    { label: "<b>House</b>", universe: 3, channel: 6, mode: "dimmer" },
  ]);
  desk.send(3, [255, 0, 0, 255, 0, 255]);
  await expect.poll(async () => (await server.pixels("roof"))[0]).toEqual([0, 0, 255]);

  await panel.press("Remove fixture", panel.item("<b>House</b>"));
  await panel.save();
  expect(await fixturesOf(server)).toHaveLength(1);
});

test.describe("with a fixture", () => {
  test.use({ installation: ZONES + WALL });

  test("its levels and their meanings are live", async ({ panel, server, desk }) => {
    await panel.open("desk");
    await expect(panel.item("wall")).toContainText("No console yet");
    desk.send(9, LIT);
    await expect(panel.item("Effect")).toHaveText(/^16.Effect4Plain colour$/);
    desk.send(9, LIT.with(15, 80));
    await expect(panel.item("Effect")).toContainText("Fire");

    await panel.expand("wall");
    const [{ uid, max_strobe_hz }] = await server.get("fixtures");
    await expect(panel.item("wall")).toContainText(uid);
    await expect(panel.item("wall")).toContainText(/A fade gets[\d.]+.fps/);
    await expect(panel.item("wall")).toContainText(`strobe${max_strobe_hz.toFixed(1)} Hz`);
    await panel.field("Universe").fill("10");
    await expect(panel.item("Effect")).toBeHidden();
  });

  test("its fault leads back to its field from another view", async ({ page, panel, tolerate }) => {
    tolerate(/status of 422/);
    await panel.open("desk");
    await panel.expand("wall");
    await panel.field("Channel").fill("510");
    await panel.follow("Setup");
    await page.getByRole("link", { name: "run past channel 512" }).click();
    await expect(panel.field("Channel")).toBeFocused();
    await panel.press("Use the next free address, 1 / 1");
    await panel.save();
  });

  test("a zone that it holds dark is plain, and can be meant", async ({ panel, desk }) => {
    const alert = panel.alert("The console holds zone “wall” dark");
    desk.send(9, DARK);
    await panel.open();
    await expect(alert).toContainText("universe 9, channel 11");
    await expect(panel.fixture("wall")).toContainText("Held darkConsole");
    await expect(panel.fixture("edge")).not.toContainText("Held dark");
    await panel.press("Overview");
    await expect(panel.fixture("wall")).toContainText("Held dark by the console");
    await alert.getByRole("link", { name: "See the channels" }).click();
    await expect(panel.item("wall")).toContainText("Holds its LEDs dark");

    await panel.press("Dismiss", alert);
    desk.send(9, LIT);
    await expect(panel.item("wall")).not.toContainText("dark");
    desk.send(9, DARK);
    await expect(panel.item("wall")).toContainText("Holds its LEDs dark");
    await expect(alert).toBeHidden();

    desk.send(9, LIT);
    await expect(panel.item("wall")).not.toContainText("dark");
    desk.fallSilent();
    await expect(panel.item("wall")).toContainText("Console lost");
    desk.send(9, DARK);
    await expect(alert).toBeVisible();
  });

  test("what a console sets by RDM joins the draft, unless the two clash", async ({
    page,
    panel,
    server,
  }) => {
    const setAddress = async (channel) =>
      sendTo(server.artNetPort, rdmSetAddress((await server.get("fixtures"))[0], channel));
    await panel.open("desk");
    await panel.field("Consoles may").selectOption("Also set address, mode and label");
    await panel.save();

    await panel.expand("wall");
    await panel.field("Label").fill("Back wall");
    await setAddress(101);
    await expect(page.getByText("Your unsaved changes are kept")).toBeVisible();
    await expect(panel.field("Channel")).toHaveValue("101");
    await panel.save();
    expect(await fixturesOf(server)).toMatchObject([{ label: "Back wall", channel: 101 }]);

    await panel.field("Channel").fill("201");
    await setAddress(301);
    await expect(panel.card("Unsaved changes")).toContainText("changed elsewhere");
    await expect(panel.field("Channel")).toHaveValue("201");
  });
});

test.describe("with a token", () => {
  test.use({ installation: ZONES + WALL, token: "sesame" });

  test("the console's files are downloaded", async ({ page, panel, tolerate }) => {
    tolerate(/status of 401/);
    await panel.open("desk/export");
    await panel.field("Token").fill("sesame");
    await panel.field("Token").press("Enter");
    for (const [kind, name, content] of [
      ["MVR", "lumabus.mvr", /^PK/],
      ["QLC+", "lumabus.qxf", /<FixtureDefinition/],
    ]) {
      const started = page.waitForEvent("download");
      await panel.press(`Download ${kind}`);
      const download = await started;
      expect(download.suggestedFilename()).toBe(name);
      expect(await readFile(await download.path(), "latin1")).toMatch(content);
    }
  });
});

test.describe("with fixtures and triggers for everything", () => {
  test.use({
    installation: `${ZONES}${WALL}
      [[fixture]]
      chip = "bar"
      universe = 9
      channel = 31
      [[playlist]]
      name = "evening"
      items = [{ scene = "warm", seconds = 5 }]
      [[trigger]]
      universe = 9
      channel = 1
      command = { type = "zone", zone = "wall", brightness = 0.5 }
      [[trigger]]
      universe = 12
      channel = 7
      command = { type = "identify", chip = "bar" }
      [[trigger]]
      art_trigger = [1, 1]
      command = { type = "play", playlist = "evening" }
      [[trigger]]
      art_trigger = [1, 2]
      command = { type = "recall_scene", scene = "Doors" }`,
  });

  const ENTRIES = [
    ["setup/zones", "wall", "Remove zone"],
    ["setup/chips", "bar", "Remove chip"],
    ["shows/playlists", "evening", "Remove playlist"],
  ];
  const commandsOf = async (server) =>
    (await server.get("config")).trigger.map((one) => one.command);

  test("they follow a rename", async ({ panel, server }) => {
    for (const [route, name] of ENTRIES) {
      await panel.open(route);
      await panel.expand(name);
      await panel.field("Name").fill(`${name} 2`);
    }
    await panel.save();
    expect(await fixturesOf(server)).toMatchObject([{ zone: "wall 2" }, { chip: "bar 2" }]);
    expect(await commandsOf(server)).toMatchObject([
      { zone: "wall 2" },
      { chip: "bar 2" },
      { playlist: "evening 2" },
      { scene: "Doors" },
    ]);
  });

  test("they go with what they are for, and the user is told", async ({ page, panel, server }) => {
    await server.call("PUT", "scenes/Doors");
    for (const [route, name, removal] of ENTRIES) {
      await panel.open(route);
      await panel.expand(name);
      await panel.press(removal);
      await expect(page.getByText(/also removes (1 fixture and )?1 trigger/)).toBeVisible();
    }
    await panel.save();
    expect(await fixturesOf(server)).toEqual([]);
    expect(await commandsOf(server)).toMatchObject([{ scene: "Doors" }]);

    await panel.follow("Live");
    await panel.press("Delete Doors");
    await expect(panel.dialog).toContainText("also removes 1 trigger");
    await panel.press("Delete");
    await expect.poll(() => commandsOf(server)).toEqual([]);
  });

  test("Inputs says what reads each universe", async ({ page, panel, desk }) => {
    const readers = page.getByRole("list", { name: "Read by" }).getByRole("listitem");
    desk.send(12, [0, 0, 77]);
    await panel.open("inputs");
    await page.getByRole("radio", { name: "Universe 2," }).click();
    await expect(readers).toHaveText(["1–24 Pixels of “wall”"]);
    await page.getByRole("radio", { name: "Universe 9," }).check();
    await expect(readers).toHaveText([
      "1 Trigger: Dim zone “wall” to 50%",
      "11–23 Fixture “wall”",
      "31–43 Fixture “bar”",
    ]);
    await page.getByRole("radio", { name: "Universe 12," }).check();
    await expect(readers).toHaveText(["7 Trigger: Identify chip “bar”"]);
    await expect(page.locator("[data-channel='3']")).toHaveText("77");
  });
});
