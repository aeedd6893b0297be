import { h } from "../lib/dom.js";

/**
 * What the console sends on each of a fixture's channels, and what that means.
 * @param {Api.Fixture} fixture
 */
export function levels({ channel: first, channels }) {
  const cells = channels.map(({ name, level, meaning }, offset) =>
    h(
      "li",
      { "aria-label": name },
      h("span.note", {}, `${first + offset}\u00a0${name}`),
      h("span.meter.info", { vars: { share: (level ?? 0) / 255 } }),
      h("strong", {}, level ?? "–"),
      h("span.note", {}, meaning),
    ),
  );
  return h("ol.levels", { "aria-label": "Channels" }, cells);
}
