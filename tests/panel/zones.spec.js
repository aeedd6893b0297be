import { expect, test, ZONES } from "./support/fixtures.js";

test.use({ installation: ZONES });

const [RED, GREEN, BLUE, DARK] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [0, 0, 0],
];

test("a zone is drawn in its shape, which follows the config", async ({ panel, desk, server }) => {
  desk.send(2, [RED, DARK, DARK, GREEN, BLUE, RED, DARK, DARK].flat());
  await panel.open();
  await panel.expectLit("wall", ["R", "-", "-", "G", "B", "R", "-", "-"]);
  await expect(panel.fixture("wall")).toContainText("4 × 2");

  const config = await server.get("config");
  config.zone[0].grid.start = "bottom-right";
  await server.call("PUT", "config", config);
  await panel.expectLit("upper", ["-", "-", "R", "B"]);
  await panel.expectLit("wall", ["R", "-", "-", "G", "B", "R", "-", "-"]);
});

test("a zone is taken, dimmed, identified and given back", async ({ page, panel, server }) => {
  const zone = () => server.get("zones/wall");
  await panel.open();
  await panel.fixture("wall").click();
  await panel.press("Blue");
  await panel.expectLit("lower", ["-", "-", "B", "B", "B", "B", "-"]);
  await panel.expectLit("edge", ["-"]);

  await panel.field("To pixel").fill("5");
  await panel.press("Red");
  await panel.expectLit("lower", ["-", "-", "B", "B", "B", "R", "-"]);
  await panel.field("To pixel").clear();

  await page.getByRole("slider", { name: "Dimmer" }).press("Home");
  await expect.poll(() => server.pixels("upper")).toEqual(Array(4).fill(DARK));
  await expect(panel.fixture("wall")).toContainText("Dimmer 0%");

  await panel.press("Identify");
  await expect.poll(zone).toMatchObject({ identifying: true, brightness: 0 });
  await panel.press("Release");
  await expect.poll(zone).toMatchObject({ control: "nobody" });

  await panel.follow("Inputs");
  await expect(page.getByText("its dimmer is at zero")).toBeVisible();
  await panel.press("Set the dimmer to full");
  await expect.poll(zone).toMatchObject({ brightness: 1 });
});

test("a zone and a chip of one name are told apart", async ({ panel, server }) => {
  const config = await server.get("config");
  config.zone[1].name = "upper";
  await server.call("PUT", "config", config);
  await panel.open();
  await panel.fixture("upper").first().click();
  await panel.press("Green");
  await panel.expectLit("bar", ["G"]);
  expect((await server.pixels("upper"))[0]).toEqual(DARK);
});

test("a zone is made of parts and a grid", async ({ page, panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/zones");
  await panel.press("Add a zone");
  await panel.field("Name").fill("rest");
  await panel.press("Add a part");
  await panel.item("Part 2").getByLabel("Reverse").check();
  await panel.press("Move part 2 up");
  await panel.field("Shape").selectOption("A grid");
  await expect(page.getByRole("figure")).toContainText(
    "3 × 2 · 6 pixels · starts in column 1, row 1",
  );
  await panel.field("First pixel at").selectOption("Bottom right");
  await expect(page.getByRole("figure")).toContainText("starts in column 3, row 2");

  await panel.field("Width").fill("4");
  await page.getByRole("link", { name: "Zone rest: 4 × 2 are 8 pixels" }).click();
  await expect(panel.item("rest").getByText("the zone's parts have 6")).toBeFocused();
  await panel.field("Width").fill("3");
  await panel.field("Several panels").check();
  await panel.field("Panels across").fill("2");
  await expect(panel.field("Panels across")).toHaveAccessibleDescription(/2 equal panels/);
  await panel.field("Panels across").fill("3");
  await expect(panel.button("Save to test the corners")).toBeDisabled();
  await panel.save();

  expect((await server.get("zones/rest")).parts).toEqual([
    { chip: "lower", first_pixel: 7, pixels: 4, reverse: true },
    { chip: "lower", first_pixel: 1, pixels: 2, reverse: false },
  ]);
  expect((await server.get("zones/rest/places")).places.slice(0, 3)).toEqual([
    [0, 1],
    [0, 0],
    [1, 1],
  ]);
  await expect(panel.button("Test the corners")).toBeEnabled();
});

test("the corners are tested, and the zone is given back", async ({ page, panel, server }) => {
  await panel.open("setup/zones");
  await panel.expand("wall");
  await panel.press("Test the corners");
  await expect(panel.dialog).toContainText("the top left corner is white");
  await expect.poll(async () => (await server.pixels("upper"))[0]).toEqual([255, 255, 255]);
  await page.keyboard.press("Escape");
  await expect.poll(() => server.get("zones/wall")).toMatchObject({ control: "nobody" });
});

test("new names follow into zones, supplies and patches", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/chips");
  await panel.expand("lower");
  await panel.field("Name").clear();
  await panel.field("Name").pressSequentially("upper 2");
  await panel.follow("Zones");
  await panel.expand("wall");
  await panel.field("Name").clear();
  await panel.field("Name").pressSequentially("edge 2");
  await panel.save();
  expect(await server.get("config")).toMatchObject({
    zone: [{ name: "edge 2", parts: [{ chip: "upper" }, { chip: "upper 2" }] }, { name: "edge" }],
    supply: [{ chips: ["upper", "upper 2"] }],
    patch: [{ zone: "edge 2" }],
  });
});

