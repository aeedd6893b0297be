import { alterStatus, expect, test } from "./support/fixtures.js";

test("a bus says that it is simulated, and currents that they are estimates", async ({
  panel,
  server,
}) => {
  await server.call("PUT", "chips/roof/manual", { color: [255, 255, 255] });
  await panel.open("buses");
  await expect(panel.card("main")).toContainText("3 of 3 online");
  await expect(panel.item("roof")).toContainText("Simulated IS3752");
  await expect(panel.item("roof")).toContainText("1.1 A estimated");
});

test("a diagnosis marks the broken LEDs on the grid", async ({ page, panel }) => {
  await alterStatus(page, ({ chips }) => {
    const { diagnosis } = chips.find((chip) => chip.matrix).matrix;
    diagnosis?.open.push({ sw: 2, cs: 3 });
    diagnosis?.short.push({ sw: 3, cs: 1 });
  });
  await panel.open("buses");
  await panel.press("Diagnose");
  await expect(panel.item("keys").getByTitle("SW2 CS3: open")).toBeVisible();
  await expect(panel.item("keys").getByTitle("SW3 CS1: shorted")).toBeVisible();
  await expect(panel.item("keys").getByTitle(": sound")).toHaveCount(10);
});

test("breathing is set up on the grid, and saved", async ({ panel, server }) => {
  await panel.open("buses");
  await panel.press("Breathing");
  await panel.press("SW2 CS4");
  await panel.field("Rise").selectOption({ label: "3.36 s" });
  await panel.field("Save in the config too").check();
  await panel.press("Apply");
  await expect(panel.dialog).toBeHidden();

  const profiles = [{ rise_seconds: 3.36, leds: [{ sw: 2, cs: 4 }] }];
  expect(await server.get("chips/keys/breathing")).toMatchObject({ profiles });
  expect((await server.get("config")).chip[2].breathing).toMatchObject(profiles);
});

for (const [stretch_us, shown] of [
  [2.5, "400 kHz measured, stretched by 2.5 µs a byte · exact"],
  [0, "400 kHz measured · exact"],
]) {
  test(`a measured clock with ${stretch_us} µs of stretching`, async ({ page, panel }) => {
    const timing = { speed_hz: 400_000, measured_hz: 400_000, stretch_us };
    await alterStatus(page, ({ buses }) => Object.assign(buses[0], timing));
    await panel.open("buses");
    await expect(panel.card("main")).toContainText(shown);
  });
}

test("a chip's warning is shown", async ({ page, panel }) => {
  await alterStatus(page, ({ chips }) => {
    chips[0].warning = "it does not answer while it renders";
  });
  await panel.open("buses");
  await expect(panel.item("roof")).toContainText("It does not answer while it renders");
});
