import { isEdited } from "../actions/config.js";
import { attempt } from "../actions/feedback.js";
import { h } from "../lib/dom.js";
import { span } from "../lib/format.js";
import { download } from "../server/api.js";
import { state } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { table } from "../ui/table.js";

const HEADINGS = [
  "Chip or zone",
  "Pixels",
  "Console sends",
  "From",
  "To",
  "Channels",
  "DDP offset",
];

export function sheet() {
  const rows = (state.checked?.sheet ?? []).map((row) => [
    row.zone ? h("span.row", {}, row.zone, badge("neutral", "Zone")) : row.chip,
    span(row.first_pixel, row.last_pixel),
    `${row.console_pixels} × ${row.format}`,
    `${row.universe} / ${row.channel}`,
    `${row.last_universe} / ${row.last_channel}`,
    row.channels,
    row.ddp_offset,
  ]);
  const unsaved = isEdited();
  return card(
    {
      title: "Patch sheet",
      about: `What to type into the console, as universe / channel.${unsaved ? " Save to download it." : ""}`,
      actions: button("Download CSV", () => attempt(download("patch.csv", "lumabus-patch.csv")), {
        class: "small",
        icon: "download",
        disabled: unsaved,
      }),
    },
    rows.length > 0
      ? table(HEADINGS, rows)
      : empty("The sheet appears once there is a sound patch."),
  );
}
