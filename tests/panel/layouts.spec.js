import { expect, test, ZONES } from "./support/fixtures.js";

test.use({ installation: ZONES });

const POINTS = "x,y\n0,0\n10,1\n20,5\n30,12\n12,20\n3,14\n";
const custom = (name, cells) =>
  `<model name="${name}" DisplayAs="Custom" StringType="RGB Nodes" CustomModel="${cells}"/>`;
const MODELS = `<xrgb><models>
  ${custom("Arch", ",2,3,4,;1,,5,,6")}
  ${custom("Block", "6,5;4,3;2,1")}
</models></xrgb>`;

test("a dropped file gives a zone its shape", async ({ page, panel, server }) => {
  await panel.open("setup/zones");
  await panel.drop(panel.item("edge"), "hook #1.csv", POINTS);
  await expect(page.getByRole("figure")).toContainText("6 points");
  await panel.save();
  expect(await server.get("zones/edge")).toMatchObject({ kind: "points" });
  await expect(panel.item("hook #1.csv")).toContainText("used by edge");

  await server.call("PUT", "zones/edge/manual", { color: [255, 0, 0] });
  await panel.follow("Live");
  const redDots = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const isRed = (at) => data[4 * at] === 255;
    const rows = Array.from({ length: data.length / 4 }, (_, at) => at).filter(isRed);
    // A dot's first pixel has no red one before it, and none in the row above.
    const above = [-1, 0, 1, 2, 3].map((step) => step - canvas.width);
    return rows.filter((at) => ![-1, ...above].some((step) => isRed(at + step))).length;
  };
  await expect.poll(() => panel.fixture("edge").locator("canvas").evaluate(redDots)).toBe(6);
});

test("the corners of points are tested by quarters", async ({ panel, server }) => {
  await panel.open("setup/zones");
  await panel.drop(panel.item("edge"), "ring.csv", "0,0\n9,0\n0,9\n9,9\n1,8\n8,1\n");
  await panel.save();
  await panel.press("Test the corners");
  await expect(panel.dialog).toContainText("the top left quarter is white, the top right red");
  const strongest = (pixel) => [..."RGB"].filter((_, color) => pixel[color] > 100).join("");
  const lit = async () => (await server.pixels("bar")).slice(0, 4).map(strongest);
  await expect.poll(lit).toEqual(["RGB", "R", "G", "B"]);
});

test("one of a file's models is chosen", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/zones");
  await panel.expand("edge");
  await panel.field("Shape").selectOption("From a layout file");
  const file = { name: "show.xml", mimeType: "text/xml", buffer: Buffer.from(MODELS) };
  await panel.field("Upload a layout").setInputFiles(file);
  await panel.field("Model").selectOption("Block");
  await panel.save();
  expect(await server.get("zones/edge")).toMatchObject({ kind: "grid", width: 2, height: 3 });
});

test("a file dropped beside the zones makes a new one", async ({ panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/zones");
  await panel.drop(panel.card("Zones"), "hook.csv", POINTS);
  await expect(panel.field("Layout file")).toHaveAttribute("aria-invalid", "true");
  await panel.press("Add a part");
  await panel.save();
  expect(await server.get("zones/hook")).toMatchObject({ kind: "points", pixels: 6 });
});

test("a file that cannot be read says why", async ({ page, panel, server, tolerate }) => {
  tolerate(/status of 422/);
  await panel.open("setup/zones");
  await panel.drop(panel.item("edge"), "<b>map.js", "function (count) {}");
  await expect(page.getByRole("alert")).toContainText("<b>map.js was not stored. It is JavaScript");
  await expect(panel.card("Unsaved changes")).toBeHidden();
  expect(await server.get("layouts")).toEqual([]);
});

test("a stored file is replaced and deleted, after asking", async ({
  page,
  panel,
  server,
  tolerate,
}) => {
  tolerate(/status of (404|422)/);
  await panel.open("setup/zones");
  await panel.drop(panel.item("edge"), "shape", POINTS);
  await panel.save();
  await expect(panel.item("shape")).toContainText("used by edge");

  await panel.drop(panel.item("edge"), "shape", '{"width": 3, "height": 2, "map": [0,1,2,5,4,3]}');
  await panel.press("Replace", panel.dialog);
  await expect(page.getByRole("figure")).toContainText("3 × 2");
  expect(await server.get("zones/edge")).toMatchObject({ kind: "grid" });

  await panel.press("Delete", panel.item("shape"));
  await expect(panel.dialog).toContainText("become lines: edge");
  await panel.press("Delete", panel.dialog);
  await expect(panel.item("shape")).toBeHidden();
  expect(await server.get("layouts")).toEqual([]);
});
