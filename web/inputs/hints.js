import { applyCure } from "../actions/cures.js";
import { setDimmer } from "../actions/dimmers.js";
import { releaseAll, setBlackout, setBrightness } from "../actions/light.js";
import { h } from "../lib/dom.js";
import { withCurlyQuotes } from "../lib/format.js";
import { button } from "../ui/button.js";
import { notice } from "../ui/notice.js";

/**
 * @param {string} label
 * @param {string} href
 */
const link = (label, href) => h("a.button.small", { href }, label);

/**
 * @param {string} label
 * @param {() => unknown} action
 */
const mend = (label, action) => button(label, action, { class: "small primary" });

const openPatch = () => link("Open the patch", "#setup/patch");

/**
 * What puts each kind of hint right, if the server has no cure for it.
 * @type {Partial<Record<Api.HintKind, (status: Api.Status) => View>>}
 */
const REMEDIES = {
  universe_off_by_one: openPatch,
  channels_per_universe: openPatch,
  unpatched: openPatch,
  fixture: () => link("See its channels", "#desk/fixtures"),
  manual: () => mend("Release all", releaseAll),
  master: ({ master }) =>
    master.blackout
      ? mend("End the blackout", () => setBlackout(false))
      : mend("Set the master to full", () => setBrightness(1)),
  dimmer({ zones }) {
    const dark = zones.find((zone) => zone.brightness === 0);
    return dark && mend("Set the dimmer to full", () => setDimmer(dark, 1));
  },
};

/** @param {Api.Status} status */
export const hints = (status) =>
  status.hints.map(({ kind, plain, cure }) =>
    h(
      "div",
      { key: kind },
      notice(
        "warn",
        withCurlyQuotes(plain),
        cure ? mend(cure.label, () => applyCure(cure)) : REMEDIES[kind]?.(status),
      ),
    ),
  );
