import { expect, test } from "./support/fixtures.js";

const NAMES = { R: "Red", G: "Green", B: "Blue", W: "White" };

async function startWizard(panel, chip) {
  await panel.open("setup/chips");
  await panel.expand(chip);
  await panel.press("Find the colour order");
}

const orderOf = async (server, name) =>
  (await server.get("status")).chips.find((chip) => chip.name === name).color_order;

/** Answers as someone would who looks at LEDs that are really wired in this order. */
async function answerFor({ panel, server }, chip, wired) {
  let answered;
  for (let question = 1; question < wired.length; question++) {
    await expect(panel.dialog).toContainText(`Question ${question} of ${wired.length - 1}`);
    const configured = await orderOf(server, chip);
    let sent;
    await expect(async () => {
      sent = "RGBW"[(await server.pixels(chip))[0].findIndex((level) => level > 0)];
      expect([undefined, answered]).not.toContain(sent);
    }).toPass();
    await panel.press(NAMES[wired[configured.indexOf(sent)]], panel.dialog);
    answered = sent;
  }
  await expect(panel.dialog).toContainText(`The order is ${wired}`);
  expect(await orderOf(server, chip)).toBe(wired);
}

for (const [chip, wired] of [
  ["roof", "BRG"],
  ["bar", "WBGR"],
]) {
  test(`the wizard finds the order ${wired}, and then lets go of the chip`, async ({
    page,
    panel,
    server,
  }) => {
    await startWizard(panel, chip);
    await answerFor({ panel, server }, chip, wired);
    await expect(panel.inControl).toContainText("Manual");

    await page.keyboard.press("Escape");
    await expect(panel.inControl).toHaveText(/Nobody$/);
    await expect(panel.button("Find the colour order")).toBeFocused();
  });
}

test("the wizard finds a white LED that the config lacks", async ({ panel, server }) => {
  await startWizard(panel, "roof");
  await panel.press("Several colours");
  await panel.press("Save as RGBW and go on");
  await answerFor({ panel, server }, "roof", "RGBW");
});

test("a page that is left during the wizard lets go of the chip", async ({
  page,
  panel,
  server,
}) => {
  const control = async () => (await server.get("status")).chips[0].control;
  await startWizard(panel, "roof");
  await expect.poll(control).toBe("manual");
  await page.reload();
  await expect.poll(control).toBe("nobody");
});

test("a close does not overtake the wizard's light", async ({ page, panel, server }) => {
  const answers = [];
  page.on("response", (response) => response.url().endsWith("/manual") && answers.push(response));
  const delayed = new Promise((resolve) => page.route("**/roof/manual", resolve, { times: 1 }));
  await startWizard(panel, "roof");
  const light = await delayed;
  await panel.press("Close");
  await expect(panel.dialog).toBeHidden();
  await light.continue();
  await expect.poll(() => answers.length).toBe(2);
  expect((await server.get("status")).chips[0].control).toBe("nobody");
});
