import { setBlackout, setBrightness } from "../actions/light.js";
import { percent } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { slider } from "../ui/slider.js";

/** @param {Api.Status} status */
export function masterSlider({ master, master_limited_above: above }) {
  const value = state.brightness ?? master.brightness;
  const text = percent(value);
  const idle = typeof above === "number" && above < 1 ? limitedStretch(above) : undefined;
  return slider({ label: "Master", value, text, max: 1, step: 0.01, moved: setBrightness, idle });
}

/** @param {number} above */
const limitedStretch = (above) => ({
  above,
  short: `Current limit from ${percent(above)}`,
  reason: `Above ${percent(above)} this picture gets no brighter, because of a current limit.`,
});

/** @param {Api.Master} master */
export function blackoutButton({ blackout }) {
  const props = { class: "blackout", "aria-pressed": blackout };
  return button("Blackout", () => setBlackout(!blackout), { ...props, icon: "power" });
}
