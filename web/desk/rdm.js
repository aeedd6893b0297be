import { h } from "../lib/dom.js";
import { formFor } from "../setup/form.js";
import { card } from "../ui/card.js";
import { notice } from "../ui/notice.js";

/** @param {Api.Config} draft */
export function rdmCard({ artnet }) {
  const isWritable = artnet.rdm === "write";
  return card(
    { title: "RDM", about: "Over Art-Net, consoles find each fixture on its universe." },
    artnet.enabled === false &&
      artnet.rdm !== "off" &&
      notice(
        "warn",
        "Art-Net is off, so no console can find them.",
        h("a.button.small", { href: "#setup/settings" }, "Open the settings"),
      ),
    h(
      "div.fields.roomy",
      {},
      formFor("artnet").choice(
        "rdm",
        "Consoles may",
        [
          ["off", "Do nothing: RDM is off"],
          ["read", "Find, read and identify"],
          ["write", "Also set address, mode and label"],
        ],
        { hint: isWritable && "So can anyone on the network." },
      ),
    ),
  );
}
