import { expect, test, ZONES } from "./support/fixtures.js";

test.use({ installation: ZONES });

const picture = (panel, effect) =>
  panel
    .effect(effect)
    .locator("canvas")
    .evaluate((canvas) => canvas.toDataURL());

const isDrawn = (panel, effect) =>
  panel
    .effect(effect)
    .locator("canvas")
    .evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[3] > 0);

test("the server's effects are offered, and run on a zone", async ({ page, panel, server }) => {
  await panel.open();
  const tiles = page.getByRole("group", { name: "Effects" }).locator("canvas");
  await expect(tiles).toHaveCount((await server.get("effects")).length);

  await panel.fixture("wall").click();
  await panel.effect("Plasma").click();
  await expect(panel.fixture("wall")).toContainText("Plasma");
  await expect(panel.fixture("upper")).toContainText("Plasma");
  expect(await server.get("zones")).toMatchObject([{ pattern: "plasma" }, { control: "nobody" }]);
});

test("an effect takes a palette, a size, a direction and a text", async ({
  page,
  panel,
  server,
}) => {
  const accepted = (settings) =>
    page.waitForResponse((response) => {
      const sent = response.request().postDataJSON() ?? {};
      return response.ok() && Object.entries(settings).every(([key, value]) => sent[key] === value);
    });
  await panel.open();
  await panel.fixture("wall").click();
  await panel.effect("Gradient").click();
  await panel.press("White palette");
  const isGrey = ([red, green, blue]) => red === green && green === blue;
  const greys = async () =>
    (await server.pixels("upper")).filter((pixel) => pixel[0] && isGrey(pixel));
  await expect.poll(async () => (await greys()).length).toBeGreaterThan(2);

  await panel.press("Your own palette");
  await panel.field("Colour 1 of the palette").fill("#00ff00");
  await panel.field("Colour 2 of the palette").fill("#00ff00");
  await expect.poll(() => server.pixels("upper")).toEqual(Array(4).fill([0, 255, 0]));

  const text = accepted({ pattern: "text", text: "<Open>", size: 8, direction: "up" });
  await panel.effect("Text").click();
  await panel.field("Text to show").clear();
  await panel.field("Text to show").fill("<Open>");
  await page.getByRole("slider", { name: "Size" }).press("End");
  await panel.field("Direction").selectOption("Up");
  await text;

  await panel.effect("Fire").click();
  await expect.poll(() => server.get("zones/wall")).toMatchObject({ pattern: "fire" });
});

test("thumbnails move, and are fetched only once they can be seen", async ({ page, panel }) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await panel.open();
  await panel.effect("Rainbow").scrollIntoViewIfNeeded();
  await expect.poll(() => isDrawn(panel, "Rainbow")).toBe(true);
  const first = await picture(panel, "Rainbow");
  await expect.poll(() => picture(panel, "Rainbow")).not.toBe(first);
  expect(fetched.join()).not.toContain("fireworks/thumbnail");

  await panel.effect("Fireworks").scrollIntoViewIfNeeded();
  await expect.poll(() => isDrawn(panel, "Fireworks")).toBe(true);
});

test("thumbnails stand still for those who prefer it", async ({ page, panel }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.clock.install();
  await panel.open();
  await panel.effect("Rainbow").scrollIntoViewIfNeeded();
  await expect.poll(() => isDrawn(panel, "Rainbow")).toBe(true);
  const still = await picture(panel, "Rainbow");
  await page.clock.runFor(500);
  expect(await picture(panel, "Rainbow")).toBe(still);
});

test("a scene keeps its effects, unless it is told not to", async ({ panel, server }) => {
  await panel.open();
  await panel.effect("Comet").click();
  await expect(panel.fixture("upper")).toContainText("Comet");
  await panel.field("Scene name").fill("Moving");
  await panel.press("Capture");
  await expect(panel.button("Recall Moving")).toContainText("Comet");
  await panel.field("Keep effects running").uncheck();
  await panel.field("Scene name").fill("Still");
  await panel.press("Capture");
  await expect(panel.button("Recall Still")).toHaveText("Still");
  const { scenes } = await server.get("status");
  expect(scenes.map(({ effects = [] }) => effects)).toEqual([["comet"], []]);
});

test.describe("on a crowded wire", () => {
  const strip = (address) =>
    `[[chip]]\nname = "s${address}"\nbus = "main"\nmodel = "is3752"\naddress = ${address}`;
  test.use({
    installation: `
      [[bus]]
      name = "main"
      device = "sim"
      ${[18, 19, 20].map(strip).join("\n")}
      [[zone]]
      name = "tip"
      parts = [{ chip = "s18", pixels = 10 }]`,
  });

  test("effects that the wire cannot keep up with are marked, for the selection", async ({
    page,
    panel,
  }) => {
    await panel.open();
    await expect(panel.effect("Cycle")).toHaveAccessibleName(/fps ?, more than the wire keeps up/);
    const rated = page.waitForResponse("**/effects?zone=tip");
    await panel.fixture("tip").click();
    const { fps } = (await (await rated).json()).find(({ name }) => name === "cycle");
    const shown = async () => Number((await panel.effect("Cycle").textContent()).match(/[\d.]+/));
    await expect.poll(async () => Math.abs((await shown()) - fps)).toBeLessThan(1);
  });
});
