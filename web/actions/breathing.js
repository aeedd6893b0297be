import { ledName } from "../lib/format.js";
import { call, chipPath } from "../server/api.js";
import { state, update } from "../state.js";
import { amendChip } from "./config.js";
import { attempt, closeDialog } from "./feedback.js";

const PROFILES = 3;

/** @type {Api.Breath} */
const UNUSED = {
  rise_seconds: 0.84,
  hold_seconds: 0,
  fall_seconds: 0.84,
  off_seconds: 0,
  start: "rise",
  end: "off",
  loops: 0,
  leds: [],
};

/** @param {Api.Chip} chip */
export function editBreathing({ name, matrix }) {
  const running = matrix?.breathing?.profiles ?? [];
  const profiles = Array.from({ length: PROFILES }, (_, index) => ({
    ...UNUSED,
    ...running[index],
  }));
  const keep = Boolean(state.config?.saved.chip.find((chip) => chip.name === name)?.breathing);
  update({ dialog: { kind: "breathing", chip: name, profiles, current: 0, keep } });
}

/**
 * An LED can be on one profile only, so those given to this one leave the others.
 * @param {BreathingEditor} editor
 * @param {Partial<Api.Breath>} change
 */
export function changeProfile(editor, change) {
  const taken = new Set(change.leds?.map(ledName));
  const profiles = editor.profiles.map((profile, index) =>
    index === editor.current
      ? { ...profile, ...change }
      : { ...profile, leds: profile.leds.filter((led) => !taken.has(ledName(led))) },
  );
  update({ dialog: { ...editor, profiles } });
}

/** @param {BreathingEditor} editor */
export async function applyBreathing({ chip, profiles: all, keep }) {
  const profiles = all.filter(({ leds }) => leds.length > 0);
  const apply = async () => {
    if (keep) await amendChip(chip, { breathing: profiles.length > 0 ? profiles : undefined });
    await call("PUT", chipPath(chip, "breathing"), { profiles });
  };
  if (await attempt(apply())) closeDialog();
}
