// What the drawing shows and leaves out, or why there is none.

import { drawnClusters, isBundled } from "../drawing/scene.js";
import { sum } from "../drawing/geometry.js";
import { $, h, patch } from "../lib/dom.js";
import { count, counted } from "../lib/format.js";
import { attempt, notify } from "./notice.js";
import { button } from "./parts.js";

export function showCaption(state) {
  const { outline, problem } = state;
  patch($("#blank"), blank(state));
  patch(
    $("#caption"),
    problem && outline && h("b", null, `Not current: ${problem.message}. `),
    outline?.clusters.length > 0 && caption(state),
  );
}

function blank(state) {
  const { outline, problem } = state;
  if (!outline) {
    return h("p", null, problem ? `The graph cannot be read: ${problem.message}` : "Reading the graph…");
  }
  if (!outline.vertex_count) {
    return h("p", null, "This graph is empty. Add an edge with the form, or send events to it.");
  }
  if (outline.levels.length) return null;
  const choose = () =>
    attempt("No levels were chosen", async () => {
      notify("Choosing levels…");
      await state.chooseLevels();
      notify("The levels are chosen.", { seconds: 3 });
    });
  return [
    h("p", null, "This graph keeps no level yet, so it has no clusters to draw."),
    button("Choose levels for me", choose, { class: "primary" }),
  ];
}

function caption({ outline, shown, markedCut }) {
  const { levels, alpha, vertex_count, left_out, hidden_links } = outline;
  const drawn = drawnClusters(outline);
  const total = levels.find((level) => level.alpha === alpha).cluster_count;
  const missing = total - drawn.length;
  const partial = drawn.filter(({ size, members }) => members.length && members.length < size);
  const vertices = (clusters) => counted(sum(clusters, ({ size }) => size), "vertex");
  const lead = missing ? `${count(drawn.length)} of ${counted(total, "cluster")}` : counted(total, "cluster");
  const lost = vertex_count - sum(drawn, ({ size }) => size);
  const leftOut = lost === missing
    ? counted(missing, "cluster") + " of one vertex"
    : `${counted(missing, "smaller cluster")} with ${counted(lost, "vertex")}`;
  return [
    h("b", null, `${lead}, ${vertices(drawn)}. `),
    missing > 0 && `Left out: ${leftOut}. `,
    partial.map(({ id, size, members }) =>
      `#${id} shows its ${count(members.length)} best connected of ${count(size)}. `
    ),
    left_out.edges > 0 && `Left out: the ${count(left_out.edges)} lightest edges. `,
    drawn.some(({ members }) => !members.length) &&
    "A bubble's number counts its vertices; click to open it. ",
    isBundled(outline) && h("span", { class: "key bundle" }, "all edges between two clusters"),
    hidden_links.length > 0 && h("span", { class: "key hidden-link" }, "joined by what is left out"),
    markedCut?.cut_edge_count > 0 &&
    h("span", { class: "key cut" }, shown?.source ? "the cut between the two vertices" : "minimum cut"),
  ];
}
