import { expect, test } from "./support/fixtures.js";

const keysOf = async (server) => (await server.get("config")).chip[2];
const led = (panel, name) => panel.page.getByRole("button", { name: new RegExp(`^${name}\\b`) });

async function openKeys(panel) {
  await panel.open("setup/chips");
  await panel.expand("keys");
}

test("a matrix's order and its dark LEDs are clicked in a grid", async ({ panel, server }) => {
  await openKeys(panel);
  await expect(led(panel, "SW2 CS1")).toHaveText("5");
  for (const name of ["SW3 CS4", "SW1 CS1", "SW2 CS1", "SW1 CS2", "SW1 CS1"]) {
    await led(panel, name).click();
  }
  await expect(led(panel, "SW2 CS1")).toHaveText("2");
  await panel.press("Switch off");
  await led(panel, "SW1 CS2").click();
  await panel.save();
  const { map, leds_off } = await keysOf(server);
  expect(JSON.stringify([map, leds_off])).toBe("[[[3,4],[2,1],[1,2]],[[1,2]]]");

  await panel.press("Switch all on");
  await panel.press("Put in order");
  await panel.press("Use the usual order");
  await panel.save();
  expect(await server.configText()).not.toMatch(/map|leds_off/);
});

test("the grid reads LEDs that are written as tables, and shows faults", async ({
  panel,
  server,
  tolerate,
}) => {
  tolerate(/status of 422/);
  const config = await server.get("config");
  const map = [1, 2, 3].map((cs) => ({ sw: 2, cs }));
  Object.assign(config.chip[2], { color_order: "BGR", map });
  await server.call("PUT", "config", config);
  await openKeys(panel);
  await expect(led(panel, "SW2 CS1")).toHaveText("1B");
  await led(panel, "SW1 CS1").click();
  await expect(panel.page.getByRole("group", { name: "LED wiring" })).toContainText(
    "4 LEDs do not make whole BGR pixels",
  );
});

/** The simulated chip's LEDs that are lit, like `1,2`. */
async function litLeds(server) {
  const { leds } = (await server.get("status")).chips[2].matrix;
  const levels = (await server.pixels("keys")).flat();
  return leds.filter((_, place) => levels[place] > 0).map(({ sw, cs }) => `${sw},${cs}`);
}

/** Answers as someone would who sees each LED at `placeOf` it, or not at all. */
async function answerAll({ panel, server }, placeOf) {
  await panel.press("Light the first LED");
  for (const sw of [1, 2, 3]) {
    for (const cs of [1, 2, 3, 4]) {
      await expect.poll(() => litLeds(server)).toEqual([`${sw},${cs}`]);
      await panel.press(placeOf(sw, cs) ?? "None is lit");
    }
  }
  await expect.poll(() => litLeds(server)).toEqual([]);
  await panel.press("Use this wiring");
  await panel.save();
}

test("the wizard finds a turned board with a dead LED", async ({ panel, server }) => {
  await openKeys(panel);
  await panel.press("Find the wiring");
  await panel.field("Pixels across").selectOption({ label: "3" });
  await panel.field("Pixels down").selectOption({ label: "4" });
  await answerAll({ panel, server }, (sw, cs) =>
    sw === 2 && cs === 2 ? null : `Row ${cs}, column ${4 - sw}`,
  );
  expect(await keysOf(server)).toMatchObject({
    map: [1, 2, 3, 4].flatMap((cs) => [3, 2, 1].map((sw) => [sw, cs])),
    leds_off: [[2, 2]],
  });
});

test("the wizard finds each pixel's colours", async ({ panel, server }) => {
  const config = await server.get("config");
  config.chip[2].color_order = "GRB";
  await server.call("PUT", "config", config);
  await openKeys(panel);
  await panel.press("Find the wiring");
  await answerAll(
    { panel, server },
    (sw, cs) => `Row 1, column ${5 - cs}, ${["blue", "red", "green"][sw - 1]}`,
  );
  const { leds } = (await server.get("status")).chips[2].matrix;
  expect(leds).toEqual([4, 3, 2, 1].flatMap((cs) => [2, 3, 1].map((sw) => ({ sw, cs }))));
});

test("the wizard goes back, and leaves nothing lit or changed when it is closed", async ({
  page,
  panel,
  server,
}) => {
  await openKeys(panel);
  await panel.press("Find the wiring");
  await panel.press("Light the first LED");
  await panel.press("Row 2, column 2");
  await expect(panel.button("Row 2, column 2")).toBeDisabled();
  await expect.poll(() => litLeds(server)).toEqual(["1,2"]);
  await panel.press("Back");
  await expect.poll(() => litLeds(server)).toEqual(["1,1"]);

  const ended = page.waitForRequest((request) => request.postDataJSON()?.seconds === 0);
  await page.keyboard.press("Escape");
  await ended;
  await expect.poll(() => litLeds(server)).toEqual([]);
  await expect(panel.card("Unsaved changes")).toBeHidden();
});

test("each line's current is scaled in a field of its own", async ({ page, panel, server }) => {
  const config = await server.get("config");
  config.chip.push({ name: "sign", bus: "main", model: "is31fl3756" });
  await server.call("PUT", "config", config);
  await panel.open("setup/chips");
  await panel.expand("sign");
  await page.getByText("Advanced").click();
  await panel.field("CS2").fill("0,5");
  await panel.save();
  expect((await server.get("config")).chip[3].scaling).toEqual([1, 0.5, ...Array(10).fill(1)]);
});
