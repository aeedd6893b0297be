import { readFile } from "node:fs/promises";
import { expect, test } from "./support/fixtures.js";
import { fseq, store } from "./support/sequence.js";

const file = (name, buffer = fseq()) => ({ name, mimeType: "application/octet-stream", buffer });

test("sequences are dropped or chosen, downloaded and deleted", async ({ page, panel, server }) => {
  await panel.open("shows");
  await panel.drop(panel.card("Sequences"), "<b>#1 100%.fseq", fseq({ seconds: 2, channels: 30 }));
  await expect(panel.item("<b>#1 100%")).toContainText("0:02 · 30 channels · 40 fps");
  await expect(panel.item("<b>#1 100%").locator(".warn")).toContainText("30");
  await panel.field("Upload").setInputFiles([file("carol.fseq"), file("waltz.fseq")]);
  await expect(panel.item("waltz")).toContainText("2:00");

  const download = page.waitForEvent("download");
  await panel.press("Download carol");
  expect((await readFile(await (await download).path())).equals(fseq())).toBe(true);

  await panel.press("Delete carol");
  await panel.press("Cancel");
  expect(await server.get("sequences")).toHaveLength(3);
  await panel.press("Delete carol");
  await panel.press("Delete", panel.dialog);
  await expect(panel.item("carol")).toBeHidden();
});

test("replacing asks first, and a damaged file says why", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await store(server, "carol");
  await store(server, "waltz");
  await panel.open("shows");
  await panel
    .field("Upload")
    .setInputFiles([
      file("carol.fseq", fseq().subarray(0, 500)),
      file("waltz.fseq", fseq({ seconds: 3 })),
    ]);
  await expect(panel.dialog).toContainText("Replace 2 sequences?");
  await panel.press("Replace");
  await expect(panel.card("Sequences").getByRole("alert")).toContainText(
    /carol.fseq was not stored. \w+/,
  );
  await expect(panel.item("waltz")).toContainText("0:03");
  await expect(panel.item("carol")).toContainText("2:00");
  await panel.press("Dismiss");
  await expect(panel.card("Sequences").getByRole("alert")).toBeHidden();
});

test("a slow upload shows its progress, and can be cancelled", async ({ page, panel, server }) => {
  await panel.open("shows");
  await expect(panel.card("Sequences")).toBeVisible();
  const network = await page.context().newCDPSession(page);
  await network.send("Network.enable");
  await network.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: 0,
    downloadThroughput: -1,
    uploadThroughput: 100_000,
  });
  await panel.field("Upload").setInputFiles(file("carol.fseq", fseq({ seconds: 1200 })));
  await expect(page.getByRole("progressbar")).toHaveAttribute("aria-valuenow", /^[1-9]\d?$/);
  await panel.press("Cancel");
  await expect(page.getByRole("progressbar")).toBeHidden();
  expect(await server.get("sequences")).toEqual([]);
});

test.describe("with a token", () => {
  test.use({ token: "a-token-for-the-uploads" });

  test("an upload carries it", async ({ page, panel, token, tolerate }) => {
    tolerate(/status of 401/);
    await panel.open("shows");
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
    await panel.field("Upload").setInputFiles(file("carol.fseq"));
    await expect(panel.item("carol")).toBeVisible();
  });
});

test("the transport plays, pauses, seeks, loops and stops", async ({ page, panel, server }) => {
  const [player, reported] = [panel.card("Player"), () => server.get("player")];
  await store(server, "carol");
  await panel.open("shows");
  await panel.press("Play", panel.item("carol"));
  await expect(player).toContainText("Started by hand");
  await expect(panel.inControl).toContainText("Show");
  await expect.poll(async () => (await server.pixels("roof"))[0]).toEqual([255, 0, 0]);

  await panel.press("Pause");
  await expect(player).toContainText("Paused");
  await page.getByRole("slider", { name: "Position" }).fill("75");
  await expect.poll(reported).toMatchObject({ state: "paused", position_seconds: 75 });
  await panel.press("Loop");
  await expect.poll(reported).toMatchObject({ state: "paused", loop: true });
  await expect(player).toContainText(/1:1[56] \/ 2:00/);
  await panel.press("Play", player);
  await expect(player).toContainText("1:18 / 2:00");
  await panel.press("Stop");
  await expect(player).toContainText("Nothing is playing");
});

test("what covers the show is named, and can be mended", async ({ panel, server, desk }) => {
  await store(server, "carol");
  await server.call("POST", "player/play", { sequence: "carol" });
  await server.call("PUT", "manual", { color: [0, 0, 255] });
  await server.call("PATCH", "master", { blackout: true, brightness: 0 });
  await panel.open("shows");
  for (const remedy of ["Release all", "End the blackout", "Set it to full"])
    await panel.press(remedy);
  await expect.poll(async () => (await server.pixels("roof"))[0]).toEqual([255, 0, 0]);
  desk.send(1, [1]);
  await expect(panel.card("Player")).toContainText("A console is live");
});

test("a recording waits for the console, and becomes a sequence", async ({ panel, desk }) => {
  const timer = panel.card("Recorder").getByRole("timer");
  await panel.open("shows");
  await panel.field("Name of the recording").fill("take");
  await panel.press("Record");
  await expect(timer).toHaveText("Waiting for the first packet…");
  desk.send(1, [255]);
  await expect(timer).toContainText(/0:0[1-9]/);
  await panel.press("Stop recording");
  await expect(panel.item("take")).toContainText("channels");
  await panel.press("Record");
  await expect(panel.dialog).toContainText("Replace “take”?");
});
