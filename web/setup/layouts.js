import { deleteLayout, downloadLayout } from "../actions/layouts.js";
import { h } from "../lib/dom.js";
import { dotted, whole } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { notice } from "../ui/notice.js";

export function layoutsCard() {
  return card(
    {
      title: "Layout files",
      about: "Storing or deleting one takes effect at once, without saving.",
    },
    h("ul.list", {}, state.layouts.map(layoutItem)),
  );
}

/** @param {Api.Layout} layout */
function layoutItem(layout) {
  const { name, bytes, zones } = layout;
  const use = zones.length > 0 ? `used by ${zones.join(", ")}` : "used by no saved zone";
  return h(
    "li.item",
    { key: name, "aria-label": name },
    h(
      "div.grow",
      {},
      h("strong", {}, name),
      h("p.note", {}, dotted(`${whole(Math.ceil(bytes / 1000))} kB`, use)),
    ),
    button("Download", () => downloadLayout(layout), { class: "small", icon: "download" }),
    button("Delete", () => deleteLayout(layout), { class: "small danger", icon: "trash" }),
  );
}

/** @param {string | null} entry The zone's, or `null` for a file that is to make a new one. */
export function uploadNotice(entry) {
  if (state.layoutUpload?.entry !== entry) return null;
  const { file, failure } = state.layoutUpload;
  return failure
    ? notice("bad", `${file} was not stored. ${failure}`)
    : notice("info", `Storing ${file}…`);
}
