import { expect, test } from "./support/fixtures.js";

const entries = (panel) => panel.card("History").getByRole("listitem");

async function setMerge(server, merge) {
  await server.call("PUT", "config", { ...(await server.get("config")), input: { merge } });
}

async function restoreNewest(panel) {
  await panel.press("Restore", entries(panel).first());
  await panel.press("Restore", panel.dialog);
}

test("the history follows each change, and a restore can be taken back", async ({
  panel,
  server,
}) => {
  await panel.open("setup/file");
  await expect(panel.card("History")).toContainText("No earlier config yet");

  await setMerge(server, "ltp");
  await expect(entries(panel)).toHaveText([/\[input\]/]);
  const config = await server.get("config");
  config.chip[0].pixels = 5;
  await server.call("PUT", "config", config);
  await expect(entries(panel)).toHaveText([/chip "roof"/, /\[input\]/]);

  await restoreNewest(panel);
  await expect(entries(panel)).toHaveCount(3);
  expect(await server.pixels("roof")).toHaveLength(20);
  await restoreNewest(panel);
  await expect(entries(panel)).toHaveCount(4);
  expect(await server.pixels("roof")).toHaveLength(5);
});

test("a restore drops unsaved edits only once the user has agreed", async ({ panel, server }) => {
  await setMerge(server, "ltp");
  await panel.open("setup/settings");
  await panel.field("Universe offset").fill("-1");
  await panel.follow("File");
  await panel.press("Restore");
  await expect(panel.dialog).toContainText("Your unsaved changes will be lost.");
  await panel.press("Cancel");
  await expect(panel.card("Unsaved changes")).toBeVisible();

  await restoreNewest(panel);
  await expect(panel.card("Unsaved changes")).toBeHidden();
  await panel.follow("Settings");
  await expect(panel.field("Universe offset")).toHaveValue("0");
  await expect(panel.field("Merge at equal priority").locator(":checked")).toHaveText(/HTP/);
});

test("a restore does not overwrite a change made while it asks", async ({
  page,
  panel,
  server,
  tolerate,
}) => {
  tolerate(/status of 412/);
  await setMerge(server, "ltp");
  await panel.open("setup/file");
  await panel.press("Restore");
  await expect(panel.dialog).not.toContainText("unsaved");
  await server.call("PUT", "config", { ...(await server.get("config")), patch: [] });
  await panel.press("Restore", panel.dialog);
  await expect(page.getByRole("alert")).toContainText("changed elsewhere");
  expect(await server.get("patch")).toEqual([]);
});

test.describe("in Berlin", () => {
  test.use({ timezoneId: "Europe/Berlin" });

  test("a history that fails to load is tried again, and shows local time and plain text", async ({
    page,
    panel,
    tolerate,
  }) => {
    tolerate(/net::ERR_FAILED/);
    const json = [{ id: 7, replaced_at: 1_800_000_000, changes: 'chip "<b>`a`</b>"' }];
    await page.route("**/config/history", (route) => route.fulfill({ json }));
    await page.route("**/config/history", (route) => route.abort(), { times: 1 });
    await panel.open("setup/file");
    await panel.press("Try again");
    await expect(panel.item("15 Jan 2027, 09:00:00")).toContainText(json[0].changes);
  });
});
