import { expect, test } from "./support/fixtures.js";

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
