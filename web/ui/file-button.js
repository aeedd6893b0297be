import { h } from "../lib/dom.js";
import { icon } from "./icon.js";

/**
 * @param {string} label
 * @param {(file: File) => void} chosen
 * @param {{ accept?: string, disabled?: boolean, multiple?: boolean }} props
 */
export function fileButton(label, chosen, props) {
  /** @type {Handler<HTMLInputElement>} */
  const onchange = ({ currentTarget: input }) => {
    const files = [...(input.files ?? [])];
    // Or choosing the same file again, once corrected, would be no change.
    input.value = "";
    for (const file of files) chosen(file);
  };
  const input = h("input.unseen", { type: "file", onchange, ...props });
  return h("label.button", {}, icon("upload"), label, input);
}
