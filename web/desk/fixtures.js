import { channelsOf, FOOTPRINTS, freeAddress, hasRoom } from "../actions/addresses.js";
import { addFixture, amendFixture, runningFixture } from "../actions/fixtures.js";
import { h } from "../lib/dom.js";
import { capitalized, counted, dotted, frameRate, span } from "../lib/format.js";
import { entry } from "../setup/entry.js";
import { formFor } from "../setup/form.js";
import { badge, unsavedBadge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { empty } from "../ui/empty.js";
import { figures } from "../ui/figures.js";
import { aimField } from "./aim.js";
import { levels } from "./levels.js";
import { aimName } from "./names.js";

/** @type {Record<Api.FixtureMode, string>} */
const MODES = { dimmer: "Dimmer", color: "Colour", effects: "Effects" };

/** @param {Api.Config} draft */
export function fixturesCard(draft) {
  const entries = draft.fixture.map((fixture, index) => {
    const running = runningFixture(fixture);
    const isHeard = running && running.console !== "never_heard";
    return entry(["fixture", index], {
      title: fixture.label ?? fixture.zone ?? fixture.chip ?? "Everything",
      summary: summary(fixture),
      badges: stateBadges(running),
      form: () => [
        fixtureForm(fixture, index, draft),
        running && [facts(running), levels(running)],
      ],
      closed: isHeard && levels(running),
    });
  });
  return card(
    {
      title: "Fixtures",
      about: "A console patches each like a lamp, with a few channels for all of its LEDs.",
      actions: button("Add a fixture", addFixture, { class: "small", icon: "plus" }),
    },
    entries.length > 0
      ? h("ul.list", {}, entries)
      : empty("Add a fixture to give a zone, a chip or everything 1, 5 or 13 channels."),
  );
}

/** @param {Api.FixtureConfig} fixture */
function summary(fixture) {
  const [{ first, last }, { universe = 1, mode = "effects" }] = [channelsOf(fixture), fixture];
  const channels = `, channel${last > first ? "s" : ""} ${span(first, last)}`;
  return dotted(
    `Universe ${universe}${Number.isInteger(first) ? channels : ""}`,
    MODES[mode],
    Boolean(fixture.label ?? fixture.zone ?? fixture.chip) && capitalized(aimName(fixture)),
  );
}

/** @param {Api.Fixture | undefined} running */
function stateBadges(running) {
  if (!running) return unsavedBadge();
  if (running.console === "never_heard") return badge("neutral", "No console yet");
  return [
    running.console === "live" ? badge("good", "Live") : badge("bad", "Console lost"),
    running.holds_dark && badge("warn", "Holds its LEDs dark"),
  ];
}

/**
 * @param {Api.FixtureConfig} fixture
 * @param {number} index
 * @param {Api.Config} draft
 */
function fixtureForm(fixture, index, draft) {
  const [form, { mode = "effects" }] = [formFor("fixture", index), fixture];
  const modes = /** @type {Api.FixtureMode[]} */ (Object.keys(MODES));
  const free = !hasRoom(draft, fixture) && freeAddress(draft, FOOTPRINTS[mode], fixture);
  return [
    h(
      "div.fields",
      {},
      aimField(form, draft, fixture, (aim) => amendFixture(index, aim)),
      form.choice(
        "mode",
        "Mode",
        modes.map((one) => [one, `${MODES[one]}, ${counted(FOOTPRINTS[one], "channel")}`]),
        { usual: "effects" },
      ),
      form.whole("universe", "Universe", { placeholder: "1" }),
      form.whole("channel", "Channel", { placeholder: "1" }),
      form.text("label", "Label", {
        placeholder: fixture.zone ?? fixture.chip ?? "Everything",
        hint: "Its name in consoles.",
      }),
      // A value that the mode ignores stays in sight, as it can still be at fault.
      (mode === "effects" || Boolean(fixture.text)) &&
        form.text("text", "Text", { hint: "What the effect Text shows." }),
    ),
    free &&
      h(
        "div.row",
        {},
        button(
          `Use the next free address, ${free.universe} / ${free.channel}`,
          () => amendFixture(index, free),
          { class: "small" },
        ),
      ),
  ];
}

/** @param {Api.Fixture} running */
function facts({ uid, fade_fps, max_strobe_hz, mode }) {
  /** @type {[string, View][]} */
  const entries = [
    ["RDM UID", uid ?? "RDM is off"],
    ["A fade gets", frameRate(fade_fps)],
  ];
  if (mode === "effects") entries.push(["Fastest strobe", `${max_strobe_hz.toFixed(1)}\u00a0Hz`]);
  return h("div.facts", {}, figures(entries));
}
