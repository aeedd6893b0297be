import { identify } from "../actions/chips.js";
import { button } from "../ui/button.js";

/**
 * @param {Target[]} targets
 * @param {Props} [props]
 */
export function identifyButton(targets, props) {
  const isOn = targets.some((target) => target.identifying);
  return button("Identify", () => identify(targets, !isOn), { ...props, "aria-pressed": isOn });
}
