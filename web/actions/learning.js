/** Has the server listen for the next thing that a console does, and makes a trigger of that. */

import { causeName } from "../desk/names.js";
import { call, Problem } from "../server/api.js";
import { state, update, watch } from "../state.js";
import { tellFailure, toast } from "./feedback.js";
import { addTrigger, setCause } from "./triggers.js";

/** What is heard must not land in a trigger that the user has left, or that has moved. */
export function followLearning() {
  watch(() => `${state.route.view} ${state.route.step} ${state.expanded}`, stopLearning);
}

/** @param {number} [index] The trigger that is to take it. With none, a new one does. */
export async function learn(index) {
  stopLearning();
  const cancel = new AbortController();
  update({ learning: { index, cancel } });
  /** @type {Api.Learnt | Problem | null} */
  const learnt = await call("POST", "triggers/learn", undefined, { signal: cancel.signal }).catch(
    Problem.from,
  );
  if (cancel.signal.aborted) return;
  update({ learning: null });
  if (learnt instanceof Problem) return tellFailure(learnt);
  if (!learnt) return toast("warn", "Nothing arrived. Check the console, and press Learn again.");
  if (index === undefined) addTrigger(learnt);
  else setCause(index, learnt);
  toast("good", `Learnt: ${causeName(learnt)}.`);
}

export function stopLearning() {
  if (!state.learning) return;
  state.learning.cancel.abort();
  update({ learning: null });
}
