import { h } from "../lib/dom.js";
import { capitalized, dateAndTime } from "../lib/format.js";
import { card } from "../ui/card.js";

/** @param {Api.Scheduled[]} scheduled */
export function scheduledCard(scheduled) {
  if (scheduled.length === 0) return null;
  const items = scheduled.map(({ at, command }) =>
    h(
      "li.item",
      {},
      h("strong.grow", {}, capitalized(command)),
      h("time.note", { datetime: at }, dateAndTime(Date.parse(at) / 1000)),
    ),
  );
  return card(
    {
      title: "Waiting commands",
      about: "The times are in this browser's zone. Stop cancels them all.",
    },
    h("ol.list", {}, items),
  );
}
