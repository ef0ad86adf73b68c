// The panel while nothing is selected: what the method promises, what has just happened,
// the minimum cuts, and the clusters.

import { download, request } from "../data/api.js";
import { drawnClusters } from "../drawing/scene.js";
import { h } from "../lib/dom.js";
import { count, counted, percent } from "../lib/format.js";
import { rankedCuts } from "./cut_details.js";
import { methodPromise } from "./method.js";
import { attempt, notify } from "./notice.js";
import { button, clusterButton, quotedName, table } from "./parts.js";
import { windowDetails } from "./window.js";

const FIRST_CLUSTERS = 20;
const CONDUCTANCE =
  "The weight that leaves a cluster, as a share of the weight at its members (or at all others, if that is less). " +
  "Lower is better.";

export function levelDetails(state) {
  const { outline } = state;
  const events = state.activity.at(outline.alpha);
  return [
    outline.clusters.length > 0 && methodPromise(state),
    windowDetails(state),
    events.length > 0 && h(
      "section",
      { id: "activity", key: "activity" },
      h("h3", null, "Latest changes"),
      h(
        "ul",
        null,
        events.map((event) => {
          const version = h("span", { class: "muted", title: "version" }, `v${event.version}`);
          return h("li", { key: event.key }, h("span", null, sentence(state, event)), version);
        }),
      ),
    ),
    rankedCuts(state),
    outline.clusters.length > 0 && clusters(state),
    h("p", { key: "delete", class: "actions" }, button("Delete this graph", () => remove(state))),
  ];
}

function remove(state) {
  const { name } = state.graph;
  if (!confirm(`Delete the graph ${name}? This cannot be undone.`)) return;
  attempt("The graph was not deleted", async () => {
    await request(state.path(), { method: "DELETE" });
    notify(`Deleted ${name}.`, { seconds: 4 });
  });
}

function sentence(state, { kind, from, to, vertex, count }) {
  const who = count === 1 ? quotedName(vertex) : counted(count, "vertex");
  const [source, target] = [from, to].map((id) => id && clusterButton(state, id));
  return {
    merged: count === 1 ? [who, " joined ", target] : [source, " ", h("b", null, "merged"), " into ", target],
    split: count === 1 ? [who, " left ", source] : [target, " ", h("b", null, "split"), " from ", source],
    moved: [who, " left ", source, " for ", target],
    arrived: [who, " arrived in ", target],
    left: [who, " left the graph"],
  }[kind];
}

function clusters(state) {
  const { outline, graph, listsAllClusters: listsAll } = state;
  const drawn = drawnClusters(outline);
  const row = ({ id, size, representative, conductance }) => [
    id,
    [clusterButton(state, id), " ", h("span", { class: "muted" }, quotedName(representative))],
    count(size),
    percent(conductance),
  ];
  const save = () =>
    download(state.path("/export"), `${graph.name}-clusters.csv`, { content: "vertices", format: "csv" });
  return h(
    "section",
    { id: "clusters", key: "clusters" },
    h("h3", null, "Clusters"),
    table(
      ["Id, and a member", "Vertices", h("span", { title: CONDUCTANCE }, "Conductance")],
      2,
      (listsAll ? drawn : drawn.slice(0, FIRST_CLUSTERS)).map(row),
    ),
    h(
      "p",
      { class: "actions" },
      drawn.length > FIRST_CLUSTERS &&
        button(
          listsAll ? "List fewer" : `List ${count(drawn.length)}`,
          () => state.update({ listsAllClusters: !listsAll }),
        ),
      button("Download all as CSV", () => attempt("Nothing was downloaded", save)),
    ),
  );
}
