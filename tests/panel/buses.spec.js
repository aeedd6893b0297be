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
