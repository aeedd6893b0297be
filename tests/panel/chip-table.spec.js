import { expect, test } from "./support/fixtures.js";
import { LARGE_IN_ZONES, STRIPS } from "./support/large.js";

const chipsOf = async (server) => (await server.get("config")).chip;

test.describe("on a bare board with 25 chips", () => {
  test.use({
    installation: `
      [[bus]]
      name = "main"
      device = "sim"
      sim_chips = [${STRIPS.map((_, index) => `{ model = "is3752", address = ${18 + index} }`)}]`,
  });

  test("ten clicks lead from a scan to patched, lit chips", async ({
    page,
    panel,
    desk,
    server,
  }) => {
    const type = async (label, text) => {
      await panel.field(label).click();
      await page.keyboard.type(text);
    };
    const names = STRIPS.map((_, index) => `roof-${String(index + 1).padStart(2, "0")}`);
    const firstPixels = () =>
      Promise.all(names.map(async (name) => (await server.pixels(name))[0]));
    await panel.open("setup");
    await page.evaluate(() => {
      window.clicks = 0;
      addEventListener("pointerdown", () => window.clicks++, true);
    });

    await panel.press("Scan");
    await panel.press("Add all 25");
    await page.getByRole("link", { name: "Next" }).click();
    await type("Numbered names", "roof-01");
    await type("Pixels each", "1,000");
    await type("Budget each (mA)", "20000");
    await panel.save();
    await panel.press("Light all");
    await expect.poll(firstPixels).toEqual(names.map(() => [255, 255, 255]));
    await panel.press("Done");
    expect(await page.evaluate(() => window.clicks)).toBeLessThanOrEqual(10);

    expect(await chipsOf(server)).toMatchObject(
      names.map((name) => ({ name, pixels: 1000, max_milliamps: 20000 })),
    );
    // The first light is over, so a console reaches each chip on universes of its own.
    const patch = await server.get("patch");
    for (const [index, { universe }] of patch.entries()) desk.send(universe, [0, 100 + index, 0]);
    await expect.poll(firstPixels).toEqual(names.map((_, index) => [0, 100 + index, 0]));
  });
});

test.describe("with 25 chips in zones", () => {
  test.use({ installation: LARGE_IN_ZONES });

  test("a ticked range is edited together, and the rest is left", async ({ panel, server }) => {
    await panel.open("setup/chips");
    await expect(panel.field("Pixels each")).toBeDisabled();
    await panel.field("Tick chip 13").click();
    await panel.field("Tick chip 15").click({ modifiers: ["Shift"] });
    await expect(panel.card("Ticked chips")).toContainText("3 of 25");
    await panel.field("Colour order of each").selectOption("BRG");
    await panel.field("Gamma of each").fill("2,2");
    // On its way, the name is that of other chips. The numbers pass over 16 to 25.
    await panel.field("Numbered names").pressSequentially("strip-15");
    await panel.save();

    const { chip, patch, zone } = await server.get("config");
    const names = ["strip-15", "strip-26", "strip-27"];
    expect(chip.filter(({ gamma }) => gamma === 2.2)).toMatchObject(
      names.map((name) => ({ name, color_order: "BRG" })),
    );
    expect(patch.map((one) => one.chip)).toEqual(STRIPS.toSpliced(12, 3, ...names));
    expect(zone[1].parts.slice(0, 3).map((part) => part.chip)).toEqual(names);

    await panel.field("Tick chip 1").click();
    await expect(panel.field("Gamma of each")).toHaveAttribute("placeholder", "Mixed");
  });

  test("a cell fills down, to the ticked chips if there are any", async ({ panel, server }) => {
    await panel.open("setup/chips");
    await panel.field("Name of chip 23").fill("Door 8 left");
    await panel.press("Fill down");
    await panel.field("Tick chip 4").click();
    await panel.field("Current budget (mA) of chip 1").press("Enter");
    await panel
      .field("Current budget (mA) of chip 2")
      .and(panel.page.locator(":focus"))
      .fill("9000");
    await panel.page.keyboard.press("Control+d");
    await panel.save();

    const chips = await chipsOf(server);
    expect(chips.slice(21).map(({ name }) => name)).toEqual([
      "strip-22",
      "Door 8 left",
      "Door 9 left",
      "Door 10 left",
    ]);
    const lowered = chips.filter((chip) => chip.max_milliamps === 9000);
    expect(lowered.map(({ name }) => name)).toEqual(["strip-2", "strip-4"]);
  });

  test("ticked chips are removed with their patches", async ({ panel, server }) => {
    await panel.open("setup/chips");
    await panel.field("Tick chip 24").click();
    await panel.field("Tick chip 25").click();
    await panel.press("Remove ticked");
    await expect(panel.button("Remove ticked")).toBeDisabled();
    await panel.save();
    expect((await server.get("patch")).map(({ chip }) => chip)).toEqual(STRIPS.slice(0, 23));
  });
});

test("filling down passes over a matrix", async ({ panel, server }) => {
  await panel.open("setup/chips");
  await panel.field("Pixels of chip 1").press("Control+d");
  await panel.save();
  expect((await server.get("status")).chips.map(({ pixels }) => pixels)).toEqual([20, 20, 12]);
});

test("two chips that swap names keep their patches", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/chips");
  await panel.field("Name of chip 1").fill("keys");
  await expect(panel.card("Chips")).toContainText("Another chip is named “keys” too");
  await panel.field("Name of chip 3").fill("roof");
  await panel.save();
  expect(await server.get("patch")).toMatchObject([
    { chip: "keys", universe: 1, last_pixel: 20 },
    { chip: "roof", universe: 2, last_pixel: 12 },
  ]);
});
