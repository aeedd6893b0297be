import { expect } from "@playwright/test";

/** The panel as its user handles it. */
export class Panel {
  constructor(page, server) {
    this.page = page;
    this.server = server;
  }

  open(route = "") {
    return this.page.goto(`${this.server.url}#${route}`);
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact: true });
  }

  press(name, within) {
    return this.button(name, within).click();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  card(title) {
    return this.page.getByRole("region", { name: title, exact: true });
  }

  item(name) {
    return this.page.getByRole("listitem", { name, exact: true });
  }

  /** Opens an entry of a list in the setup. */
  expand(name) {
    return this.item(name).getByRole("button", { expanded: false }).first().click();
  }

  follow(link) {
    return this.page.getByRole("navigation").getByRole("link", { name: link }).click();
  }

  get dialog() {
    return this.page.getByRole("dialog");
  }

  get inControl() {
    return this.page.getByRole("status", { name: "In control" });
  }

  alert(title) {
    return this.page.getByRole("list", { name: "Alerts" }).getByRole("listitem", { name: title });
  }

  fixture(chip) {
    const name = this.page.getByText(chip, { exact: true });
    return this.card("Stage").getByRole("button").filter({ has: name });
  }

  /** Its name goes on with its frame rate. */
  effect(name) {
    const effects = this.page.getByRole("group", { name: "Effects" });
    return effects.getByRole("button").filter({ has: this.page.getByText(name, { exact: true }) });
  }

  /** Drops a file on an element, as from a file manager. */
  async drop(element, name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...Buffer.from(content)]],
    );
    await element.dispatchEvent("dragover", { dataTransfer });
    await element.dispatchEvent("drop", { dataTransfer });
  }

  async save() {
    await this.press("Save and apply");
    await expect(this.card("Unsaved changes")).toBeHidden();
  }

  /** Waits for a chip's first pixels on the canvas. Each is the colours at full, like `RG`, or `-`. */
  async expectLit(chip, colors) {
    const read = (canvas) => [
      ...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data,
    ];
    const seen = async () => {
      const rgba = await this.fixture(chip).locator("canvas").evaluate(read);
      return colors.map((_, pixel) => nameOf(rgba.slice(4 * pixel, 4 * pixel + 4)));
    };
    await expect.poll(seen).toEqual(colors);
  }
}

function nameOf([red, green, blue, alpha]) {
  if (!alpha) return "not drawn";
  const letter = (level, index) => (level === 255 ? "RGB"[index] : level < 50 ? "" : "?");
  return [red, green, blue].map(letter).join("") || "-";
}
