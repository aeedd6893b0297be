import { expect, test } from "./support/fixtures.js";
import { fseq, store } from "./support/sequence.js";

async function amend(server, tables) {
  await server.call("PUT", "config", { ...(await server.get("config")), ...tables });
}

test("a playlist is made, put in order and played", async ({ panel, server }) => {
  await store(server, "carol");
  await server.call("PUT", "scenes/Warm");
  await panel.open("shows/playlists");
  await panel.press("Add a playlist");
  await panel.field("Name").fill("evening");
  await panel.field("Start over at the end").check();
  await panel.press("Add an item");
  await panel.field("Item 2").selectOption("Scene: Warm");
  await panel.item("Place 2").getByLabel("Seconds").fill("60");
  await panel.item("Place 2").getByLabel("Fade in").fill("2");
  await panel.press("Move up", panel.item("Place 2"));
  await expect(panel.button("Save to play")).toBeDisabled();
  await panel.save();
  expect((await server.get("config")).playlist).toEqual([
    {
      name: "evening",
      loop: true,
      items: [{ scene: "Warm", seconds: 60, fade_seconds: 2 }, { sequence: "carol" }],
    },
  ]);
  await expect(panel.item("evening")).toContainText("2 items · 3:00 · loops");
  await panel.press("Play", panel.item("evening"));
  await expect(panel.card("Player")).toContainText("item 1 of “evening”");
});

test("the timetable follows a playlist's name, and keeps a missing one", async ({
  panel,
  server,
}) => {
  await amend(server, {
    playlist: [{ name: "evening", items: [{ sequence: "gone" }] }],
    timetable: ["evening", "lost"].map((playlist) => ({ from: "18:00", to: "19:00", playlist })),
  });
  await panel.open("shows/playlists");
  await panel.expand("evening");
  await expect(panel.field("Item 1").locator(":checked")).toHaveText("Sequence: gone (missing)");
  await panel.field("Name").fill("");
  await panel.field("Name").fill("night");
  await panel.save();
  expect((await server.get("config")).timetable).toMatchObject([
    { playlist: "night" },
    { playlist: "lost" },
  ]);
});

test.describe("in a browser far from the site", () => {
  test.use({ timezoneId: "America/Denver" });

  test("the week goes by the site's clock", async ({ panel, server }) => {
    await store(server, "carol");
    await panel.open("shows/timetable");
    await panel.press("Use this browser's zone, America/Denver");
    await expect(panel.field("Time zone")).toHaveValue("America/Denver");
    await panel.field("Time zone").fill("Asia/Tokyo");
    await panel.press("Add a row");
    await panel.field("From").fill("21:30");
    await panel.field("To").fill("01:00");
    await panel.press("Sun");
    await panel.save();

    const days = panel.card("Coming week").locator(".day");
    await expect(days).toHaveCount(7);
    await expect(days.filter({ hasText: "21:30–01:00 carol" })).toHaveCount(6);
    await expect(days.filter({ hasText: "Sun" }).getByRole("listitem")).toHaveText([
      "until 01:00 carol",
    ]);
    const today = new Date().toLocaleDateString("sv", { timeZone: "Asia/Tokyo" });
    await expect(days.first().locator("time")).toHaveAttribute("datetime", today);
  });
});

test("a fault leads to its field from another view", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await store(server, "carol");
  await panel.open("shows/timetable");
  await panel.press("Add a row");
  await panel.field("From").fill("sunset");
  await panel.follow("Setup");
  await panel
    .card("Unsaved changes")
    .getByRole("link", { name: /goes by the sun/ })
    .click();
  await expect(panel.field("Latitude")).toBeFocused();
  await panel.field("Latitude").fill("52.5");
  await panel.field("Longitude").fill("-1.9");
  await panel.save();
  await expect(panel.card("Coming week")).toContainText("–22:00 carol");
});

test.describe("with more pixels than the bus can carry", () => {
  const chip = (address) => `
[[chip]]
name = "strip-${address}"
bus = "main"
model = "is3752"
address = ${address}
pixels = 170
[[patch]]
chip = "strip-${address}"
universe = ${address}
`;
  test.use({
    installation: `[[bus]]\nname = "main"\ndevice = "sim"\n${[18, 19, 20, 21, 22, 23].map(chip).join("")}`,
  });

  test("a rehearsal marks the worst passage, and says what helps", async ({
    page,
    panel,
    server,
  }) => {
    const level = (channel, frame) => (channel * 7 + frame * 31) % 256;
    await store(server, "busy", fseq({ seconds: 6, channels: 3060, level }));
    await panel.open("shows");
    await panel.press("Rehearse");
    await expect(panel.card("Frame rates")).toContainText("Simulated");
    await expect(page.getByRole("figure", { name: "Bus main" })).toContainText(
      /Worst passages.*of 40\sfps/,
    );
    await expect(panel.card("What would help").getByRole("row").nth(2)).toBeVisible();
    await page.reload();
    await expect(panel.card("Frame rates")).toContainText("“busy”");
  });
});

test("MultiSync and the base offset are set", async ({ panel, server }) => {
  await amend(server, { multisync: { listen: "127.0.0.1:0", multicast: false } });
  await panel.open("shows/sync");
  await panel.field("Role").selectOption("Follow a leader");
  await panel.field("Offset (ms)").fill("-40");
  await panel.field("Base offset").fill("512");
  await panel.save();
  await expect(panel.card("MultiSync")).toContainText("No leader heard");
  await panel.field("Role").selectOption("Lead others");
  await panel.field("Remotes").fill("127.0.0.2, 127.0.0.3");
  await panel.save();
  await expect(panel.card("MultiSync")).toContainText("Leading");
  expect(await server.get("config")).toMatchObject({
    player: { base_offset: 512 },
    multisync: { role: "lead", offset_ms: -40, remotes: ["127.0.0.2", "127.0.0.3"] },
  });
});

test("days that the file spells out are shown, and kept", async ({ panel, server }) => {
  await amend(server, {
    timetable: [{ from: "18:00", to: "19:00", scene: "Warm", days: ["Friday", "sa"] }],
  });
  await panel.open("shows/timetable");
  await panel.expand("Warm");
  await expect(panel.button("Fri")).toHaveAttribute("aria-pressed", "true");
  await panel.press("Mon");
  await panel.save();
  expect((await server.get("config")).timetable[0].days).toEqual(["mon", "fri", "sat"]);
});
