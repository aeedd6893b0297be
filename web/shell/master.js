import { setBlackout, setBrightness } from "../actions/light.js";
import { percent } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { slider } from "../ui/slider.js";

/** @param {Api.Master} master */
export function masterSlider(master) {
  const value = state.brightness ?? master.brightness;
  const text = percent(value);
  return slider({ label: "Master", value, text, max: 1, step: 0.01, moved: setBrightness });
}

/** @param {Api.Master} master */
export function blackoutButton({ blackout }) {
  const props = { class: "blackout", "aria-pressed": blackout };
  return button("Blackout", () => setBlackout(!blackout), { ...props, icon: "power" });
}
