import { readFile } from "node:fs/promises";
import { expect, test } from "./support/fixtures.js";
import { loopback } from "./support/server.js";

test.describe("on a bare board", () => {
  test.use({
    installation: `
      [[bus]]
      name = "main"
      device = "sim"
      sim_chips = [{ model = "is3752", address = 20 }, { model = "is3752", address = 26 }]`,
  });

  test("a scan leads to a lit pixel", async ({ page, panel, desk, server }) => {
    await panel.open();
    await page.getByRole("link", { name: "Find your chips" }).click();
    await panel.press("Scan");
    await panel.press("Add", panel.item("Address 26"));
    await page.getByRole("link", { name: "Next" }).click();
    await panel.expand("strip-26");
    await panel.field("Name").fill("porch");
    await panel.field("Pixels").fill("30");
    await panel.save();
    expect(await server.configText()).toContain('name = "porch"');

    desk.send(1, [0, 0, 0, 0, 255, 255]);
    await panel.follow("Live");
    await panel.expectLit("porch", ["-", "GB", "-"]);
  });

  test("chips that are added together get universes of their own", async ({ panel, server }) => {
    await panel.open("setup");
    await panel.press("Scan");
    await panel.press("Add all 2");
    await panel.save();
    expect(await server.get("patch")).toMatchObject([
      { universe: 1, last_universe: 8 },
      { universe: 9, last_universe: 16 },
    ]);
  });
});

test("the simulation gives way to a real bus, with its doubtful devices", async ({
  page,
  panel,
}) => {
  await page.route("**/api/v1/adapters", (route) =>
    route.fulfill({ json: [{ device: "/dev/i2c-7" }] }),
  );
  const found = [{ address: 80, models: ["is32fl3738", "is32fl3740"], certain: false }];
  await page.route("**/api/v1/scan", (route) => route.fulfill({ json: found }));
  await panel.open("setup");
  await panel.press("Drop simulated buses");
  await expect(panel.item("main")).toBeHidden();

  const scan = page.waitForRequest("**/api/v1/scan");
  await panel.press("Add and scan");
  expect((await scan).postDataJSON()).toEqual({ device: "/dev/i2c-7", ask_id: false });
  await expect(panel.item("Address 80")).toContainText("may be another device, such as an EEPROM");
  await panel.press("Add as IS32FL3740");
  await panel.follow("Patch");
  await expect(panel.card("Patch sheet").getByRole("rowheader")).toHaveText(["matrix-80"]);
});

test("faults stand beside their fields, and keep the config from being saved", async ({
  page,
  panel,
  server,
  tolerate,
}) => {
  tolerate(/status of 422/);
  await panel.open("setup/chips");
  await panel.expand("bar");
  await panel.field("Pixels").fill("5000");
  await expect(panel.field("Pixels")).toHaveAccessibleDescription(/5000 pixels do not fit/);
  await expect(panel.field("Pixels")).toBeFocused();
  await expect(panel.button("Save and apply")).toBeDisabled();

  await panel.follow("Patch");
  await page.getByRole("link", { name: "Chip bar: 5000 pixels" }).click();
  await expect(panel.field("Pixels")).toBeFocused();
  await panel.field("Pixels").fill("50");
  await panel.save();
  expect(await server.pixels("bar")).toHaveLength(50);
  expect(await server.configText()).toContain("# The only bus.");
});

test("patches follow a chip whose new name passes through another's", async ({
  panel,
  server,
  tolerate,
}) => {
  tolerate(/status of 422/);
  await panel.open("setup/chips");
  await panel.expand("keys");
  await panel.field("Name").clear();
  await panel.field("Name").pressSequentially("roof 2");
  await panel.save();
  expect(await server.get("patch")).toMatchObject([{ chip: "roof" }, { chip: "roof 2" }]);
});

test("a model's own settings are within reach", async ({ page, panel, server }) => {
  await panel.open("setup/chips");
  await panel.expand("keys");
  await page.getByText("Advanced").click();
  await panel.field("Current milliamps").fill("7,5");
  await panel.field("Clock sync").selectOption({ label: "Master" });
  await panel.save();
  const options = { current_milliamps: 7.5, clock_sync: "master" };
  expect((await server.get("config")).chip[2]).toMatchObject(options);
});

test("the automatic patch packs small chips, and comes as CSV", async ({ page, panel }) => {
  await panel.open("setup/patch");
  await panel.field("First universe").fill("5");
  await panel.field("Layout").selectOption({ label: "Small chips share a universe" });
  await panel.press("Patch all chips");
  await panel.save();

  const download = page.waitForEvent("download");
  await panel.press("Download CSV");
  const csv = await readFile(await (await download).path(), "utf8");
  expect(csv).toContain('"bar",1,10,10,RGBW,5,61,5,100');
  expect(csv).toContain('"keys",1,12,12,W,5,101,5,112');
});

