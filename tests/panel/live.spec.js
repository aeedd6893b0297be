import { alterStatus, expect, test } from "./support/fixtures.js";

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

test("the stage gives the frame rate of the wires", async ({ page, panel }) => {
  let paces = [];
  await alterStatus(page, (status) => {
    status.buses = paces.map((pace, index) => ({
      ...status.buses[0],
      name: `bus ${index}`,
      ...pace,
    }));
  });
  for (const [given, shown] of [
    [[{ fps: 0 }], "LEDs still"],
    [[{ fps: 4.04 }, { fps: 0 }], /LEDs at 4.0\sfps(?! on)/],
    [[{ fps: 40.2 }, { fps: 4.04 }], /LEDs at 4.0\sfps on bus “bus 1”, up to 40\sfps/],
    [[{ fps: 25 }, { fps: 24 }], /LEDs at 24\sfps(?! on)/],
    [[{ fps: 25, schedule: "adaptive", advice: "The wire is the limit." }], /25\sfps, in part/],
  ]) {
    paces = given;
    await page.goto("about:blank");
    await panel.open();
    await expect(panel.card("Stage")).toContainText(shown);
  }
});

test("an effect that someone else started is named", async ({ panel, server }) => {
  await server.call("PUT", "chips/roof/manual", { pattern: "comet" });
  await panel.open();
  await expect(panel.card("Stage")).toContainText("Running Comet");
  await expect(panel.effect("Comet")).toHaveAttribute("aria-pressed", "true");
  await panel.follow("Operate");
  await expect(panel.card("Scenes")).toContainText("Running Comet");
  await panel.press("Release");
  await expect(panel.card("Scenes")).not.toContainText("Running");
});

test("the focus stays near after a release", async ({ panel }) => {
  await panel.open();
  await panel.press("Red");
  await expect(panel.button("Release")).toBeEnabled();
  await panel.button("Release").press("Enter");
  await expect(panel.button("Release")).toBeDisabled();
  await expect(panel.button("Release")).toBeFocused();

  await panel.press("Red");
  await panel.button("Release all").press("Enter");
  await expect(panel.card("Stage")).toBeFocused();
});

test("the master marks where a current limit leaves it idle", async ({ page, panel, server }) => {
  const master = page.getByRole("slider", { name: "Master" });
  await server.call("PUT", "chips/roof/manual", { color: [255, 255, 255] });
  await panel.open();
  await expect(master).toHaveCSS("background-image", /^linear-gradient/);

  const config = await server.get("config");
  config.chip[0].max_milliamps = 400;
  await server.call("PUT", "config", config);
  await expect(master).toHaveAccessibleDescription(/^Above [23]\d% this picture gets no brighter/);
  await expect(master).toHaveCSS("background-image", /^repeating-linear-gradient/);
  await expect(page.getByText(/Current limit from [23]\d%/)).toBeVisible();

  await panel.press("Release all");
  await expect(master).toHaveCSS("background-image", /^linear-gradient/);
});

test("the preview holds what the wire has carried, and no more", async ({
  page,
  panel,
  server,
}) => {
  const config = await server.get("config");
  config.bus[0].max_fps = 2;
  await server.call("PUT", "config", config);
  const framesSent = async () => (await server.get("status")).buses[0].frames;
  const before = await framesSent();
  await server.call("PUT", "chips/roof/manual", { pattern: "rainbow" });
  await panel.open();
  const canvas = panel.fixture("roof").locator("canvas");
  await canvas.evaluate(async (canvas) => {
    const pictures = new Set();
    while (pictures.size < 12) {
      pictures.add(canvas.toDataURL());
      await new Promise(requestAnimationFrame);
    }
  });
  // Two of them may be the empty canvas and the dark strip.
  expect((await framesSent()) - before).toBeGreaterThanOrEqual(10);
  await expect(page.getByText(/LEDs at [0-2]\.\d\sfps/)).toBeVisible();
});
