// The panel about one vertex.

import { h } from "../lib/dom.js";
import { amount, counted, figure, shortened } from "../lib/format.js";
import { proposeEdge } from "./edge_form.js";
import { button, clusterButton, heading, table, truncationNote, vertexButton } from "./parts.js";

export function vertexDetails(state) {
  const name = state.shown.vertex;
  const found = state.outline.vertex;
  const title = heading(state, h("h3", { class: "name", title: shortened(name, 500) }, shortened(name, 200)));
  if (!found) return [title, h("p", null, "This vertex is no longer in the graph.")];
  const { cluster, degree, edges, edge_count } = found;
  const choosing = state.cutSource === name;
  const row = ([, other, weight]) => {
    const edit = button("Change", () => proposeEdge(name, other), {
      class: "plain muted",
      "aria-label": `Change the edge to ${shortened(other, 200)}`,
    });
    return [other, vertexButton(state, other), figure(weight), edit];
  };
  return [
    title,
    h(
      "p",
      null,
      `This vertex has ${counted(edge_count, "edge")}, of weight ${amount(degree)} in all.`,
      cluster && [" In cluster ", clusterButton(state, cluster), "."],
    ),
    h(
      "p",
      { class: "actions" },
      button("New edge from here", () => proposeEdge(name)),
      button("Cut from another vertex", () => state.update({ cutSource: choosing ? null : name }), {
        "aria-pressed": String(choosing),
      }),
    ),
    choosing && h("p", { class: "bound" }, "Now click the other vertex, or find it by name."),
    edge_count > 0 && table(["Neighbour", "Weight", "Edge"], 2, edges.map(row)),
    truncationNote(edges.length, edge_count, "heaviest"),
  ];
}
