import { alterStatus, expect, test } from "./support/fixtures.js";
import { LARGE, UNIVERSES } from "./support/large.js";

test("a source named with HTML stays text", async ({ page, panel, desk }) => {
  desk.name = '<img src=x onerror="alert(1)"><b>desk</b>';
  desk.send(1, [1]);
  desk.send(40, [1]);
  await panel.open("inputs");
  await expect(panel.card("Sources").getByRole("rowheader")).toHaveText(desk.name);
  await expect(panel.card("Also on the network").getByRole("rowheader")).toHaveText(desk.name);
  await expect(page.locator("main img, main b")).toHaveCount(0);
});

test("the monitor shows the levels of the chosen universe", async ({ page, panel, desk }) => {
  desk.send(1, [11, 12]);
  desk.send(2, [...Array(511).fill(0), 222]);
  await panel.open("inputs");
  const channels = page.getByRole("group", { name: "Levels of universe" }).getByRole("listitem");
  await expect(channels).toHaveCount(512);
  await expect(channels.nth(1)).toHaveText("12");

  await page.getByRole("radio", { name: "Universe 2, receiving" }).check();
  await expect(channels.last()).toHaveText("222");
  await expect(channels.nth(1)).toHaveText("0");
});

test("a console on the wrong universe brings a hint", async ({ page, panel, desk }) => {
  desk.send(3, [255]);
  await panel.open("inputs");
  await expect(page.getByText("The console seems to be one too high")).toBeVisible();
});

test("two consoles under one CID bring a hint", async ({ page, panel, desk, otherDesk }) => {
  otherDesk.cid = desk.cid;
  desk.send(1, [255]);
  // With the same levels, they would be one console on two paths.
  otherDesk.send(1, [0, 255]);
  await panel.open("inputs");
  await expect(page.getByText("both send universe 1 under one sACN CID")).toBeVisible();
});

test("black at a higher priority brings a hint", async ({ page, panel, desk, otherDesk }) => {
  otherDesk.priority = 150;
  desk.send(1, [255]);
  otherDesk.send(1, [0]);
  await panel.open("inputs");
  await expect(page.getByText("sends black at priority 150")).toBeVisible();
  await expect(page.getByRole("row", { name: /^Desk/ })).toContainText("Overruled");
});

test("preview data brings a hint", async ({ page, panel, desk }) => {
  desk.preview = true;
  desk.send(1, [255]);
  await panel.open("inputs");
  await expect(page.getByText("it is marked as preview data")).toBeVisible();
});

test("a console in another subnet brings a hint", async ({ page, panel }) => {
  const message = "An Art-Net console polls from another subnet.";
  await alterStatus(page, ({ hints }) => hints.push({ kind: "other_subnet", plain: message }));
  await panel.open("inputs");
  await expect(page.getByText(message)).toBeVisible();
});

test("a source that awaits its priorities is not overruled", async ({ page, panel, desk }) => {
  // The real wait is over in 1.5 s, which a slow machine would miss.
  await alterStatus(page, ({ universes }) => {
    for (const source of universes.flatMap(({ sources }) => sources)) {
      Object.assign(source, { awaiting_priorities: true, winning: false });
    }
  });
  desk.send(1, [255]);
  await panel.open("inputs");
  await expect(page.getByRole("row", { name: /^Desk/ })).toContainText("Awaiting priorities");
});

test("a long source name leaves the other columns whole", async ({ page, panel, desk }) => {
  desk.name = "W".repeat(63);
  desk.send(1, [1]);
  await page.setViewportSize({ width: 900, height: 700 });
  await panel.open("inputs");
  const table = panel.card("Sources").getByRole("table");
  const lines = (element) => {
    const range = document.createRange();
    range.selectNodeContents(element);
    return range.getClientRects().length;
  };
  for (const text of ["sACN", "127.0.0.1", "In use", "Priority"]) {
    expect(await table.getByText(text, { exact: true }).evaluate(lines), text).toBe(1);
  }
  const { x, width } = await table.boundingBox();
  expect(x + width).toBeLessThan(900);
});

test("what makes the LEDs dark is mended from its hint", async ({ panel, server }) => {
  await server.call("PATCH", "master", { blackout: true, brightness: 0 });
  await panel.open("inputs");
  await panel.press("End the blackout");
  await panel.press("Set the master to full");
  await expect.poll(() => server.get("master")).toEqual({ blackout: false, brightness: 1 });
});

