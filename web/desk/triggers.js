import { addTrigger, isSavedTrigger, runningTrigger } from "../actions/triggers.js";
import { h } from "../lib/dom.js";
import { counted, dotted } from "../lib/format.js";
import { entry } from "../setup/entry.js";
import { badge, unsavedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { causeForm } from "./cause-form.js";
import { commandForm } from "./command-form.js";
import { learnButton, learnNotice } from "./learn.js";
import { causeName, commandName } from "./names.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function triggersCard(draft, status) {
  const entries = draft.trigger.map((trigger, index) => {
    const running = runningTrigger(trigger, index);
    return entry(["trigger", index], {
      title: commandName(trigger.command),
      // The server's warnings know it by its number.
      summary: dotted(`Trigger ${index + 1}`, causeName(trigger)),
      badges: isSavedTrigger(trigger) ? running && firings(running) : unsavedBadge(),
      form: () => [
        causeForm(trigger, index, draft),
        learnNotice(status, index),
        commandForm(trigger, index, draft),
      ],
      actions: learnButton(index),
      below:
        running?.error && h("p.fault.failure", {}, `It failed the last time: ${running.error}.`),
    });
  });
  return card(
    {
      title: "Triggers",
      about: "A channel, an OSC message or an ArtTrigger runs a command.",
      class: "triggers",
      actions: [
        learnButton(),
        button("Add a trigger", () => addTrigger(), { class: "small", icon: "plus" }),
      ],
    },
    learnNotice(status),
    entries.length > 0
      ? h("ul.list", {}, entries)
      : empty("Press Learn, and then the console's button that is to set a trigger off."),
  );
}

/** @param {Api.Trigger} running */
const firings = ({ fired, error }) =>
  fired > 0
    ? badge(error ? "bad" : "good", `Fired ${counted(fired, "time")}`)
    : badge("neutral", "Not fired yet");
