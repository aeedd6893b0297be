import { readlinkSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { test as base, expect } from "./support/fixtures.js";
import { loopback, Server } from "./support/server.js";

/** Only a server that listens beyond loopback generates a token. */
const exposed = (access) =>
  loopback().replace('"127.0.0.1:0"', `"0.0.0.0:0"\nmdns = false\n${access}`);

const test = base.extend({
  access: ["allow_without_token = true", { option: true }],
  server: async ({ access, installation }, use) => {
    const server = await Server.withConfig(exposed(access) + installation);
    server.url = `http://127.0.0.1:${new URL(server.url).port}/`;
    await use(server);
    await server.remove();
  },
});

test.skip(
  !process.env.LUMABUS_ISOLATED ||
    process.env.LUMABUS_ISOLATED !== readlinkSync("/proc/self/ns/net"),
  "listens on 0.0.0.0, so it needs tests/system/isolated",
);

test.beforeEach(({ tolerate }) => tolerate(/status of 401/));

/** The token is shown once, it is the server's, and the panel's WebSocket is open with it. */
async function expectNewToken({ page, panel, server }) {
  const dialog = page.getByRole("dialog", { name: "New token" });
  const token = await dialog.getByRole("code").textContent();
  await panel.press("I have noted it");
  await expect(dialog).toBeHidden();

  const headers = { Authorization: `Bearer ${token}` };
  const saved = await fetch(`${server.url}api/v1/scenes/Proof`, { method: "PUT", headers });
  expect(saved.ok).toBe(true);
  await panel.follow("Live");
  await expect(page.getByText("Proof").first()).toBeVisible();
  await page.reload();
  await expect(page.getByText("Proof").first()).toBeVisible();
  await expect(dialog).toBeHidden();
}

async function requireToken(panel) {
  await panel.open("setup/settings");
  await panel.card("Panel and API").getByText("Advanced").click();
  await panel.field("Allow without a token").uncheck();
  await panel.press("Save and apply");
}

test("a save that calls for a token logs in with it", async ({ page, panel, server }) => {
  await requireToken(panel);
  await expectNewToken({ page, panel, server });
});

test("a token that comes after the panel was locked out lets it in again", async ({
  page,
  panel,
  server,
}) => {
  await page.route("**/api/v1/config", async (route) => {
    if (route.request().method() !== "PUT") return route.fallback();
    const response = await route.fetch();
    await expect(panel.button("Log in")).toBeVisible();
    await route.fulfill({ response });
  });
  await requireToken(panel);
  await expectNewToken({ page, panel, server });
});

test("a restored config that calls for a token logs in with it", async ({
  page,
  panel,
  server,
}) => {
  await requireToken(panel);
  await panel.press("I have noted it");
  await panel.field("Allow without a token").check();
  await panel.save();
  await panel.press("Log out");
  await page.reload();
  await panel.follow("File");
  await panel.press("Restore", panel.card("History").getByRole("listitem").first());
  await panel.press("Restore", panel.dialog);
  await expectNewToken({ page, panel, server });
});

test.describe("with a token in the file", () => {
  test.use({ access: 'token = "old"' });

  test("removing it warns of the network, and brings no new one", async ({ panel, server }) => {
    await panel.open("token=old");
    await panel.follow("Setup");
    await panel.follow("Settings");
    await panel.press("Remove the token…");
    await expect(panel.dialog).toContainText("Anyone on the network");
    await panel.press("Remove the token", panel.dialog);
    await expect(panel.button("Log out")).toBeHidden();
    expect((await server.get("config")).http.allow_without_token).toBe(true);
  });

  test("reading the file without it logs in with a new one", async ({
    page,
    panel,
    server,
    installation,
  }) => {
    await panel.open("token=old");
    await panel.follow("Setup");
    await panel.follow("File");
    await writeFile(server.file, exposed("") + installation);
    await panel.press("Read the file again");
    await expectNewToken({ page, panel, server });
  });
});
