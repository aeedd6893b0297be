import { h } from "../lib/dom.js";
import { empty } from "../ui/empty.js";
import { manualControl } from "./manual.js";
import { scenes } from "./scenes.js";
import { stage } from "./stage.js";

/** @param {Api.Status} status */
export function liveView(status) {
  if (status.chips.length === 0) {
    return empty("There are no chips yet.", { label: "Find your chips", href: "#setup" });
  }
  return h("div.live", {}, stage(status), h("div.stack", {}, manualControl(), scenes(status)));
}
