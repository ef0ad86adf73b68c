// The panel's parts about cuts: the ranked minimum cuts, the selected one, and the cut between two vertices.

import { cutKey, FEW_CUTS, MANY_CUTS } from "../data/cuts.js";
import { h } from "../lib/dom.js";
import { amount, count, counted } from "../lib/format.js";
import { button, edgeTable, heading, quotedName, truncationNote, vertexButton } from "./parts.js";

const NAMED_ENDS = 8; // more than a row has room for

/** The minimum cuts that cut most vertices off, each as a button that marks it. */
export function rankedCuts(state) {
  const { outline, count: listed } = state.cuts;
  if (!outline?.cuts.length) return null;
  const { cuts, min_cut, cactus } = outline;
  const marked = state.markedCut && cutKey(state.markedCut);
  const item = (cut) => {
    const key = cutKey(cut);
    const select = () => {
      state.select({ cut: key });
      if (outline !== state.outline) state.updateCuts({ asked: true });
    };
    const label = [h("span", null, counted(cut.side_size, "vertex")), edgesInBrief(cut)];
    return h("li", { key }, button(label, select, { "aria-pressed": String(key === marked) }));
  };
  const total = cactus.cut_count;
  const toggle = () => state.updateCuts({ count: listed > FEW_CUTS ? FEW_CUTS : MANY_CUTS, asked: true });
  return h(
    "section",
    { id: "cuts", key: "cuts" },
    h("h3", null, "Where it would break"),
    h(
      "p",
      { class: "muted" },
      `To split ${min_cut.components > 1 ? "its largest component" : "the graph"} in two, remove edges of `,
      `total weight ${amount(min_cut.value)}. `,
      total === 1 ? "There is one such minimum cut." : `There are ${count(total)} such minimum cuts.`,
      outline !== state.outline && ` As of version ${count(outline.version)}.`,
    ),
    h("div", { class: "heads muted" }, h("span", null, "Cuts off"), h("span", null, "by removing")),
    h("ul", null, cuts.map(item)),
    total > FEW_CUTS && button(
      listed > FEW_CUTS ? "List fewer cuts" : `List ${count(Math.min(total, MANY_CUTS))} cuts`,
      toggle,
      { class: "plain link" },
    ),
  );
}

function edgesInBrief({ cut_edges, cut_edge_count }) {
  const [[u, v]] = cut_edges;
  const ends = [...new Set(cut_edges.map(([end]) => end))].slice(0, NAMED_ENDS);
  const edges = cut_edge_count === 1
    ? ["edge ", quotedName(u), "–", quotedName(v)]
    : [`${count(cut_edge_count)} edges at `, ends.map((end, place) => [place > 0 && ", ", quotedName(end)])];
  return h("span", { class: "muted" }, edges);
}

/** The panel while one of the ranked cuts is selected. */
export function cutDetails(state) {
  const cut = state.markedCut;
  const title = heading(state, h("h3", null, "Minimum cut"));
  if (!cut) {
    const why = state.outline.min_cut
      ? "The graph has changed, and this is no longer one of the listed minimum cuts."
      : "The graph has changed since the cuts were computed.";
    return [title, h("p", null, why), rankedCuts(state)];
  }
  const { side_size, vertices, cut_edge_count } = cut;
  const others = side_size - vertices.length;
  return [
    title,
    h(
      "p",
      null,
      `Removing ${weighed(cut_edge_count, state.outline.min_cut.value)} cuts off `,
      h("b", null, counted(side_size, "vertex")),
      ": ",
      vertices.map((vertex, place) => [place > 0 && ", ", vertexButton(state, vertex)]),
      others > 0 && ` and ${count(others)} more`,
      ".",
    ),
    cutEdges(state, cut, ["Vertex cut off", "Its neighbour"]),
    rankedCuts(state),
  ];
}

/** The panel while two vertices are selected. */
export function pairDetails(state) {
  const { source, target } = state.shown;
  const cut = state.markedCut;
  const title = heading(state, h("h3", null, "Cut between two vertices"));
  const both = [quotedName(source), " and ", quotedName(target)];
  if (!cut) return [title, h("p", null, "The graph does not have both the vertices ", both, ".")];
  if (!cut.cut_edge_count) {
    return [title, h("p", null, "No path joins the vertices ", both, ", so there is nothing to cut.")];
  }
  const near = cut.side_of;
  const far = near === source ? target : source;
  return [
    title,
    h(
      "p",
      null,
      ["The lightest way to separate the vertices ", both, " is to remove "],
      h("b", null, weighed(cut.cut_edge_count, cut.value)),
      [". That leaves ", quotedName(near)],
      cut.side_size === 1 ? " alone." : ` in a part of ${counted(cut.side_size, "vertex")}.`,
    ),
    cutEdges(state, cut, [near, far].map((end) => ["Vertex on the side of ", quotedName(end)])),
  ];
}

function weighed(edges, weight) {
  return `${counted(edges, "edge")} of ${edges === 1 ? "" : "total "}weight ${amount(weight)}`;
}

function cutEdges(state, { cut_edges, cut_edge_count }, heads) {
  return h(
    "section",
    { id: "cut-edges" },
    h("h4", null, "Edges to remove"),
    edgeTable(state, heads, cut_edges),
    truncationNote(cut_edges.length, cut_edge_count, "first"),
  );
}
