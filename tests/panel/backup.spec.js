import { expect, test } from "./support/fixtures.js";
import { store } from "./support/sequence.js";

const BACKUP = "**/api/v1/backup";
const NOT_A_ZIP = { name: "notes.zip", mimeType: "application/zip", buffer: Buffer.from("notes") };

const sceneNames = async (server) => (await server.get("status")).scenes.map(({ name }) => name);

async function downloadBackup(panel) {
  const download = panel.page.waitForEvent("download");
  await panel.press("Download a backup");
  expect((await download).suggestedFilename()).toMatch(/^lumabus-\d{4}-\d\d-\d\d\.zip$/);
  return (await download).path();
}

async function restore(panel, file) {
  await panel.field("Restore a backup").setInputFiles(file);
  await panel.press("Replace config and scenes");
}

test("a backup brings back the config and the scenes", async ({ page, panel, server }) => {
  await server.call("PUT", "scenes/Warm");
  await panel.open("setup/file");
  const backup = await downloadBackup(panel);
  await server.call("DELETE", "scenes/Warm");
  await server.call("PUT", "scenes/Cold");
  await server.call("PUT", "config", { ...(await server.get("config")), input: { merge: "ltp" } });

  await panel.field("Restore a backup").setInputFiles(backup);
  await expect(panel.dialog).toContainText("replaces the config, all scenes");
  await panel.press("Cancel");
  expect(await sceneNames(server)).toEqual(["Cold"]);

  await restore(panel, backup);
  await expect(page.getByText("The backup has been restored.")).toBeVisible();
  await expect.poll(() => sceneNames(server)).toEqual(["Warm"]);
  await panel.follow("Settings");
  await expect(panel.field("Merge at equal priority").locator(":checked")).toHaveText(/HTP/);
});

test("a refused backup says why, and leaves unsaved edits", async ({ page, panel, tolerate }) => {
  tolerate(/status of (422|507)|net::ERR_FAILED/);
  const alert = panel.card("Backup").getByRole("alert");
  await panel.open("setup/settings");
  await panel.field("Universe offset").fill("-1");
  await panel.follow("File");
  await panel.field("Restore a backup").setInputFiles(NOT_A_ZIP);
  await expect(panel.dialog).toContainText("Your unsaved changes will be lost.");
  await panel.press("Replace config and scenes");
  await expect(alert).toContainText(/zip/i);

  const json = { status: 507, detail: "the disk is full" };
  await page.route(BACKUP, (route) => route.fulfill({ status: 507, json }));
  await restore(panel, NOT_A_ZIP);
  await expect(alert).toHaveText("The disk is full.");

  await page.route(BACKUP, (route) => route.abort());
  await restore(panel, NOT_A_ZIP);
  await expect(alert).toContainText("Check whether the backup was restored.");
  await expect(panel.button("Save and apply")).toBeEnabled();
});

test("a slow restore shows that it runs, and keeps what is typed meanwhile", async ({
  page,
  panel,
  server,
}) => {
  await panel.open("setup/file");
  const backup = await downloadBackup(panel);
  await server.call("PUT", "config", { ...(await server.get("config")), input: { merge: "ltp" } });
  await expect(panel.button("Restore")).toBeEnabled();
  const held = new Promise((resolve) => page.route(BACKUP, resolve));
  await restore(panel, backup);
  await expect(panel.card("Backup").getByRole("status")).toHaveText("Restoring the backup…");
  await expect(panel.field("Restore a backup")).toBeDisabled();

  await panel.follow("Settings");
  await panel.field("Universe offset").fill("-1");
  await (await held).continue();
  await expect(panel.card("Unsaved changes")).toContainText("changed elsewhere");
  await expect(panel.field("Universe offset")).toHaveValue("-1");
});

test("a backup holds the sequences if asked to", async ({ panel, server }) => {
  await store(server, "carol");
  await panel.open("setup/file");
  await panel.field("With sequences").check();
  const backup = await downloadBackup(panel);
  await server.call("DELETE", "sequences/carol");
  await restore(panel, backup);
  await expect.poll(() => server.get("sequences")).toMatchObject([{ name: "carol" }]);
});
