import { alterStatus, expect, test, ZONES } from "./support/fixtures.js";

test.use({ installation: ZONES });

test("a bus shows its lateness and the delay that it needs", async ({ page, panel }) => {
  await alterStatus(page, ({ buses }) =>
    Object.assign(buses[0], { lateness_ms: 3.24, advised_delay_ms: 120 }),
  );
  await panel.open("buses");
  await expect(panel.card("main")).toContainText("Lateness3.2 ms");
  await expect(panel.card("main")).toContainText("Advised delay120 ms");
});

test("the advised delay is filled in and saved", async ({ page, panel, server, tolerate }) => {
  tolerate(/status of 422/);
  // The real advice moves with the wire's measurements.
  await alterStatus(page, ({ delay }) => Object.assign(delay, { advised_delay_ms: 120 }));
  await panel.open("setup/settings");
  await expect(panel.field("Delay (ms)")).toHaveAccessibleDescription(/needs 120\sms/);
  await panel.field("Delay (ms)").fill("2001");
  await expect(panel.field("Delay (ms)")).toHaveAttribute("aria-invalid", "true");
  await panel.press("Use the advised delay");
  await expect(panel.field("Delay (ms)")).toHaveValue("120");
  await panel.save();
  expect((await server.get("status")).delay.delay_ms).toBe(120);
});

test("a supply is set up, and shows when it dims", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  const budget = panel.field("Current budget (mA)");
  await panel.open("setup/chips");
  await panel.press("Add a supply");
  await panel.field("Name").fill("south");
  await panel.card("Supplies").getByLabel("lower").check();
  await budget.fill("0");
  await expect(budget).toHaveAccessibleDescription(/leaves no light/);
  await budget.fill("200");
  await panel.save();
  expect((await server.get("config")).supply).toEqual([
    { name: "north", max_milliamps: 5000, chips: ["upper"] },
    { name: "south", max_milliamps: 200, chips: ["bar", "lower"] },
  ]);

  await server.call("PUT", "manual", { color: [255] });
  await panel.open("buses");
  await expect(panel.item("Supply south")).toContainText("Dimmed to its budget");
  await expect(panel.item("lower")).toContainText("Dimmed for supply “south”");
  await expect(panel.item("Supply north")).toContainText("% loaded");
});

test("a strip's colours are corrected", async ({ page, panel, server, tolerate }) => {
  tolerate(/status of 422/);
  const balance = page.getByRole("group", { name: "White balance" });
  const gamma = page.getByRole("group", { name: "Gamma for each colour" });
  await panel.open("setup/chips");
  await panel.expand("upper");
  await page.getByText("Advanced").click();
  await panel.field("Gamma").fill("2");
  await panel.field("Skipped pixels").fill("1");
  await panel.field("Brightness").fill("0.8");
  await balance.getByLabel("Green").fill("5");
  await expect(balance.getByLabel("Green")).toHaveAttribute("aria-invalid", "true");
  await balance.getByLabel("Green").fill("0,5");
  await gamma.getByLabel("Blue").fill("2.4");
  await panel.save();
  expect((await server.get("config")).chip[0]).toMatchObject({
    skip_pixels: 1,
    brightness: 0.8,
    white_balance: [1, 0.5, 1],
    color_gamma: [2, 2, 2.4],
  });

  await server.call("PUT", "zones/wall/manual", { color: [255, 0, 0], count: 1 });
  await panel.follow("Live");
  const first = (canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0];
  await expect
    .poll(() => panel.fixture("wall").locator("canvas").evaluate(first))
    .toBeGreaterThan(200);

  await panel.open("setup/chips");
  await page.getByText("Advanced").click();
  await balance.getByLabel("Green").clear();
  await panel.save();
  expect(await server.configText()).not.toContain("white_balance");
});
