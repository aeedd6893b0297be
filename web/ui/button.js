import { h } from "../lib/dom.js";
import { icon } from "./icon.js";

/**
 * @param {View} label
 * @param {() => unknown} onclick
 * @param {Props & { icon?: import("./icon.js").IconName }} [props]
 */
export function button(label, onclick, { icon: name, ...props } = {}) {
  const all = { type: "button", onclick: () => void onclick(), ...props };
  return h("button.button", all, name && icon(name), label);
}
