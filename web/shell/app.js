import { busesView } from "../buses/view.js";
import { deskView } from "../desk/view.js";
import { inputsView } from "../inputs/view.js";
import { h } from "../lib/dom.js";
import { liveView } from "../live/view.js";
import { operateView } from "../operate/view.js";
import { setupView } from "../setup/view.js";
import { showsView } from "../shows/view.js";
import { state } from "../state.js";
import { empty } from "../ui/empty.js";
import { dialog } from "./dialog.js";
import { header } from "./header.js";
import { login } from "./login.js";
import { offlineNotice, serverNotices } from "./notices.js";
import { toasts } from "./toasts.js";

/** @type {import("./header.js").Page[]} */
const PAGES = [
  { name: "live", title: "Live", view: liveView },
  { name: "operate", title: "Operate", view: operateView },
  { name: "shows", title: "Shows", view: showsView },
  { name: "desk", title: "Desk", view: deskView },
  { name: "inputs", title: "Inputs", view: inputsView },
  { name: "buses", title: "Buses", view: busesView },
  { name: "setup", title: "Setup", view: setupView },
];

/** @returns {View} */
export function app() {
  const { connection, status, route } = state;
  if (connection === "locked") return login();
  if (!status) return h("main.alone", {}, offlineNotice() || h("p.note", {}, "Connecting…"));

  const page = PAGES.find(({ name }) => name === route.view);
  return [
    header(status, PAGES),
    h(
      "main.page",
      { key: route.view, class: connection },
      h("h1.unseen", {}, page?.title),
      serverNotices(status),
      page?.view(status) ?? empty("There is no such page.", { label: "Go to Live", href: "#live" }),
    ),
    dialog(),
    !state.dialog && !state.newToken && toasts(),
  ];
}
