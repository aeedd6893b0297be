import { editDraft } from "../actions/config.js";
import { h } from "../lib/dom.js";
import { milliseconds } from "../lib/format.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { formFor } from "./form.js";

/**
 * @param {Api.Config} draft
 * @param {Api.Status} status
 */
export function timing(draft, { delay: { advised_delay_ms: advised } }) {
  const useAdvised = () => editDraft(({ output }) => Object.assign(output, { delay_ms: advised }));
  return card(
    {
      title: "Timing",
      about:
        "With a delay, a console's frames are written ahead and lit on time. Give your sound the same offset. The master, blackout and manual control are never delayed.",
    },
    h(
      "div.fields",
      {},
      formFor("output").whole("delay_ms", "Delay (ms)", {
        placeholder: "0",
        hint: `From 0 to 2000. This wiring needs ${milliseconds(advised)}.`,
      }),
      h(
        "div.beside-field",
        {},
        button("Use the advised delay", useAdvised, {
          disabled: draft.output.delay_ms === advised,
        }),
      ),
    ),
  );
}
