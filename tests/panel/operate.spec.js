import { alterStatus, expect, test, ZONES } from "./support/fixtures.js";
import { store } from "./support/sequence.js";

test.use({ installation: ZONES, viewport: { width: 375, height: 700 }, hasTouch: true });

test.beforeEach(async ({ server, panel }) => {
  await server.call("PUT", "manual", { color: [0, 255, 0] });
  await server.call("PUT", "scenes/Doors");
  await server.call("DELETE", "manual");
  await store(server, "carol");
  const playlist = [{ name: "Evening", items: [{ sequence: "carol" }] }];
  await server.call("PUT", "config", { ...(await server.get("config")), playlist });
  await panel.open("operate");
});

test("a scene is recalled, dimmed and blacked out", async ({ page, panel, server }) => {
  const first = async (chip) => (await server.pixels(chip))[0];
  await panel.button("Doors").tap();
  await expect.poll(() => first("upper")).toEqual([0, 255, 0]);
  await expect(panel.button("Doors")).toHaveAttribute("aria-pressed", "true");

  await page.getByRole("slider", { name: "wall" }).press("Home");
  await expect.poll(() => first("upper")).toEqual([0, 0, 0]);
  expect(await first("bar")).toEqual([0, 255, 0, 0]);

  await page.getByRole("slider", { name: "Master" }).tap();
  await panel.button("Blackout").tap();
  await expect.poll(() => server.get("master")).toEqual({ brightness: 0.5, blackout: true });
});

test("a playlist is started, uncovered and stopped", async ({ panel, server }) => {
  await panel.button("Doors").tap();
  await panel.button("Evening").tap();
  await expect(panel.card("Playlists")).toContainText("Playing · carol");
  await panel.button("Release all", panel.card("Playlists")).tap();
  await expect(panel.inControl).toContainText("Show");
  await panel.button("Stop").tap();
  await expect.poll(async () => (await server.get("player")).state).toBe("stopped");
});

test("every control is large, and fits the screen", async ({ page, panel }) => {
  await expect(panel.button("Evening")).toBeVisible();
  const controls = await page.getByRole("main").locator("button, input").all();
  expect(controls).toHaveLength(6);
  for (const control of controls) {
    const { x, width, height } = await control.boundingBox();
    expect(Math.min(width, height)).toBeGreaterThanOrEqual(56);
    expect(x + width).toBeLessThanOrEqual(375);
  }
});

test("a warning leaves Blackout where it is", async ({ page, panel }) => {
  const place = await panel.button("Blackout").boundingBox();
  await alterStatus(page, ({ warnings }) => warnings.push('sequence "carol" is short'));
  await page.reload();
  await expect(page.getByText("Sequence “carol” is short.")).toBeVisible();
  expect(await panel.button("Blackout").boundingBox()).toEqual(place);
});