test("warnings name fields, and leave other code alone", async ({ page, panel }) => {
  await alterStatus(page, ({ warnings, buses }) => {
    warnings.push("set `core_freq_min`; else set `time_zone` under [site]");
    warnings.push("set `follow_render = false` in its `[[bus]]`");
    buses[0].advice = '`schedule = "adaptive"` keeps the motion fluid';
  });
  await panel.open("buses");
  for (const text of [
    "Set core_freq_min; else set “Time zone” in the Timetable step of Shows",
    "Set “Follow the render” to off in its bus",
    "“Schedule” set to adaptive keeps the motion fluid",
  ]) {
    await expect(page.getByText(text)).toBeVisible();
  }
});

test.describe("at full size", () => {
  test.use({ installation: LARGE });

  /** It lights the two channels that the second strip's patch leaves out. */
  const sendPacked = (desk) => desk.send(9, Array(512).fill(9));
  const packings = async (server) =>
    (await server.get("config")).patch.map((patch) => patch.channels_per_universe);

  test("a hint's cure is a button", async ({ page, panel, desk, server }) => {
    sendPacked(desk);
    await panel.open("inputs");
    const hint = page.locator(".notice", { hasText: "uses 512 channels" });
    await expect(hint).not.toContainText("channels_per_universe");
    await hint.getByRole("button").click();
    await expect.poll(async () => (await packings(server))[1]).toBe(512);
    await expect(hint).toBeHidden();
  });

  test("the 510/512 hint goes once the console is mended", async ({ page, panel, desk }) => {
    const hint = page.getByText("uses 512 channels");
    sendPacked(desk);
    await panel.open("inputs");
    await expect(hint).toBeVisible();
    desk.send(9, Array(510).fill(9));
    await expect(hint).toBeHidden();
    await expect(panel.card("Sources")).toContainText("In use");
  });

  test("the monitor opens on a universe that arrives", async ({ page, panel, desk }) => {
    desk.send(97, [1]);
    await panel.open("inputs");
    await expect(page.getByRole("radio", { name: "Universe 97," })).toBeChecked();
    await expect(page.getByRole("list", { name: "Read by" })).toHaveText(
      "1–510 Pixels of “strip-13”",
    );
  });

  test("a cure finds its entry in a draft, and leaves that unsaved", async ({
    page,
    panel,
    server,
  }) => {
    const cure = { label: "Use 512", fields: ["patch[1].channels_per_universe"], value: 512 };
    await alterStatus(page, ({ hints }) =>
      hints.push({ kind: "channels_per_universe", plain: "", cure }),
    );
    await panel.open("setup/patch");
    await panel.expand("strip-1");
    await panel
      .item("strip-1")
      .getByRole("button", { name: /^Remove/ })
      .click();
    await panel.follow("Inputs");
    await panel.press("Use 512");
    await expect.poll(async () => (await packings(server)).indexOf(512)).toBe(1);
    await expect(page.getByText("Applied")).toBeVisible();

    await panel.follow("Setup");
    await panel.save();
    const { patch } = await server.get("config");
    expect(patch).toHaveLength(24);
    expect(patch.filter((one) => one.channels_per_universe === 512)).toMatchObject([
      { chip: "strip-2" },
    ]);
  });

  // Changed attributes have styles worked out again, which is what kept the browser busy.
  test("new levels on 200 universes change text, and hardly an attribute", async ({
    panel,
    desk,
  }) => {
    const monitor = panel.card("Channel monitor");
    const send = async (level) => {
      for (const universe of UNIVERSES) desk.send(universe, Array(510).fill(level));
      await expect(monitor.getByRole("listitem").nth(509)).toHaveText(String(level));
    };
    await panel.open("inputs");
    await send(1);
    await expect(monitor).toContainText("200 receiving");
    const changes = await monitor
      .getByRole("group", { name: /^Levels/ })
      .evaluateHandle((levels) => {
        const seen = [];
        const options = { subtree: true, attributes: true, childList: true };
        new MutationObserver((records) => seen.push(...records)).observe(levels, options);
        return seen;
      });
    for (const level of [50, 100, 200]) await send(level);
    expect(await changes.evaluate((seen) => seen.length)).toBeLessThan(10);
  });
});
