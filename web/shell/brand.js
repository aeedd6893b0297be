import { h } from "../lib/dom.js";

export const brand = () => h("div.brand", {}, h("img", { src: "icon.svg", alt: "" }), "lumabus");
