import { expect, test } from "./support/fixtures.js";
import { store } from "./support/sequence.js";

const WIDTH = 375;
const LONG_NAME = "W".repeat(32);

test.use({ viewport: { width: WIDTH, height: 700 }, hasTouch: true });

/** The text of whatever reaches beyond the screen, even if something clips it. */
function overflowing(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll("html, body *")]
      .filter((element) => {
        const right = element.matches("html")
          ? element.scrollWidth
          : element.getBoundingClientRect().right;
        return right > innerWidth + 0.5;
      })
      .map((element) => `${element.tagName} ${element.textContent.slice(0, 40)}`),
  );
}

test(`no view overflows at ${WIDTH} px, even with long names`, async ({
  page,
  panel,
  desk,
  server,
}) => {
  const config = await server.get("config");
  config.chip[1].name = LONG_NAME;
  config.chip.push({ name: "sign", bus: "main", model: "is31fl3756" });
  const zone = "Z".repeat(32);
  const grid = { width: 10, height: 3, panels: { across: 2 } };
  config.zone = [{ name: zone, parts: [{ chip: "roof" }, { chip: LONG_NAME }], grid }];
  config.supply = [{ name: "S".repeat(32), max_milliamps: 9000, chips: [LONG_NAME] }];
  await server.call("PUT", "config", config);
  await server.call("PUT", `scenes/${LONG_NAME}`);
  await server.call("PUT", "chips/keys/manual", { color: [9] });
  desk.name = LONG_NAME + LONG_NAME;
  desk.send(1, [255]);

  const expectToFit = async (shown) => {
    await expect(shown).toBeVisible();
    expect(await overflowing(page)).toEqual([]);
  };
  await panel.open();
  await expect(panel.inControl).toContainText("Console");
  await panel.fixture(LONG_NAME).click();
  await expectToFit(panel.field("From pixel"));
  await panel.fixture(zone).click();
  await panel.effect("Text").click();
  await panel.press("Your own palette");
  await expectToFit(panel.button("Add a colour"));
  await panel.press("Overview");
  await expectToFit(panel.fixture(zone));
  await panel.follow("Operate");
  await expectToFit(panel.card("Zone dimmers"));
  await panel.follow("Inputs");
  await expectToFit(panel.card("Sources").getByRole("table"));
  await panel.follow("Buses");
  await panel.press("Diagnose", panel.item("sign"));
  await expectToFit(page.getByText("no broken LED"));
  await panel.press("Run the self-test");
  await panel.item("Result of chip sign").getByText("Registers").click();
  await expectToFit(panel.item(`Result of chip ${LONG_NAME}`));
  await panel.press("Breathing");
  await expectToFit(panel.dialog);
  await panel.press("Close");

  await panel.follow("Setup");
  await panel.press("Scan");
  await expectToFit(panel.item("Address 19"));
  await panel.follow("Chips");
  await panel.expand(LONG_NAME);
  await panel.press("Find the colour order");
  await expectToFit(panel.dialog);
  await panel.press("Close");
  await panel.expand("sign");
  await page.getByText("Advanced").click();
  await panel.field("Gamma").fill("2.2");
  await expectToFit(panel.card("Unsaved changes"));
  await panel.follow("Zones");
  await panel.expand(zone);
  await expectToFit(page.getByText("starts in column 1"));
  await panel.press("Test the corners");
  await expectToFit(panel.dialog);
  await panel.press("Close");
  await panel.follow("Patch");
  await expectToFit(panel.card("Patch sheet").getByRole("table"));
  await panel.follow("Settings");
  await expectToFit(panel.card("Art-Net"));
  await panel.follow("File");
  await expectToFit(panel.card("History").getByText(LONG_NAME));
  await panel.press("Restore");
  await expectToFit(panel.dialog);
});

test(`the shows fit in ${WIDTH} px, even with long names`, async ({ page, panel, server }) => {
  await store(server, LONG_NAME + LONG_NAME);
  await server.call("PUT", "config", {
    ...(await server.get("config")),
    playlist: [{ name: LONG_NAME, items: [{ sequence: LONG_NAME + LONG_NAME }] }],
    timetable: [{ from: "22:00", to: "02:00", playlist: LONG_NAME }],
  });
  const expectToFit = async (shown) => {
    await expect(shown).toBeVisible();
    expect(await overflowing(page)).toEqual([]);
  };
  await panel.open("shows");
  await panel.press("Play", panel.card("Sequences"));
  await expectToFit(page.getByRole("slider", { name: "Position" }));
  await panel.press("Rehearse");
  await expectToFit(panel.card("Frame rates"));
  await panel.follow("Playlists");
  await panel.expand(LONG_NAME);
  await expectToFit(panel.field("Item 1"));
  await panel.follow("Timetable");
  await panel.expand(LONG_NAME);
  await expectToFit(panel.card("Coming week"));
  await panel.follow("Sync");
  await expectToFit(panel.card("MultiSync"));
});

test(`the desk fits in ${WIDTH} px, even with long names`, async ({
  page,
  panel,
  server,
  desk,
}) => {
  const config = await server.get("config");
  config.chip[1].name = LONG_NAME;
  config.fixture = [{ chip: LONG_NAME, universe: 9, channel: 500 }];
  config.trigger = [{ osc: `/${LONG_NAME}`, command: { type: "identify", chip: LONG_NAME } }];
  await server.call("PUT", "config", config);
  desk.send(9, [0]);
  const expectToFit = async (shown) => {
    await expect(shown).toBeVisible();
    expect(await overflowing(page)).toEqual([]);
  };
  await panel.open("desk");
  await panel.expand(LONG_NAME);
  await expectToFit(panel.alert("dark"));
  await panel.follow("Triggers");
  await panel.expand(`Identify chip “${LONG_NAME}”`);
  await panel.press("Learn");
  await expectToFit(panel.button("Stop learning"));
  await panel.follow("Export");
  await expectToFit(panel.button("Download MVR"));
});

test("the top bar keeps to one line from a small laptop up", async ({
  page,
  panel,
  server,
  desk,
}) => {
  await server.call("PUT", "chips/bar/manual", { color: [9] });
  desk.send(1, [255]);
  desk.send(2, [255]);
  await panel.open();
  await expect(panel.inControl).toContainText("Console 2Manual 1");
  for (const width of [1100, 1280, 1366, 1440, 1920]) {
    await page.setViewportSize({ width, height: 800 });
    const { height } = await panel.inControl.boundingBox();
    expect(height, `at ${width} px`).toBeLessThan(40);
  }
});
