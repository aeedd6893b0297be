import { capitalized, explained } from "../lib/format.js";
import { Problem } from "../server/api.js";
import { state, update } from "../state.js";

const TOAST_MS = 4000;
const FAILURE_TOAST_MS = 9000;
let lastId = 0;

/**
 * A new message replaces the last one, unless that told of a different failure.
 * @param {Tone} tone
 * @param {string} text
 */
export function toast(tone, text) {
  const id = ++lastId;
  const failures = state.toasts.filter((other) => other.tone === "bad" && other.text !== text);
  update({ toasts: [...failures, { id, tone, text }] });
  setTimeout(
    () => update({ toasts: state.toasts.filter((other) => other.id !== id) }),
    tone === "bad" ? FAILURE_TOAST_MS : TOAST_MS,
  );
}

/** @param {unknown} error */
export function tellFailure(error) {
  const { faults, message } = Problem.from(error);
  toast("bad", faults.map(explained).join(" ") || `${capitalized(message)}.`);
}

/**
 * Tells the user if the work fails, and the caller whether it succeeded.
 * @param {Promise<unknown>} work
 * @param {string} [success]
 */
export async function attempt(work, success) {
  try {
    await work;
  } catch (error) {
    tellFailure(error);
    return false;
  }
  if (success) toast("good", success);
  return true;
}

/** @param {Omit<Question, "kind">} question */
export function ask(question) {
  update({ dialog: { kind: "question", ...question } });
}

export function closeDialog() {
  update({ dialog: null });
}
