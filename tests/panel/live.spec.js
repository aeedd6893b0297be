import { expect, test } from "./support/fixtures.js";

test("a packet changes the preview, and puts the console in control", async ({ panel, desk }) => {
  await panel.open();
  await panel.expectLit("roof", ["-", "-", "-"]);
  await expect(panel.inControl).toHaveText(/Nobody$/);

  desk.send(1, [255, 0, 0, 0, 255, 0, 0, 0, 255]);
  desk.send(2, [0, 0, 0, 0, 255]);
  await panel.expectLit("roof", ["R", "G", "B", "-"]);
  await panel.expectLit("keys", ["-", "-", "-", "-", "RGB", "-"]);
  await expect(panel.inControl).toContainText("Console 2");
  await expect(panel.fixture("roof")).toContainText("Simulated");
});

test("blackout darkens the LEDs until it is lifted", async ({ panel, desk, server }) => {
  desk.send(1, [255, 0, 255]);
  await panel.open();
  await panel.expectLit("roof", ["RB"]);

  await panel.press("Blackout");
  await expect(panel.button("Blackout")).toHaveAttribute("aria-pressed", "true");
  await panel.expectLit("roof", ["-"]);
  expect((await server.pixels("roof"))[0]).toEqual([0, 0, 0]);

  await panel.press("Blackout");
  await panel.expectLit("roof", ["RB"]);
});

test("the master follows the keyboard, and other clients", async ({ page, panel, server }) => {
  await panel.open();
  const master = page.getByRole("slider", { name: "Master" });
  for (let step = 0; step < 10; step++) await master.press("ArrowLeft");
  await expect.poll(async () => (await server.get("master")).brightness).toBe(0.9);

  await server.call("PATCH", "master", { brightness: 0.25 });
  await expect(master).toHaveValue("0.25");
});

test("a range of pixels is taken from the console and given back", async ({ panel, desk }) => {
  desk.send(1, Array(4).fill([255, 0, 0]).flat());
  await panel.open();
  await panel.fixture("roof").click();
  await panel.field("From pixel").fill("2");
  await panel.field("To pixel").fill("3");
  await panel.press("Blue");
  await panel.expectLit("roof", ["R", "B", "B", "R"]);
  await panel.expectLit("bar", ["-", "-"]);
  await expect(panel.fixture("roof")).toContainText("Manual");

  await panel.press("Release");
  await panel.expectLit("roof", ["R", "R", "R", "R"]);
  await expect(panel.fixture("roof")).toContainText("Console");
});

test("a test pattern lights every chip", async ({ panel }) => {
  await panel.open();
  await panel.press("Pixel counter");
  await panel.expectLit("roof", ["RGB"]);
  await panel.expectLit("bar", ["RGB"]);
  await expect(panel.card("Manual control")).toContainText("every 10th blue");
  await expect(panel.inControl).toHaveText(/Manual$/);
});

test("an effect goes on with a new colour and speed", async ({ page, panel }) => {
  await panel.open();
  await panel.effect("Comet").click();
  await expect(panel.effect("Comet")).toHaveAttribute("aria-pressed", "true");
  await panel.press("Green");
  const sent = page.waitForRequest((request) => request.postDataJSON()?.speed === 8);
  await page.getByRole("slider", { name: "Speed" }).press("End");
  expect((await sent).postDataJSON()).toEqual({
    pattern: "comet",
    color: [0, 255, 0, 0],
    speed: 8,
    size: 1,
    direction: "forward",
  });
});

test("a scene is captured, recalled, given its roles and deleted", async ({ panel, server }) => {
  const name = "Doors / 50%";
  await panel.open();
  await panel.press("Green");
  await panel.expectLit("roof", ["G"]);
  await panel.field("Scene name").fill(name);
  await panel.press("Capture");
  await expect(panel.button(`Recall ${name}`)).toBeVisible();

  await panel.press("Red");
  await panel.expectLit("roof", ["R"]);
  await panel.press(`Recall ${name}`);
  await panel.expectLit("roof", ["G"]);

  await panel.field("At start-up").selectOption({ label: name });
  await panel.field("On signal loss").selectOption({ label: name });
  await expect
    .poll(() => server.get("config"))
    .toMatchObject({
      output: { startup_scene: name },
      input: { on_loss: "scene", loss_scene: name },
    });

  await panel.press(`Delete ${name}`);
  await panel.press("Delete", panel.dialog);
  await expect(panel.button(`Recall ${name}`)).toBeHidden();
  expect(await server.configText()).not.toContain(name);
});

test("typing outlasts the status events", async ({ page, panel, desk }) => {
  await panel.open();
  await panel.field("Scene name").pressSequentially("Inter");
  desk.send(1, [255, 0, 0]);
  await expect(panel.inControl).toContainText("Console");
  await page.keyboard.type("val");
  await expect(panel.field("Scene name")).toHaveValue("Interval");
});

test("the preview stops while it cannot be seen", async ({ page, panel }) => {
  let fps;
  page.on("websocket", (socket) =>
    socket.on("framesent", ({ payload }) => {
      fps = JSON.parse(payload).fps;
    }),
  );
  await panel.open();
  await expect.poll(() => fps).toBe(30);
  await panel.follow("Buses");
  await expect.poll(() => fps).toBe(0);
  await panel.follow("Live");
  await expect.poll(() => fps).toBe(30);

  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await expect.poll(() => fps).toBe(0);
});
