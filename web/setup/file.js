import { reloadConfig, uploadConfig } from "../actions/config.js";
import { ask, attempt } from "../actions/feedback.js";
import { h } from "../lib/dom.js";
import { dotted, explained } from "../lib/format.js";
import { download } from "../server/api.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { icon } from "../ui/icon.js";
import { notice } from "../ui/notice.js";

/**
 * @param {Api.Config} _draft
 * @param {Api.Status} status
 */
export function fileStep(_draft, { config, version }) {
  const place = config.exists ? `Saved in ${config.path}` : `The first save creates ${config.path}`;
  const input = h("input.unseen", {
    type: "file",
    accept: ".toml,text/plain",
    onchange: offerUpload,
  });
  return [
    card(
      {
        title: "Config file",
        about: config.path ? place : "This server keeps its config in memory.",
      },
      h(
        "p",
        {},
        "Keep a copy, or carry the setup to another board. It holds neither the token nor the scenes.",
      ),
      h(
        "div.row",
        {},
        button("Download", () => attempt(download("config/file", "lumabus.toml")), {
          icon: "download",
        }),
        h("label.button", {}, icon("upload"), "Upload", input),
        button("Read the file again", reloadConfig, { disabled: !config.exists }),
      ),
      state.uploadFaults.length > 0 &&
        h("p", {}, "The upload changed nothing, because of these faults:"),
      state.uploadFaults.map(faultInFile),
    ),
    card({
      title: `lumabus ${version}`,
      about: "Whatever the panel does, a script can do through the API.",
      actions: h("a.button.small", { href: "/api/docs/" }, "API reference"),
    }),
  ];
}

/** @param {Api.Fault} fault */
function faultInFile(fault) {
  const place = dotted(
    fault.line ? `Line ${fault.line}` : null,
    fault.field && `\`${fault.field}\``,
  );
  return notice("bad", dotted(place, explained(fault)));
}

/** @type {Handler<HTMLInputElement>} */
function offerUpload({ currentTarget: input }) {
  const file = input.files?.[0];
  // Or choosing the same file again, once corrected, would be no change.
  input.value = "";
  if (!file) return;
  ask({
    title: `Use ${file.name}?`,
    text: "It replaces the whole config, and any unsaved changes, at once.",
    verb: "Replace the config",
    agreed: () => uploadConfig(file),
  });
}
