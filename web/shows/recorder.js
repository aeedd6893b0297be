import { startRecording, stopRecording } from "../actions/recorder.js";
import { h } from "../lib/dom.js";
import { dotted, duration, fileSize } from "../lib/format.js";
import { state, update } from "../state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { switchField, textField } from "../ui/field.js";
import { icon } from "../ui/icon.js";

/** @param {Api.Recorder} recorder */
export function recorderCard(recorder) {
  return card(
    {
      title: "Recorder",
      badges: recorder.state === "recording" && badge("bad", [h("span.dot"), "Recording"]),
      about: "Keeps what the consoles send as a sequence, for up to an hour.",
    },
    recorder.state === "stopped" ? takeForm() : underWay(recorder),
  );
}

function takeForm() {
  const { name, wait } = state.take;
  const change = (/** @type {Partial<State["take"]>} */ part) =>
    update({ take: { ...state.take, ...part } });
  /** @type {Handler<HTMLFormElement>} */
  const onsubmit = (event) => {
    event.preventDefault();
    startRecording();
  };
  return h(
    "form.take",
    { onsubmit },
    textField({ id: "take-name", label: "Name of the recording" }, name, (name) =>
      change({ name }),
    ),
    switchField({ id: "take-wait", label: "Wait for the first packet" }, wait, (wait) =>
      change({ wait }),
    ),
    h("button.button", { disabled: name.trim() === "" }, icon("record"), "Record"),
  );
}

/** @param {Api.Recorder} recorder */
function underWay({ state: phase, name, seconds, bytes }) {
  const progress =
    phase === "waiting"
      ? "Waiting for the first packet…"
      : dotted(duration(seconds), fileSize(bytes));
  return h(
    "div.item.now-playing",
    {},
    h("div.grow", {}, h("h3", {}, name), h("p.note", { role: "timer" }, progress)),
    button("Stop recording", stopRecording, { icon: "stop" }),
  );
}
