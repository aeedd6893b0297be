import { askToReplace } from "../actions/config.js";
import { loadConfigHistory, restoreConfig } from "../actions/config-history.js";
import { h } from "../lib/dom.js";
import { capitalized, dateAndTime } from "../lib/format.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { notice } from "../ui/notice.js";

/** @param {string} etag Of the config in force. */
export function historyCard(etag) {
  const about = "The latest changes to the config. Restore goes back to just before one.";
  return card({ title: "History", about }, list(etag));
}

/** @param {string} etag */
function list(etag) {
  const { entries, failure } = state.configHistory;
  if (failure) {
    const again = button("Try again", loadConfigHistory, { class: "small" });
    return notice("bad", `${capitalized(failure)}.`, again);
  }
  if (!entries) return h("p.note", {}, "Loading the history…");
  if (entries.length === 0)
    return empty("No earlier config yet. Each change keeps the one before.");
  return h(
    "ol.list",
    {},
    entries.map((entry) => row(entry, etag)),
  );
}

/**
 * @param {Api.EarlierConfig} entry
 * @param {string} etag
 */
function row({ id, replaced_at, changes }, etag) {
  const when = dateAndTime(replaced_at);
  const offerRestore = () =>
    askToReplace({
      title: "Restore this config?",
      text: `The config goes back to how it was before ${when}, which undoes that change and all later ones. The config in force is kept in the history.`,
      verb: "Restore",
      agreed: () => restoreConfig(id, etag),
    });
  return h(
    "li.item",
    { key: id, "aria-label": when },
    h("div.grow", {}, h("strong", {}, when), changes && h("p.note", {}, `Changed: ${changes}`)),
    button("Restore", offerRestore, { class: "small", disabled: state.backup.busy === "restore" }),
  );
}
