import { h } from "../lib/dom.js";
import { upTo } from "../lib/lists.js";

/**
 * A matrix as it is wired: SW lines down, CS lines across.
 * @param {Api.Grid} grid
 * @param {(led: Api.Led) => View} cell
 */
export function ledGrid(grid, cell) {
  const columns = upTo(grid.cs);
  return h(
    "div.led-grid",
    { vars: { columns: grid.cs } },
    h("span.axis", {}, "CS"),
    columns.map((cs) => h("span.axis", {}, cs)),
    upTo(grid.sw).map((sw) => [
      h("span.axis", {}, `SW${sw}`),
      columns.map((cs) => cell({ sw, cs })),
    ]),
  );
}