test("removals follow into zones, supplies and patches", async ({ page, panel, server }) => {
  await panel.open("setup/chips");
  for (const chip of ["bar", "lower"]) {
    await panel.expand(chip);
    await panel.press("Remove chip");
  }
  await expect(page.getByText("is now a line")).toBeVisible();
  await panel.save();
  expect(await server.get("status")).toMatchObject({
    zones: [{ name: "wall", kind: "line", pixels: 4 }],
    supplies: [{ chips: ["upper"] }],
  });

  await panel.follow("Zones");
  await panel.expand("wall");
  await panel.press("Remove zone");
  await panel.save();
  expect(await server.get("patch")).toEqual([]);
});

test("the automatic patch goes around a zone's pixels and universe", async ({ panel, server }) => {
  await panel.open("setup/patch");
  await expect(panel.card("Patches")).toContainText("No console can reach bar.");
  await panel.press("Patch all chips");
  await panel.save();
  expect(await server.get("patch")).toMatchObject([
    { chip: "lower", first_pixel: 1, last_pixel: 2, universe: 1 },
    { chip: "lower", first_pixel: 7, last_pixel: 10, universe: 3 },
    { chip: "bar", universe: 4 },
    { zone: "wall", universe: 2 },
  ]);
  await expect(panel.card("Patch sheet").getByRole("rowheader").last()).toHaveText("wallZone");
});

test("a zone's patch takes its pixels from the chips' patches", async ({ panel, server }) => {
  const patch = [{ chip: "upper" }, { chip: "lower", universe: 5 }];
  await server.call("PUT", "config", { ...(await server.get("config")), patch });
  await panel.open("setup/zones");
  await panel.expand("wall");
  await panel.press("Patch this zone");
  await panel.save();
  expect(await server.get("patch")).toMatchObject([
    { chip: "lower", first_pixel: 1, last_pixel: 2, universe: 5 },
    { zone: "wall", universe: 6 },
    { chip: "lower", first_pixel: 7, last_pixel: 10, universe: 7 },
  ]);
});

test("a zone is patched by hand, with white derived", async ({ panel, desk, server }) => {
  await panel.open("setup/patch");
  await panel.press("Add by hand");
  await panel.field("Chip or zone").selectOption("Zone edge");
  await panel.field("Derive white").check();
  await panel.save();
  desk.send(3, [255, 200, 200]);
  await expect.poll(async () => (await server.pixels("bar"))[0]).toEqual([55, 0, 0, 200]);
});

test("the wizard takes white away from a chip that a zone's patch needs it of", async ({
  panel,
  server,
}) => {
  const config = await server.get("config");
  Object.assign(config.chip[2], {
    pixels: undefined,
    color_gamma: [2, 2, 2, 1],
    white_balance: [1, 0.5, 1, 1],
  });
  config.patch.push({ zone: "edge", universe: 10, derive_white: true });
  await server.call("PUT", "config", config);
  const { pixels } = await server.get("zones/edge");
  await panel.open("setup/chips");
  await panel.expand("bar");
  await panel.press("Find the colour order");
  await panel.press("Several colours");
  await panel.press("Save as RGB and go on");
  await expect
    .poll(async () => (await server.get("config")).chip[2])
    .toMatchObject({
      color_order: "GRB",
      pixels,
      color_gamma: [2, 2, 2],
      white_balance: [1, 0.5, 1],
    });
});
