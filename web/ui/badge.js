import { h } from "../lib/dom.js";

/**
 * @param {Tone} tone
 * @param {View} text
 */
export const badge = (tone, text) => h("span.badge", { class: tone }, text);

/** @param {{ simulated: boolean }} thing */
export const simulatedBadge = ({ simulated }) => simulated && badge("simulated", "Simulated");

export const unsavedBadge = () => badge("info", "Not saved yet");
