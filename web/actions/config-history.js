/** The configs that were in force before this one. */

import { newestOnly } from "../lib/pacing.js";
import { call, Problem } from "../server/api.js";
import { isShowing, state, update, watch } from "../state.js";
import { apply } from "./applied.js";
import { replaceConfig, tellSaved } from "./config.js";
import { tellFailure, toast } from "./feedback.js";

const newest = newestOnly();

export function followConfigHistory() {
  watch(
    () => isShowing("setup") && state.route.step === "file" && state.status?.config.etag,
    (etag) => etag && loadConfigHistory(),
  );
}

export function loadConfigHistory() {
  return newest(async () => {
    /** @type {Api.EarlierConfig[] | Problem} */
    const outcome = await call("GET", "config/history").catch(Problem.from);
    const failed = outcome instanceof Problem;
    update({ configHistory: failed ? { failure: outcome.message } : { entries: outcome } });
  });
}

/**
 * @param {number} id
 * @param {string} etag Of the config that the user agreed to replace.
 */
export async function restoreConfig(id, etag) {
  const restore = () => apply("POST", `config/history/${id}/restore`, undefined, { etag });
  try {
    tellSaved(await replaceConfig(restore));
  } catch (error) {
    if (Problem.from(error).status !== 412) tellFailure(error);
    else toast("bad", "Nothing was restored, because the config has just been changed elsewhere.");
  }
}
