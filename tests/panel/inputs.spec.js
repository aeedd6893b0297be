import { alterStatus, expect, test } from "./support/fixtures.js";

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
  const channels = panel.card("Channel monitor").getByRole("listitem");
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
  await alterStatus(page, ({ hints }) => hints.push({ kind: "other_subnet", message }));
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
