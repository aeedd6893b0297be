import { expect, test } from "./support/fixtures.js";
import { LARGE } from "./support/large.js";

test.use({ installation: LARGE });

test("an overlap is warned of before and after it is saved", async ({ page, panel, server }) => {
  const overlap = /^(?=.*overlap)(?=.*strip-1\b)(?=.*strip-2\b)/i;
  await panel.open("setup/patch");
  await panel.field("Universe of patch 2").fill("5");
  await panel.follow("Chips");
  await panel.card("Unsaved changes").getByRole("link", { name: overlap }).click();
  await expect(panel.card("Warnings")).toBeFocused();

  await panel.save();
  await expect(page.getByText("Applied, with a warning")).toContainText(overlap);
  expect((await server.get("patch"))[1].universe).toBe(5);
  await page.reload();
  await expect(panel.card("Warnings")).toContainText(overlap);

  await panel.press("Patch all chips");
  await expect(panel.card("Warnings")).toBeHidden();
});

test("many overlaps are one notice, which leads to the patch", async ({ page, panel, server }) => {
  const config = await server.get("config");
  for (const [index, patch] of config.patch.entries()) patch.universe = 1 + 5 * index;
  await server.call("PUT", "config", config);
  const first = page.getByText("“strip-1” and the patch of chip “strip-2” overlap");
  await panel.open("buses");
  await expect(page.locator(".notice", { hasText: "overlap" })).toHaveCount(1);
  await expect(first).toContainText("Others overlap too.");
  await page.getByRole("link", { name: "Open the patch" }).click();
  await expect(panel.card("Warnings")).toContainText(/\d+ more warnings/);
  await expect(first).toHaveCount(1);
});

test("a mirror from the same first channel brings no warning", async ({ panel }) => {
  await panel.open("setup/patch");
  await panel.field("Universe of patch 2").fill("5");
  await expect(panel.card("Warnings")).toBeVisible();
  await panel.field("Universe of patch 2").fill("1");
  await expect(panel.card("Warnings")).toBeHidden();
});

test("fixtures that overlap are warned of by name", async ({ page, panel, server }) => {
  const fixture = [
    { chip: "strip-1", universe: 300 },
    { chip: "strip-2", universe: 300, channel: 5 },
  ];
  await server.call("PUT", "config", { ...(await server.get("config")), fixture });
  await panel.open("buses");
  await page.getByRole("link", { name: "Open the fixtures" }).click();
  await expect(panel.card("Warnings")).toContainText(/strip-1.*strip-2.*overlap/);
});

test("the automatic patch keeps every setting but the address", async ({ panel, server }) => {
  const config = await server.get("config");
  config.chip[2].color_order = "GRBW";
  config.patch.splice(
    0,
    3,
    { chip: "strip-1", universe: 300, zigzag: 40, reverse: true, depth: 16, group: 2 },
    { chip: "strip-2", universe: 320, channel: 7, first_pixel: 101, pixels: 50, reverse: true },
    { chip: "strip-2", universe: 330, pixels: 100, channels_per_universe: 300 },
    { chip: "strip-3", universe: 340, derive_white: true },
  );
  await server.call("PUT", "config", config);
  await panel.open("setup/patch");
  await panel.press("Patch all chips");
  await panel.save();
  expect((await server.get("config")).patch.slice(0, 6)).toMatchObject([
    { chip: "strip-1", universe: 1, zigzag: 40, reverse: true, depth: 16, group: 2 },
    { chip: "strip-2", universe: 9, pixels: 100, channels_per_universe: 300 },
    { chip: "strip-2", universe: 10, channel: 1, first_pixel: 101, pixels: 50, reverse: true },
    { chip: "strip-2", universe: 11, first_pixel: 151, reverse: false },
    { chip: "strip-3", universe: 18, derive_white: true },
    { chip: "strip-4", universe: 24 },
  ]);
});

test("the automatic patch fills 512 channels, or 510", async ({ panel, server }) => {
  const config = await server.get("config");
  // Two universes of 512 hold these, but not two of 510.
  config.chip[0].pixels = 341;
  await server.call("PUT", "config", config);
  await panel.open("setup/patch");
  for (const [label, channels_per_universe, universe] of [
    ["512: pixels may straddle", 512, 3],
    ["510: whole pixels", 510, 4],
  ]) {
    await panel.field("Universe size").selectOption({ label });
    await panel.press("Patch all chips");
    await panel.save();
    expect((await server.get("patch"))[1]).toMatchObject({ channels_per_universe, universe });
  }
});

test("a first universe that is none patches nothing", async ({ panel }) => {
  await panel.open("setup/patch");
  await panel.field("First universe").fill("two");
  await expect(panel.field("First universe")).toHaveAccessibleDescription(/whole number/);
  await expect(panel.button("Patch all chips")).toBeDisabled();
});
