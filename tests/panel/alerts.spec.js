import { alterStatus, expect, test } from "./support/fixtures.js";
import { LARGE } from "./support/large.js";

const RED = [255, 0, 0];

/** On every view, and even at the foot of the page. */
async function expectEverywhere({ page }, alert) {
  await expect(alert).toBeVisible();
  for (const link of await page
    .getByRole("navigation", { name: "Views" })
    .getByRole("link")
    .all()) {
    await link.click();
    await expect(link).toHaveAttribute("aria-current", "page");
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await expect(alert).toBeInViewport({ ratio: 0.99 });
  }
}

test("an offline chip is plain from every view, until it is back", async ({ panel, server }) => {
  const sound = await server.get("config");
  const config = structuredClone(sound);
  config.bus.push({ name: "gone", device: "/dev/i2c-250" });
  config.chip[1].bus = "gone";
  await server.call("PUT", "config", config);
  await panel.open();
  const alert = panel.alert("Chip “bar” is offline");
  await expectEverywhere(panel, alert);
  await expect(alert).toContainText("does not exist");
  await panel.press("Find the fault", alert);
  await expect(panel.item("bar")).toContainText("Offline");

  await server.call("PUT", "config", sound);
  await expect(alert).toBeHidden();
});

test.describe("among 25 chips", () => {
  test.use({ installation: LARGE });

  test("the alert leads to the one that is offline", async ({ page, panel }) => {
    await alterStatus(page, ({ chips }) => Object.assign(chips[20], { online: false }));
    await panel.open();
    await panel.press("Find the fault");
    await expect(panel.item("strip-21")).toBeFocused();
    await expect(panel.item("strip-21")).toBeInViewport({ ratio: 0.99 });
  });
});

test("a lost console can be dismissed, and is news the next time", async ({ panel, desk }) => {
  const alert = panel.alert("Console lost");
  const comeAndGo = async () => {
    desk.send(1, RED);
    await expect(panel.inControl).toContainText("Console");
    await expect(alert).toBeHidden();
    desk.fallSilent();
    await expect(alert).toContainText("universe 1");
  };
  await panel.open();
  await comeAndGo();
  await expectEverywhere(panel, alert);
  await expect(alert).toContainText("hold its last picture");
  await alert.getByRole("link", { name: "Take over" }).click();
  await expect(panel.card("Scenes")).toBeVisible();
  await panel.press("Dismiss", alert);
  await expect(alert).toBeHidden();
  await comeAndGo();
});

test("two consoles at one priority fight, and a backup does not", async ({
  page,
  panel,
  desk,
  otherDesk,
}) => {
  desk.send(1, RED);
  otherDesk.send(1, [0, 255]);
  await panel.open();
  const alert = panel.alert("Two consoles are fighting");
  await expectEverywhere(panel, alert);
  await expect(alert).toContainText("Desk (127.0.0.1) and Other desk (127.0.0.2) send universe 1");
  await alert.getByRole("link", { name: "See who sends" }).click();

  otherDesk.priority = 50;
  await expect(page.getByRole("row", { name: /^Other desk/ })).toContainText("Overruled");
  await expect(alert).toBeHidden();
});

test("a console that holds another dark is a fight", async ({ panel, desk, otherDesk }) => {
  otherDesk.priority = 150;
  desk.send(1, RED);
  otherDesk.send(1, [0]);
  await panel.open();
  await expect(panel.alert("Two consoles are fighting")).toContainText("holds it dark");
});

test("one console on two protocols is no fight", async ({ page, panel, desk }) => {
  await alterStatus(page, ({ universes: [{ sources }] }) => {
    if (sources[0]) sources.push({ ...sources[0], protocol: "artnet", name: "" });
  });
  desk.send(1, RED);
  await panel.open("inputs");
  await expect(panel.card("Sources").getByRole("rowheader")).toHaveCount(2);
  await expect(panel.alert("fighting")).toBeHidden();
});

test("manual control that holds a console off is released from any view", async ({
  page,
  panel,
  desk,
  server,
}) => {
  await server.call("PUT", "chips/roof/manual", { color: [0, 0, 255] });
  await panel.open();
  const alert = panel.alert("Manual control is holding the console off");
  await expect(panel.inControl).toContainText("Manual");
  await expect(alert).toBeHidden();

  desk.send(1, RED);
  await expectEverywhere(panel, alert);
  await panel.button("Release to the console").press("Enter");
  await expect.poll(async () => (await server.pixels("roof"))[0]).toEqual(RED);
  await expect(alert).toBeHidden();
  await expect(page.getByRole("main")).toBeFocused();
});
