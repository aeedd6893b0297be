import { askToReplace, reloadConfig, uploadConfig } from "../actions/config.js";
import { attempt } from "../actions/feedback.js";
import { h } from "../lib/dom.js";
import { download } from "../server/api.js";
import { state } from "../state.js";
import { button } from "../ui/button.js";
import { card } from "../ui/card.js";
import { fileButton } from "../ui/file-button.js";
import { backupCard } from "./backup.js";
import { faultInFile } from "./file-fault.js";
import { historyCard } from "./history.js";

/**
 * @param {Api.Config} _draft
 * @param {Api.Status} status
 */
export function fileStep(_draft, { config, version }) {
  const place = config.exists ? `Saved in ${config.path}` : `The first save creates ${config.path}`;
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
        fileButton("Upload", offerUpload, { accept: ".toml,text/plain" }),
        button("Read the file again", reloadConfig, { disabled: !config.exists }),
      ),
      state.uploadFaults.length > 0 &&
        h("p", {}, "The upload changed nothing, because of these faults:"),
      state.uploadFaults.map(faultInFile),
    ),
    backupCard(),
    historyCard(config.etag),
    card({
      title: `lumabus ${version}`,
      about: "Whatever the panel does, a script can do through the API.",
      actions: h("a.button.small", { href: "/api/docs/" }, "API reference"),
    }),
  ];
}

/** @param {File} file */
function offerUpload(file) {
  askToReplace({
    title: `Use ${file.name}?`,
    text: "It replaces the whole config at once.",
    verb: "Replace the config",
    agreed: () => uploadConfig(file),
  });
}
