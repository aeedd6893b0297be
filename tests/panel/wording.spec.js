import { expect, test, ZONES } from "./support/fixtures.js";

/** What only someone who edits the file would understand. */
const FILE_TALK =
  /toml|quotes|`|"|[a-z]_[a-z]|\[[a-z]+\]|string|integer|floating|syntax|\b[uif]\d\d\b/i;

test.beforeEach(({ tolerate }) => tolerate(/status of 422/));

test("numbers are read with any usual marks", async ({ page, panel }) => {
  await panel.open();
  // Node would take the panel's files for CommonJS, as they are in no package.
  const read = (parser, texts) =>
    page.evaluate(
      async ([parser, texts]) => texts.map((await import("/lib/numbers.js"))[parser]),
      [parser, texts],
    );
  const whole = ["1,200", "1.200", "1 200", "1'200", "1200", "1,200.0", "0x4b0"];
  expect(await read("parseWhole", whole)).toEqual(whole.map(() => 1200));
  expect(await read("parseWhole", ["1.000.000", "−1,000", "1,5", "12,34,5"])).toEqual([
    1e6,
    -1000,
    1.5,
    "12,34,5",
  ]);
  const others = ["0,125", "1.200", "1.200,5", "1,200.5", "52,5201", "1,200", "2 s"];
  expect(await read("parseNumber", others)).toEqual([
    0.125,
    1.2,
    1200.5,
    1200.5,
    52.5201,
    "1,200",
    "2 s",
  ]);
});

test("a number's fault says what to type", async ({ panel, server }) => {
  await panel.open("setup/chips");
  await panel.expand("roof");
  for (const [label, typed, said] of [
    ["Gamma", "1,200", "1,200 could mean 1200 or 1.2; type one of those."],
    ["Pixels", "20 px", "“20 px” is not a number; type only the number, with no unit."],
    ["Pixels", "2.5", "2.5 has a fraction; use a whole number."],
    ["Pixels", "-1", /^-1 is out of range/],
  ]) {
    await panel.field(label).fill(typed);
    await expect(panel.field(label)).toHaveAccessibleDescription(said);
  }
  await panel.field("Gamma").clear();
  await panel.field("Pixels").fill("1,200");
  await panel.save();
  expect(await server.pixels("roof")).toHaveLength(1200);
});

test("a fault that turns on other fields names them as the form does", async ({ panel }) => {
  await panel.open("setup/settings");
  await panel.field("On signal loss").selectOption("Show a scene");
  await expect(panel.field("Loss scene")).toHaveAccessibleDescription(
    "“Show a scene” needs a scene; choose one.",
  );
  await panel.follow("Patch");
  await panel.field("Channel of patch 1").fill("512");
  await expect(panel.card("Patches")).toContainText("set “Channels a universe” to 512");
});

test.describe("with one of everything", () => {
  test.use({
    installation: `${ZONES}
      [[chip]]
      name = "sign"
      bus = "main"
      model = "is31fl3756"
      [[playlist]]
      name = "evening"
      items = [{ scene = "warm", seconds = 5 }]
      [[timetable]]
      from = "18:00"
      to = "22:00"
      playlist = "evening"
      [[fixture]]
      zone = "edge"
      universe = 9
      [[trigger]]
      universe = 9
      channel = 20
      command = { type = "manual", pattern = "text" }
      [[trigger]]
      art_trigger = [1, 2]
      command = { type = "seek", position_seconds = 1 }
      [[trigger]]
      osc = "/go"
      command = { type = "stop" }`,
  });

  for (const [route, entry] of [
    ["setup/buses", "main"],
    ["setup/chips", "upper"],
    ["setup/chips", "sign"],
    ["setup/chips", "north"],
    ["setup/zones", "wall"],
    ["setup/patch", "wall"],
    ["setup/settings"],
    ["shows/playlists", "evening"],
    ["shows/timetable", "evening"],
    ["shows/sync"],
    ["desk/fixtures", "edge"],
    ["desk/triggers", "Show Text on everything"],
    ["desk/triggers", "Seek to 0:01"],
    ["desk/triggers", "Stop"],
  ]) {
    test(`no field of ${entry ?? "any card"} in ${route} speaks of the file`, async ({
      page,
      panel,
    }) => {
      await panel.open(route);
      if (entry) await panel.expand(entry);
      await expect(page.getByRole("textbox").first()).toBeVisible();
      for (const typed of ["", "1,2 x", "1.5", "-7"]) {
        const checked = page.waitForRequest("**/config/validate");
        await page.evaluate((typed) => {
          for (const input of document.querySelectorAll("main input[type=text][id*='.']")) {
            input.value = typed;
            input.dispatchEvent(new Event("input"));
          }
        }, typed);
        const { errors = [] } = await (await (await checked).response()).json();
        const bar = panel.card("Unsaved changes");
        if (errors.length > 0) await expect(bar).toContainText(`${errors.length} fault`);
        const faults = await page.locator("main .fault").allTextContents();
        expect(faults.filter((text) => FILE_TALK.test(text))).toEqual([]);
        await expect(page.locator("main .fault code")).toHaveCount(0);
        if (typed === "1,2 x") expect(faults).not.toEqual([]);
      }
    });
  }
});
