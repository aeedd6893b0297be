import { expect, test } from "./support/fixtures.js";

test.describe("with a token", () => {
  const token = "open+sesame/1&2";
  test.use({ token });

  test("the login refuses a wrong token and remembers the right one", async ({
    page,
    panel,
    tolerate,
  }) => {
    tolerate(/status of 401/);
    await panel.open();
    await panel.field("Token").fill("wröng €");
    await panel.press("Log in");
    await expect(page.getByRole("alert")).toHaveText("The server does not accept this token.");

    await panel.field("Token").fill(token);
    await panel.field("Token").press("Enter");
    await panel.expectLit("roof", ["-"]);
    await page.reload();
    await panel.expectLit("roof", ["-"]);
  });

  test("a link logs in, and its token leaves the address", async ({ page, panel, server }) => {
    await panel.open(`token=${encodeURIComponent(token)}`);
    await panel.expectLit("roof", ["-"]);
    expect(page.url()).toBe(server.url);
  });

  test("whoever changes the token stays logged in", async ({ page, panel, server, tolerate }) => {
    tolerate(/status of 401/);
    await panel.open(`token=${encodeURIComponent(token)}`);
    await panel.follow("Setup");
    await panel.follow("Settings");
    await panel.field("New token").fill("another");
    await panel.save();
    expect(await server.configText()).toContain('token = "another"');
    await page.reload();
    await panel.press("Log out");
    await expect(panel.field("Token")).toBeVisible();
  });
});

test("the panel says that it is offline, and comes back by itself", async ({
  page,
  panel,
  server,
  tolerate,
}) => {
  tolerate(/net::ERR_|WebSocket connection/);
  await panel.open();
  await panel.expectLit("roof", ["-"]);

  await server.stop();
  await expect(page.getByRole("alert")).toContainText("Offline");
  await expect(panel.inControl).toContainText("Unknown");

  await server.startAgain();
  await expect(page.getByRole("alert")).toBeHidden();
  await panel.press("Red");
  await panel.expectLit("roof", ["R"]);
});

test("a connection that falls silent counts as lost", async ({ page, panel, server }) => {
  await page.clock.install();
  await panel.open();
  await panel.expectLit("roof", ["-"]);

  server.process.kill("SIGSTOP");
  try {
    await expect(async () => {
      await page.clock.fastForward(5000);
      expect(await page.getByRole("alert").count()).toBe(1);
    }).toPass();
  } finally {
    server.process.kill("SIGCONT");
  }
  await expect(page.getByRole("alert")).toBeHidden();
});
