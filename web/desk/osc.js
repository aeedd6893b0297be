import { h } from "../lib/dom.js";
import { sentence } from "../lib/field-names.js";
import { whole } from "../lib/format.js";
import { sum } from "../lib/lists.js";
import { formFor } from "../setup/form.js";
import { badge } from "../ui/badge.js";
import { card } from "../ui/card.js";
import { figures } from "../ui/figures.js";
import { notice } from "../ui/notice.js";

/** @param {Api.Osc | null | undefined} running */
export function oscCard(running) {
  const form = formFor("osc");
  return card(
    {
      title: "OSC",
      badges: stateBadge(running),
      about: "Anyone on the network can send it, but it only sets off the triggers above.",
    },
    running?.error ? notice("bad", sentence(running.error)) : running && traffic(running),
    h(
      "div.fields",
      {},
      form.flag("enabled", "Enabled"),
      form.text("listen", "Listen on", { placeholder: "0.0.0.0:8000", hint: "By UDP." }),
    ),
  );
}

/** @param {Api.Osc | null | undefined} running */
function stateBadge(running) {
  if (!running) return badge("neutral", "Off");
  return running.error
    ? badge("bad", "Not working")
    : badge("good", `Listening on ${running.listen}`);
}

/** @param {Api.Osc} running */
const traffic = ({ messages, dropped, last_unmatched }) =>
  h(
    "div.facts",
    {},
    figures([
      ["Last address with no trigger", last_unmatched ?? "None"],
      ["Messages used", whole(messages)],
      ["Ignored", whole(sum(Object.values(dropped), Number))],
    ]),
  );
