import { isEdited } from "../actions/config.js";
import { attempt } from "../actions/feedback.js";
import { h } from "../lib/dom.js";
import { download } from "../server/api.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";

const FILES = [
  {
    name: "MVR",
    ending: "mvr",
    about: "The fixtures and the pixel patches, with their GDTF types and their addresses.",
  },
  {
    name: "QLC+",
    ending: "qxf",
    about: "A fixture definition with all modes. It holds no addresses.",
  },
];

export function exportsCard() {
  const unsaved = isEdited();
  const rows = FILES.map(({ name, ending, about }) =>
    h(
      "li.item",
      {},
      h("div.grow", {}, h("strong", {}, name), h("p.note", {}, about)),
      button(`Download ${name}`, () => attempt(download(`patch.${ending}`, `lumabus.${ending}`)), {
        class: "small",
        icon: "download",
        disabled: unsaved,
      }),
    ),
  );
  return card(
    {
      title: "Files for the console",
      about: `Import one in place of typing the patch.${unsaved ? " Save to download them." : ""}`,
    },
    h("ul.list", {}, rows),
  );
}
