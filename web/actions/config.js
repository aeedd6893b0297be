/** The config in force, and the draft that the setup edits until it is saved. */

import { capitalized, counted } from "../lib/format.js";
import { inTurn } from "../lib/pacing.js";
import { call, Problem, request } from "../server/api.js";
import { keepToken } from "../server/token.js";
import { state, update, watch } from "../state.js";
import { apply, tellApplied } from "./applied.js";
import { ask, attempt, tellFailure, toast } from "./feedback.js";
import { withRdmEdits } from "./rdm.js";
import { faultInFormWords, inFormWords } from "./wording.js";

const CHECK_AFTER_MS = 350;

/** Our own save changes the ETag too, and must be over before that is looked into. */
const queue = inTurn();
let checkTimer = 0;

export function followConfig() {
  watch(
    () => state.connection === "online" && state.status?.config.etag,
    (etag) => etag && attempt(queue(catchUp)),
  );
  addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
}

export function isEdited() {
  return JSON.stringify(state.config?.draft) !== JSON.stringify(state.config?.saved);
}

async function fetchConfig() {
  const response = await request("GET", "config");
  /** @type {Api.Config} */
  const saved = await response.json();
  return { etag: response.headers.get("ETag") ?? "", saved };
}

async function catchUp() {
  /** @type {[Api.Model[], Api.Adapter[]]} */
  const [models, adapters] = await Promise.all([call("GET", "models"), call("GET", "adapters")]);
  update({ models, adapters });
  const latest = await fetchConfig();
  if (latest.etag === state.config?.etag) update({ stale: false });
  else if (isEdited()) rebaseDraft(latest);
  else adopt(latest);
}

/** @param {{ etag: string, saved: Api.Config }} latest */
function rebaseDraft(latest) {
  const draft = state.config && withRdmEdits(state.config.draft, state.config.saved, latest.saved);
  if (!draft) return update({ stale: true });
  adopt(latest, draft);
  toast("info", "A fixture has been changed elsewhere, as by RDM. Your unsaved changes are kept.");
}

/**
 * @param {{ etag: string, saved: Api.Config }} latest
 * @param {Api.Config} draft
 */
function adopt(latest, draft = latest.saved) {
  const [before, after] = [state.config?.draft, draft].map((one) =>
    one?.chip.map(({ name }) => name).join("\n"),
  );
  // Ticks go by places, which other chips may have now.
  const ticked = before === after ? state.ticked : [];
  update({ config: { ...latest, draft }, stale: false, faults: [], ticked });
  checkDraft();
}

/**
 * @param {Api.Config} config
 * @param {(config: Api.Config) => void} change
 */
function changed(config, change) {
  const copy = structuredClone(config);
  change(copy);
  return copy;
}

/** @param {(draft: Api.Config) => void} change */
export function editDraft(change) {
  if (!state.config) return;
  update({ config: { ...state.config, draft: changed(state.config.draft, change) } });
  clearTimeout(checkTimer);
  checkTimer = setTimeout(checkDraft, CHECK_AFTER_MS);
}

export async function checkDraft() {
  const draft = state.config?.draft;
  /** @type {Api.Checked | Problem} */
  const outcome = await call("POST", "config/validate", draft).catch(Problem.from);
  if (draft !== state.config?.draft) return;
  if (outcome instanceof Problem)
    update({ faults: outcome.faults.map(faultInFormWords), checked: null });
  else update({ faults: [], checked: outcome });
}

/**
 * As sentences.
 * @param {Api.Checked | Api.Applied | null} reply
 */
export const warningsOf = (reply) =>
  (reply?.warnings ?? []).map((warning) => `${capitalized(inFormWords(warning))}.`);

/**
 * A warning takes the place of the good news.
 * @param {Api.Applied} applied
 */
export function tellSaved(applied, tellGood = () => tellApplied(applied)) {
  const [first, ...others] = warningsOf(applied);
  const more =
    others.length > 0 ? ` See ${counted(others.length, "more warning")} under Patch.` : "";
  if (first) toast("warn", `Applied, with a warning. ${first}${more}`);
  else tellGood();
}

export function discardDraft() {
  update({ expanded: null });
  return attempt(queue(async () => adopt(await fetchConfig())));
}

export async function saveDraft() {
  if (state.saving) return;
  update({ saving: true });
  try {
    await queue(save);
  } catch (error) {
    const { status, faults } = Problem.from(error);
    if (status === 412) update({ stale: true });
    else if (faults.length > 0) update({ faults: faults.map(faultInFormWords) });
    else tellFailure(error);
  } finally {
    update({ saving: false });
  }
}

async function save() {
  if (!state.config) return;
  const { draft, etag } = state.config;
  const applied = await apply("PUT", "config", draft, { etag });
  if (draft.http.token) keepToken(draft.http.token);
  const latest = await fetchConfig();
  const typedMeanwhile = state.config.draft !== draft;
  adopt(latest, typedMeanwhile ? state.config.draft : latest.saved);
  tellSaved(applied);
}

/**
 * Saves one change at once. Edits in the draft stay unsaved, and gain the change too.
 * @param {(config: Api.Config) => void} change
 */
export function amendConfig(change) {
  return queue(async () => {
    const before = await fetchConfig();
    const amended = changed(before.saved, change);
    const applied = await apply("PUT", "config", amended, { etag: before.etag }).catch(reworded);
    const latest = await fetchConfig();
    if (!isEdited()) adopt(latest);
    else if (state.config?.etag === before.etag) adopt(latest, changed(state.config.draft, change));
    if (!state.dialog) tellSaved(applied);
  });
}

/**
 * @param {unknown} error
 * @returns {never}
 */
function reworded(error) {
  const problem = Problem.from(error);
  throw Object.assign(problem, { faults: problem.faults.map(faultInFormWords) });
}

/**
 * @param {string} name
 * @param {Partial<Api.ChipConfig>} change
 */
export function amendChip(name, change) {
  return amendConfig((config) => {
    Object.assign(config.chip.find((chip) => chip.name === name) ?? {}, change);
  });
}

/**
 * Asks before `replaceConfig`, and says so if that would cost unsaved edits.
 * @param {Omit<Question, "kind">} question
 */
export function askToReplace(question) {
  ask({ ...question, warning: isEdited() ? "Your unsaved changes will be lost." : undefined });
}

/**
 * Puts another config in force, and in the draft's place. Edits made while that takes its time stay.
 * @param {() => Promise<Api.Applied>} send
 */
export function replaceConfig(send) {
  const givenUp = state.config?.draft;
  const follow = async () => {
    const latest = await fetchConfig();
    if (state.config?.draft === givenUp || !isEdited()) adopt(latest);
    else update({ stale: latest.etag !== state.config?.etag });
  };
  return queue(async () => {
    const applied = await send();
    // The config is replaced, whether or not it can be read back.
    await attempt(follow());
    return applied;
  });
}

/** @param {File} file */
export async function uploadConfig(file) {
  update({ uploadFaults: [] });
  try {
    tellSaved(await replaceConfig(() => apply("PUT", "config/file", file)));
  } catch (error) {
    const { faults } = Problem.from(error);
    if (faults.length > 0) update({ uploadFaults: faults });
    else tellFailure(error);
  }
}

export function reloadConfig() {
  attempt(apply("POST", "config/reload"), "The file has been read again.");
}
