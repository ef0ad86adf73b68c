// The panel about one cluster.

import { download } from "../data/api.js";
import { h } from "../lib/dom.js";
import { alphaText, alphaValue, amount, count, counted, figure, hueOf, percent } from "../lib/format.js";
import { attempt } from "./notice.js";
import { button, clusterButton, edgeTable, heading, table, truncationNote, vertexButton } from "./parts.js";

export function clusterDetails(state) {
  const { cluster, vertex_count, levels, method } = state.outline;
  const id = state.shown.cluster;
  const title = heading(state, h("h3", { class: "swatch", "--hue": hueOf(id) }, `Cluster #${id}`));
  if (!cluster) {
    const successor = state.activity.successorOf(id);
    return [
      title,
      h(
        "p",
        null,
        successor ? ["It has merged into ", clusterButton(state, successor), "."] : "It no longer exists.",
      ),
    ];
  }
  const { size, alpha, parent, members, cut_edges, cut_edge_count } = cluster;
  const coarser = levels[levels.findIndex((level) => level.alpha === alpha) - 1];
  const save = () =>
    download(state.path(`/clusters/${id}/certificate`), `${state.graph.name}-cluster-${id}-certificate.json`);
  const member = ({ vertex, inner_weight, outer_weight }) => {
    return [vertex, vertexButton(state, vertex), figure(inner_weight), figure(outer_weight)];
  };
  return [
    title,
    h(
      "p",
      null,
      `${counted(size, "vertex")} at alpha ${alphaText(alpha)}`,
      parent && [", within ", clusterButton(state, parent, coarser.alpha)],
      ".",
    ),
    h("p", { class: "bound" }, h("b", null, "Proven well connected. "), innerBound(cluster)),
    h(
      "p",
      { class: "bound" },
      h("b", null, `Conductance ${percent(cluster.conductance)}. `),
      outerTies(cluster, vertex_count - size, method),
    ),
    h(
      "p",
      { class: "actions" },
      button("Download the certificate", () => attempt("There is no certificate", save)),
    ),
    h(
      "section",
      { id: "members" },
      h("h4", null, "Members"),
      table(["Vertex, and its weight", "inside", "outside"], 2, members.map(member)),
      truncationNote(members.length, size, "best connected"),
    ),
    h(
      "section",
      { id: "leaving" },
      h("h4", null, "Edges that leave it"),
      cut_edge_count
        ? edgeTable(state, ["Member", "Vertex outside"], cut_edges)
        : h("p", null, "No edge leaves this cluster."),
      truncationNote(cut_edges.length, cut_edge_count, "heaviest"),
    ),
  ];
}

function innerBound({ size, alpha }) {
  if (size === 1) return "A single vertex cannot be split.";
  const half = Math.floor(size / 2);
  const each = alphaText(alpha);
  const least = amount(half * alphaValue(alpha));
  return `However you split it in two, the edges between the parts weigh at least ${each} for each vertex ` +
    `of the smaller part. To split off ${counted(half, "vertex")}, you must cut at least ${least}.`;
}

/** Only cut clustering bounds the weight that leaves a cluster. */
function outerTies({ cut_weight, inner_weight, alpha }, outside, method) {
  if (!outside) return "It is the whole graph, so no edge leaves it.";
  const weights = `The edges that leave it weigh ${amount(cut_weight)}, and those inside ${
    amount(inner_weight)
  }. `;
  if (method === "modularity") return `${weights}The modularity method promises no limit to the first.`;
  return `${weights}Cut clustering lets at most ${amount(outside * alphaValue(alpha))} leave: ` +
    `${alphaText(alpha)} for each vertex outside, of which there are ${count(outside)}.`;
}
