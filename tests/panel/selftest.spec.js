import { readFile } from "node:fs/promises";
import { alterStatus, expect, test } from "./support/fixtures.js";

const ROUTE = "**/api/v1/selftest";
const HTML = '<img src=x onerror="alert(1)"><b>bold</b>';

const progressOn = (page) => page.getByRole("status", { name: "Self-test progress" });

test("the plain test reports on each chip and bus, and as a file", async ({ page, panel }) => {
  await panel.open("buses");
  const answer = page.waitForResponse(ROUTE);
  await panel.press("Run the self-test");
  const response = await answer;
  expect(response.request().postDataJSON()).toEqual({ visible: false });

  await expect(panel.card("Self-test")).toContainText("Every chip has passed.");
  await expect(progressOn(page)).toBeHidden();
  await expect(panel.item("Result of chip roof")).toContainText(/Passed.*ID 0x.* 0 bit errors/);
  await expect(panel.item("Result of bus main")).toContainText("Measured clock");
  const keys = panel.item("Result of chip keys");
  await expect(keys.locator("dd").first()).toBeHidden();
  await keys.getByText("Registers").click();
  await expect(keys.locator("dd").first()).toBeVisible();

  const download = page.waitForEvent("download");
  await panel.press("Download the report");
  const saved = await readFile(await (await download).path(), "utf8");
  expect(JSON.parse(saved)).toEqual(await response.json());
});

test("the test with pictures says what to look for, and what to do", async ({ page, panel }) => {
  await panel.open("buses");
  const answer = page.waitForResponse(ROUTE);
  await panel.press("Run with pictures");
  await answer;
  const check = panel.item("Result of chip keys").getByRole("group", { name: "The order" });
  await expect(check).toContainText(
    /Judge by eye.*One LED lights at a time.*Otherwise.*“LED wiring”/,
  );
  await expect(panel.item("Result of chip roof")).toContainText("Holds");
});

test("a failure comes with its cause and advice, all as text", async ({ page, panel, server }) => {
  const report = await server.call("POST", "selftest");
  report.passed = false;
  Object.assign(report.chips[0], {
    passed: false,
    id: 0,
    bit_errors: 1200,
    ones_read_as_zero: 1200,
    failed_transfers: 2,
    likely_cause: `weak pull-ups ${HTML}`,
    warning: `an odd ID ${HTML}`,
    registers: { [HTML]: 1 },
    visible: [{ inferred: HTML, look_for: HTML, otherwise: HTML, holds: false }],
  });
  Object.assign(report.buses[0], {
    adapter: HTML,
    measured_hz: null,
    call_overhead_us: 85,
    stretch_us: 2.5,
    advice: [
      { setting: "max_write = 32", reason: "longer writes were refused" },
      { setting: null, reason: HTML },
    ],
  });
  await page.route(ROUTE, (route) => route.fulfill({ json: report }));
  await panel.open("buses");
  await panel.press("Run the self-test");

  await expect(panel.card("Self-test")).toContainText("1 of 3 chips failed.");
  const [chip, bus] = [panel.item("Result of chip roof"), panel.item("Result of bus main")];
  await expect(chip).toContainText(/Failed.*ID 0x00 · 1,200 bit errors.*2 failed transfers/);
  await expect(chip).toContainText(`Likely cause: weak pull-ups ${HTML}`);
  await expect(chip).toContainText(`An odd ID ${HTML}`);
  await expect(chip).toContainText("Does not hold");
  await expect(bus.locator("dd")).toContainText(["Unknown", "85 µs", "2.5 µs", "fps", "%"]);
  await expect(bus).toContainText("Set “Longest message” to 32: longer writes were refused.");
  await expect(page.locator("main img, main b")).toHaveCount(0);
});

test("another client's test is followed, in sight", async ({ page, panel, server }) => {
  let [selftest, changes] = [{ chip: "", number: 0, chips: 0, look_for: null }, 0];
  await alterStatus(page, (status) => Object.assign(status, { selftest }));
  const advance = (next) => {
    selftest = next;
    // An idle server sends no status.
    return server.call("PUT", `scenes/change-${++changes}`);
  };
  await page.setViewportSize({ width: 375, height: 600 });
  await panel.open("buses");
  await expect(progressOn(page)).toHaveText("Starting the self-test…");
  await expect(panel.button("Run the self-test")).toBeDisabled();
  await expect(panel.button("Run with pictures")).toBeDisabled();

  await advance({ chip: "bar", number: 2, chips: 3, look_for: `a steady green ${HTML}` });
  await expect(progressOn(page)).toContainText("“bar”, chip 2 of 3");
  await expect(page.getByText(`Look for: A steady green ${HTML}`)).toBeInViewport({ ratio: 1 });

  await advance(null);
  await expect(progressOn(page)).toBeHidden();
  await expect(panel.button("Run the self-test")).toBeEnabled();
});

test("the test outlasts every timeout, and a visit to another view", async ({ page, panel }) => {
  await page.addInitScript(() => {
    let timeouts = new AbortController();
    AbortSignal.timeout = () => timeouts.signal;
    window.expireTimeouts = () => {
      timeouts.abort();
      timeouts = new AbortController();
    };
  });
  let hold;
  const held = new Promise((resolve) => {
    hold = resolve;
  });
  await page.route(ROUTE, hold);
  await panel.open("buses");
  await panel.press("Run the self-test");
  const route = await held;
  await expect(progressOn(page)).toBeVisible();
  await page.evaluate(() => window.expireTimeouts());
  await panel.follow("Inputs");
  await route.continue();
  await panel.follow("Buses");
  await expect(panel.card("Self-test")).toContainText("Every chip has passed.");
});

test("a refused or broken test says so, and can be run again", async ({
  page,
  panel,
  tolerate,
}) => {
  tolerate(/status of 409|ERR_FAILED/);
  const json = { status: 409, detail: "a self-test is already running" };
  await page.route(ROUTE, (route) => route.fulfill({ status: 409, json }), { times: 1 });
  await panel.open("buses");
  await panel.press("Run the self-test");
  await expect(panel.card("Self-test")).toContainText("a self-test is already running");

  await page.route(ROUTE, (route) => route.abort(), { times: 1 });
  await panel.press("Run the self-test");
  await expect(panel.card("Self-test")).toContainText("no report: the server does not answer");

  await panel.press("Run the self-test");
  await expect(panel.card("Self-test")).toContainText("Every chip has passed.");
  await expect(panel.card("Self-test").getByRole("alert")).toBeHidden();
});
