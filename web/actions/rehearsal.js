import { inTurn } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { attempt } from "./feedback.js";

const POLL_MS = 400;

/** So that a late answer about the last rehearsal cannot cover the next. */
const queue = inTurn();
let pollTimer = 0;

const isWatched = () => isShowing("shows") && state.route.step === "rehearsal";

/** @param {Api.Rehearsal | null} rehearsal */
export const isRunning = (rehearsal) => rehearsal !== null && !rehearsal.report && !rehearsal.error;

export function followRehearsal() {
  watch(isWatched, poll);
}

function poll() {
  if (isWatched()) attempt(queue(() => call("GET", "rehearsal").catch(noneYet).then(adopt)));
}

/** @param {unknown} error */
function noneYet(error) {
  if (Problem.from(error).status === 404) return null;
  throw error;
}

/** @param {Api.Rehearsal | null} rehearsal */
function adopt(rehearsal) {
  update({ rehearsal });
  clearTimeout(pollTimer);
  if (isRunning(rehearsal)) pollTimer = setTimeout(poll, POLL_MS);
}

/** @param {Partial<State["rehearsalChoice"]>} change */
export function chooseRehearsal(change) {
  update({ rehearsalChoice: { ...state.rehearsalChoice, ...change } });
}

/** @param {string} sequence */
export async function rehearse(sequence) {
  chooseRehearsal({ sequence });
  const start = () => call("POST", "rehearsal", state.rehearsalChoice).then(adopt);
  if (await attempt(queue(start))) location.hash = "shows/rehearsal";
}

export function cancelRehearsal() {
  attempt(queue(() => call("DELETE", "rehearsal").then(() => adopt(null))));
}