test("an edit does not overwrite one made elsewhere", async ({ panel, server }) => {
  await panel.open("setup/settings");
  await panel.field("Universe offset").fill("-1");
  const config = await server.get("config");
  await server.call("PUT", "config", { ...config, input: { merge: "ltp" } });
  await expect(panel.card("Unsaved changes")).toContainText("changed elsewhere");
  await expect(panel.button("Save and apply")).toBeDisabled();

  await panel.press("Discard");
  await panel.press("Discard changes");
  await expect(panel.field("Universe offset")).toHaveValue("0");
  await expect(panel.field("Merge at equal priority").locator(":checked")).toHaveText(/LTP/);
});

test("a setting that waits for a restart says so", async ({ page, panel }) => {
  await panel.open("setup/settings");
  await panel.card("DDP").getByLabel("Enabled").uncheck();
  await expect(panel.card("Unsaved changes")).toContainText("“Enabled” under DDP");
  await panel.save();
  await expect(page.getByText("Restart lumabus")).toContainText("“Enabled” under DDP");
});

test("an uploaded config is applied, unless it has faults", async ({ page, panel, tolerate }) => {
  tolerate(/status of 422/);
  const upload = async (text) => {
    const file = {
      name: "new.toml",
      mimeType: "text/plain",
      buffer: Buffer.from(text + loopback()),
    };
    await panel.field("Upload").setInputFiles(file);
    await panel.press("Replace the config");
  };
  await panel.open("setup/file");
  await upload('[[bus]]\nname = "yard"\ndevice = "sim"\nschedule = "soon"');
  await expect(page.getByRole("alert")).toContainText("Line 4 · bus[0].schedule");

  await upload('[[bus]]\nname = "yard"\ndevice = "sim"');
  await expect(page.getByText("Applied, and saved")).toBeVisible();
  const download = page.waitForEvent("download");
  await panel.press("Download");
  expect(await readFile(await (await download).path(), "utf8")).toContain('name = "yard"');
});

test("a bus's frame rate is limited, and freed again", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  const limit = panel.field("Frame rate limit (fps)");
  await panel.open("setup/buses");
  await panel.expand("main");
  await limit.fill("0.5");
  await expect(limit).toHaveAttribute("aria-invalid", "true");
  await limit.fill("12.5");
  await panel.save();
  expect(await server.configText()).toContain("max_fps = 12.5");
  await panel.open("buses");
  await expect(panel.card("main")).toContainText("at most 12.5 fps");

  await panel.open("setup/buses");
  await limit.clear();
  await panel.save();
  expect(await server.configText()).not.toContain("max_fps");
});

test("the longest message says that known adapters need none", async ({ page, panel }) => {
  await panel.open("setup/buses");
  await panel.expand("main");
  await page.getByText("Advanced").click();
  const field = panel.field("Longest message (bytes)");
  await expect(field).toHaveAccessibleDescription(/Known adapters need none/);
});

test("sACN can be told to wait for priorities", async ({ panel, server }) => {
  await panel.open("setup/settings");
  await panel.field("Wait for per-address priorities").check();
  await panel.save();
  expect((await server.get("config")).sacn.await_priorities).toBe(true);
});

test("after a save, the focus is back where it was", async ({ page, panel }) => {
  await panel.open("setup/settings");
  await panel.field("Universe offset").fill("1");
  await panel.save();
  await expect(panel.field("Universe offset")).toBeFocused();

  // This button has gone with what it removed.
  await panel.follow("Patch");
  await panel.expand("keys");
  await panel.press("Remove patch");
  await panel.save();
  await expect(page.getByRole("link", { name: "Patch", exact: true })).toBeFocused();
});

test("Discard asks first", async ({ panel }) => {
  const offset = panel.field("Universe offset");
  await panel.open("setup/settings");
  await offset.fill("7");
  await panel.press("Discard");
  await panel.press("Cancel", panel.dialog);
  await expect(panel.button("Discard")).toBeFocused();
  await expect(offset).toHaveValue("7");

  await panel.press("Discard");
  await panel.press("Discard changes", panel.dialog);
  await expect(offset).toBeFocused();
  await expect(offset).toHaveValue("0");
});

test.describe("with a token", () => {
  test.use({ token: "sesame" });

  test("the token is removed", async ({ page, panel, server, tolerate }) => {
    tolerate(/status of 401/);
    await panel.open("token=sesame");
    await panel.follow("Setup");
    await panel.follow("Settings");
    await panel.field("Universe offset").fill("3");
    await panel.press("Remove the token…");
    await panel.press("Remove the token", panel.dialog);
    await expect(panel.button("Log out")).toBeHidden();
    expect(await server.configText()).not.toContain("sesame");
    const { http, artnet } = await server.get("config");
    expect([http.allow_without_token, artnet.universe_offset]).toEqual([false, 0]);

    await panel.field("Universe offset").fill("0");
    await expect(panel.card("Unsaved changes")).toBeHidden();
    await page.reload();
    await expect(panel.card("Panel and API")).toBeVisible();
  });
});
