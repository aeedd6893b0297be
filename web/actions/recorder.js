import { duration } from "../lib/format.js";
import { call } from "../server/api.js";
import { state } from "../state.js";
import { ask, attempt, toast } from "./feedback.js";
import { fetchSequences, storedSequence } from "./sequences.js";

export function startRecording() {
  const [name, wait] = [state.take.name.trim(), state.take.wait];
  const start = (/** @type {boolean} */ replace) =>
    attempt(call("POST", "recorder/start", { name, wait, replace }));
  if (!storedSequence(name)) return start(false);
  const text = "The recording will take the place of this sequence.";
  return ask({ title: `Replace “${name}”?`, text, verb: "Replace", agreed: () => start(true) });
}

export async function stopRecording() {
  await attempt(call("POST", "recorder/stop").then(tellRecorded));
  await fetchSequences();
}

/** @param {Api.Recorder} recorder */
function tellRecorded({ name, seconds }) {
  if (seconds > 0) toast("good", `Recorded “${name}”, ${duration(seconds)} long.`);
  else toast("info", "Nothing was recorded.");
}
