// Pieces that several views share.

import { h } from "../lib/dom.js";
import { count, figure, hueOf, shortened } from "../lib/format.js";

export const nameText = (text) => h("span", { class: "name" }, shortened(text, 200));

/** In a sentence, so that a name such as 447 is not taken for a count. */
export const quotedName = (text) => ["“", nameText(text), "”"];

export const button = (label, onclick, properties) =>
  h("button", { type: "button", onclick, ...properties }, label);

export function vertexButton(state, vertex) {
  const properties = { key: vertex, class: "plain name", title: shortened(vertex, 500) };
  return button(shortened(vertex, 200), () => state.select({ vertex }), properties);
}

/** `alpha` is the cluster's level, if that is not the one shown. */
export function clusterButton(state, id, alpha) {
  return button(`#${id}`, () => state.openCluster(id, alpha), { class: "plain swatch", "--hue": hueOf(id) });
}

/** For a large graph, whose minimum cuts wait to be asked for. */
export function computeCutsButton(state, label, properties) {
  return button(state.cuts.asked ? "Computing…" : label, () => state.updateCuts({ asked: true }), properties);
}

/** A row is `[key, ...cells]`. The last `figures` columns are numbers. */
export function table(heads, figures, rows) {
  const cell = (tag) => (content, place) =>
    h(tag, { class: place >= heads.length - figures ? "figure" : null }, content);
  return h(
    "table",
    null,
    h("thead", null, h("tr", null, heads.map(cell("th")))),
    h("tbody", null, rows.map(([key, ...cells]) => h("tr", { key }, cells.map(cell("td"))))),
  );
}

export function edgeTable(state, heads, edges) {
  const row = (
    [u, v, weight],
  ) => [JSON.stringify([u, v]), vertexButton(state, u), vertexButton(state, v), figure(weight)];
  return table([...heads, "Weight"], 1, edges.map(row));
}

/** Says so if a list is only the start of a longer one. */
export function truncationNote(shown, total, which) {
  return shown < total &&
    h("p", { class: "muted" }, `These are the ${count(shown)} ${which}, of ${count(total)}.`);
}

export function heading(state, title) {
  return h("header", null, title, button("Close", () => state.closeClusters()));
}
