import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.js";

test.use({
  installation: `
    [[bus]]
    name = "main"
    device = "sim"
    sim_chips = [{ model = "is3752", address = 20 }, { model = "is3752", address = 21 }]

    [[chip]]
    name = "sign"
    bus = "main"
    model = "is31fl3756"
    color_order = "RGB"
    map = [[1, 1], [1, 2], [1, 3]]
    leds_off = [[1, 2]]`,
});

for (const [colorScheme, width] of [
  ["dark", 1280],
  ["light", 1280],
  ["light", 375],
]) {
  test.describe(`in the ${colorScheme} theme, ${width} px wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test("the setup's tables, grid and wizards fit, and axe finds nothing", async ({
      page,
      panel,
      tolerate,
    }) => {
      test.setTimeout(300_000);
      tolerate(/status of 422/);
      const expectClean = async (shown) => {
        await expect(shown).toBeVisible();
        // A colour that is still changing has no contrast to judge.
        await page.waitForFunction(
          () => !document.getAnimations().some((one) => one instanceof CSSTransition),
        );
        const { violations } = await new AxeBuilder({ page }).analyze();
        const found = violations.flatMap(({ id, nodes }) =>
          nodes.map(({ target }) => `${id} at ${target}`),
        );
        expect.soft(found, String(shown)).toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth))
          .toBeLessThanOrEqual(width);
      };
      await panel.open("setup");
      await panel.press("Scan");
      await panel.press("Add all 2");
      await expectClean(page.getByRole("link", { name: "Next" }));
      await panel.follow("Chips");
      await panel.field("Pixels each").fill("many");
      await expectClean(page.getByText("2 faults"));
      await panel.field("Pixels each").fill("300");
      await panel.save();
      await panel.press("Light ticked");
      await expectClean(panel.dialog);
      await panel.press("Done");

      await panel.expand("sign");
      await page.getByText("Advanced").click();
      await expectClean(panel.field("CS12"));
      await panel.press("Find the wiring");
      await panel.press("Light the first LED");
      await panel.press("Row 1, column 1, red");
      await expectClean(panel.button("None is lit"));
      await panel.press("Close");

      await panel.follow("Patch");
      await panel.expand("strip-21");
      await panel.field("Universe").fill("2");
      await expectClean(panel.card("Warnings"));
    });
  });
}
