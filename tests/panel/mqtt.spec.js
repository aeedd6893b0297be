import { expect, test } from "./support/fixtures.js";
import { store } from "./support/sequence.js";

const PASSWORD = " open sesame ";

async function connect(server, mqtt) {
  await server.call("PUT", "config", { ...(await server.get("config")), mqtt });
  await expect.poll(async () => (await server.get("status")).mqtt?.state).toBe("connected");
}

test("a broker is tested before it is saved, and then connected", async ({
  panel,
  server,
  broker,
}) => {
  broker.password = PASSWORD;
  await panel.open("setup/settings");
  const card = panel.card("MQTT");
  await expect(panel.button("Test connection")).toBeDisabled();
  await panel.field("Broker").fill(broker.url);
  await panel.field("User name").fill("lights");
  await panel.field("Password").fill("wrong");
  await panel.press("Test connection");
  await expect(card).toContainText(/The test failed: .*password/);

  await panel.field("Password").fill(PASSWORD);
  await expect(card).not.toContainText("The test failed");
  await panel.press("Test connection");
  await expect(card).toContainText("The broker accepts these settings");
  expect((await server.get("status")).mqtt).toBeNull();

  await panel.field("Topic").fill("lights/roof");
  await panel.field("Group topic").clear();
  await panel.save();
  await expect(card.getByText("Connected", { exact: true })).toBeVisible();
  await expect(card.getByRole("definition")).toContainText([broker.url, "lights/roof"]);
  await expect(panel.field("Password")).toHaveValue("");
  expect((await server.get("config")).mqtt.group_topic).toBe("");

  await panel.field("Broker").clear();
  await panel.save();
  await expect(card.getByText("Off", { exact: true })).toBeVisible();
});

test("the password outlasts other edits, until it is removed", async ({
  panel,
  server,
  broker,
}) => {
  broker.password = PASSWORD;
  await connect(server, { url: broker.url, username: "lights", password: PASSWORD });
  await panel.open("setup/settings");
  await panel.field("Password").fill("x");
  await panel.field("Password").clear();
  await panel.field("Home Assistant").uncheck();
  await panel.press("Test connection");
  await expect(panel.card("MQTT")).toContainText("The broker accepts these settings");
  await panel.save();
  expect(await server.configText()).toContain(PASSWORD);

  await panel.press("Remove the password");
  await panel.save();
  expect(await server.configText()).not.toContain(PASSWORD);
  await expect(panel.field("Password")).toHaveAttribute("placeholder", "None");
});

test("a broker that has gone is an alert, until it is back", async ({
  page,
  panel,
  server,
  broker,
}) => {
  const alert = panel.alert("MQTT broker unreachable");
  await connect(server, { url: broker.url });
  await panel.open();
  await expect(panel.card("Stage")).toBeVisible();
  await expect(alert).toBeHidden();

  broker.stop();
  await expect(alert).toContainText(broker.url);
  await expect(page.getByRole("main")).not.toContainText("MQTT");
  await panel.press("Check the settings");
  await expect(panel.field("Broker")).toBeInViewport();
  await expect(panel.card("MQTT")).toContainText("Not connected");
  await broker.start();
  await expect(alert).toBeHidden();
});

test.describe("in Berlin", () => {
  test.use({ timezoneId: "Europe/Berlin" });

  test("Shows lists the commands that wait for their time", async ({ panel, server }) => {
    const at = new Date(Date.now() + 3_600_000);
    await server.call("PUT", "scenes/Doors");
    await panel.open("shows");
    await expect(panel.card("Player")).toBeVisible();
    await expect(panel.card("Waiting commands")).toBeHidden();
    await server.call("POST", "scenes/Doors/recall", { at });
    const item = panel.card("Waiting commands").getByRole("listitem");
    await expect(item).toContainText("Doors");
    await expect(item).toContainText(at.toLocaleTimeString("en-GB", { timeZone: "Europe/Berlin" }));

    await store(server, "carol");
    await server.call("POST", "player/play", { sequence: "carol", at });
    await expect(item).toHaveCount(2);
    await panel.press("Stop", panel.card("Player"));
    await expect(panel.card("Waiting commands")).toBeHidden();
  });
});
