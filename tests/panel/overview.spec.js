import { alterStatus, expect, test, ZONES } from "./support/fixtures.js";
import { LARGE, LARGE_IN_ZONES, STRIPS } from "./support/large.js";

const DESKTOP = { width: 1366, height: 768 };
const PHONE = { width: 390, height: 844 };

test.use({ viewport: DESKTOP });

/** Drags from the middle of one cell to that of another. Each is a column and a row. */
async function drag(panel, name, from, to) {
  const canvas = panel.fixture(name).locator("canvas");
  const { x, y, width, height } = await canvas.boundingBox();
  const [columns, rows] = await canvas.evaluate((one) => [one.width, one.height]);
  const at = ([column, row]) => [
    x + ((column + 0.5) * width) / columns,
    y + ((row + 0.5) * height) / rows,
  ];
  const { mouse } = panel.page;
  await mouse.move(...at(from));
  await mouse.down();
  await mouse.move(...at(to), { steps: 4 });
  await mouse.up();
  return columns;
}

/** Counted from 1. */
const litPixels = async (server, chip) =>
  (await server.pixels(chip)).flatMap((pixel, index) => (pixel.some(Boolean) ? index + 1 : []));

const run = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

for (const [title, installation, names] of [
  ["25 chips", LARGE, STRIPS],
  ["25 chips in zones", LARGE_IN_ZONES, ["wall", "ceiling", "bar", "door", "strip-24", "strip-25"]],
]) {
  test.describe(title, () => {
    test.use({ installation });

    for (const viewport of [DESKTOP, PHONE]) {
      test(`are on one screen of ${viewport.width} px`, async ({ page, panel }) => {
        await page.setViewportSize(viewport);
        await panel.open();
        await expect(panel.card("Stage").locator("canvas")).toHaveCount(names.length);
        for (const name of names) {
          await expect(panel.fixture(name).locator("canvas")).toBeInViewport({ ratio: 0.99 });
        }
        await expect(panel.card("Stage").getByRole("img", { name: /: well$/ })).toHaveCount(25);
      });
    }
  });
}

test.describe("at full size", () => {
  test.use({ installation: LARGE_IN_ZONES });

  test("the overview leaves room for warnings", async ({ page, panel }) => {
    await alterStatus(page, ({ warnings }) => warnings.push("one", "two"));
    await panel.open();
    await expect(page.getByText("Two.")).toBeVisible();
    await expect(panel.card("Stage")).toBeInViewport({ ratio: 0.99 });
  });

  test("each chip's health is shown on its zone", async ({ page, panel }) => {
    await alterStatus(page, ({ chips }) => {
      chips[2].online = false;
      chips[13].limited = true;
      chips[24].errors = 3;
    });
    await panel.open();
    const mark = (tile, name) => panel.fixture(tile).getByRole("img", { name });
    await expect(mark("wall", "strip-3: offline")).toBeVisible();
    await expect(panel.fixture("wall")).toContainText("strip-3 offline");
    await expect(mark("ceiling", "strip-14: limited")).toBeVisible();
    await expect(mark("strip-25", "strip-25: with warnings")).toBeVisible();
    await expect(panel.card("Stage")).toContainText("22 well");
  });

  test("a drag along a line picks a run, even backwards", async ({ panel, server }) => {
    await panel.open();
    const columns = await drag(panel, "strip-24", [9, 3], [4, 1]);
    const [first, last] = [columns + 5, 3 * columns + 10];
    await expect(panel.field("From pixel")).toHaveValue(String(first));
    await panel.press("Red");
    await expect.poll(() => litPixels(server, "strip-24")).toEqual(run(first, last));
  });

  test("a drag over a grid picks a rectangle, which can be released", async ({ panel, server }) => {
    await panel.open();
    await drag(panel, "bar", [10, 0], [19, 1]);
    await expect(panel.card("Manual control")).toContainText("20 pixels picked");
    await panel.press("Red");
    // The second row runs backwards.
    await expect
      .poll(() => litPixels(server, "strip-19"))
      .toEqual([...run(11, 20), ...run(221, 230)]);
    await panel.press("Release");
    await expect.poll(() => litPixels(server, "strip-19")).toEqual([]);

    await panel.fixture("bar").press("Enter");
    await expect(panel.card("Manual control")).toContainText("On all chips");
  });
});

test.describe("a small installation", () => {
  test.use({ installation: ZONES });

  test("starts in detail, and its overview keeps the pixels of no zone", async ({ panel }) => {
    await panel.open();
    await expect(panel.fixture("upper")).toBeVisible();
    await drag(panel, "lower", [1, 0], [6, 0]);
    await expect(panel.field("To pixel")).toHaveValue("7");

    await panel.press("Overview");
    await expect(panel.fixture("upper")).toBeHidden();
    await panel.press("Green");
    await panel.expectLit("lower", ["-", "G", "G"]);
  });
});
