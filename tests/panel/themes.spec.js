import AxeBuilder from "@axe-core/playwright";
import { alterStatus, expect, test, ZONES } from "./support/fixtures.js";
import { store } from "./support/sequence.js";

test.use({ installation: ZONES });

async function expectClean(page, place) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
  expect.soft(found, place).toEqual([]);
}

/** Follows each link of a navigation in turn. */
async function visitEach(navigation, visit) {
  for (const link of await navigation.getByRole("link").all()) {
    await link.click();
    await expect(link).toHaveAttribute("aria-current");
    await visit();
  }
}

test("the theme follows the system, and LEDs stay on black", async ({ page, panel }) => {
  const red = (locator) =>
    locator.evaluate((one) => Number(getComputedStyle(one).backgroundColor.match(/\d+/)[0]));
  await page.emulateMedia({ colorScheme: "light" });
  await panel.open();
  expect(await red(panel.card("Stage"))).toBeGreaterThan(220);
  expect(await red(panel.fixture("wall"))).toBeLessThan(30);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await red(panel.card("Stage"))).toBeLessThan(30);
});

for (const colorScheme of ["light", "dark"]) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test("axe finds nothing in any view", async ({
      page,
      panel,
      server,
      desk,
      otherDesk,
      broker,
      tolerate,
    }) => {
      test.setTimeout(300_000);
      // There has been no rehearsal.
      tolerate(/status of 404/);
      broker.password = "sesame";
      await store(server, "carol");
      await server.call("PUT", "config", {
        ...(await server.get("config")),
        playlist: [{ name: "Evening", items: [{ sequence: "carol" }] }],
        fixture: [{ zone: "edge", universe: 2, channel: 101 }],
        trigger: [
          { universe: 2, channel: 200, command: { type: "manual", color: [9], count: 1 } },
          { osc: "/go", command: { type: "master", brightness: 0.5 } },
        ],
        mqtt: { url: broker.url, username: "lights", password: "wrong" },
        osc: { enabled: true, listen: "127.0.0.1:0" },
      });
      await server.call("PUT", "zones/wall/manual", { pattern: "plasma" });
      await server.call("PUT", "scenes/Doors");
      await server.call("POST", "player/play", { sequence: "carol", loop: true });
      await server.call("POST", "scenes/Doors/recall", { at: new Date(Date.now() + 3_600_000) });
      desk.send(2, [255, 128, 9]);
      otherDesk.send(2, [0, 255]);
      await alterStatus(page, (status) => {
        Object.assign(status.chips[1], { online: false, error: "it does not answer" });
        status.chips[2].limited = true;
        status.triggers[1] = { fired: 2, error: "it could not" };
        status.master_limited_above = 0.3;
      });
      await panel.open();
      await expect(page.getByRole("list", { name: "Alerts" }).getByRole("listitem")).toHaveCount(5);
      await panel.press("Overview");
      await expectClean(page, "the overview");
      await panel.press("Detail");
      await panel.press("Delete Doors");
      await expectClean(page, "a dialog");
      await panel.press("Cancel");

      const check = () => expectClean(page, page.url());
      await visitEach(page.getByRole("navigation", { name: "Views" }), async () => {
        await expect(page.getByText(/^Loading/)).toBeHidden();
        const steps = page.getByRole("main").getByRole("navigation");
        await ((await steps.count()) > 0 ? visitEach(steps, check) : check());
      });

      for (const [step, entry] of [
        ["Fixtures", "edge"],
        ["Triggers", "Show a colour on everything"],
        ["Triggers", "Set the master to 50%"],
      ]) {
        await panel.follow("Desk");
        await panel.follow(step);
        await panel.expand(entry);
        await expectClean(page, `the form of ${entry}`);
      }
      await panel.press("Learn again");
      await expectClean(page, "learning");
      await panel.press("Check the settings");
      await panel.press("Test connection");
      await expect(page.getByText("The test failed")).toBeVisible();
      await expectClean(page, "a broker's test");

      await page.setViewportSize({ width: 375, height: 700 });
      for (const view of ["Live", "Operate", "Desk", "Inputs"]) {
        await panel.follow(view);
        await expectClean(page, `${view} on a phone`);
      }
    });

    test.describe("with a token", () => {
      test.use({ token: "sesame" });

      test("axe finds nothing in the login", async ({ page, panel, tolerate }) => {
        tolerate(/status of 401/);
        await panel.open();
        await expect(panel.field("Token")).toBeVisible();
        await expectClean(page, "the login");
      });
    });
  });
}
