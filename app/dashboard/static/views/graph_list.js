// The list of graphs, and the state of the connection.

import { $, h, patch, reveal } from "../lib/dom.js";
import { brief, count, counted } from "../lib/format.js";
import { nameText } from "./parts.js";

const MOST_LISTED = 50;
const FILTER_FROM = 12;

export function showGraphs(catalogue, current) {
  const graphs = catalogue.graphs ?? [];
  const filter = $("#graph-filter");
  const text = filter.value.trim().toLowerCase();
  filter.hidden = graphs.length < FILTER_FROM && !text;
  const matching = graphs.filter(({ name }) => name.toLowerCase().includes(text));
  const hidden = matching.length - MOST_LISTED;
  const asked = location.hash.slice(1);
  const lost = asked && graphs.length > 0 && asked !== current;
  patch(
    $("#graphs"),
    lost && h("li", { key: "lost ", class: "muted lost" }, "There is no graph ", nameText(asked)),
    matching.slice(0, MOST_LISTED).map((graph) =>
      entry(graph, catalogue.rate(graph), graph.name === current)
    ),
    hidden > 0 && h("li", { class: "muted" }, `${count(hidden)} more: filter by name`),
  );
  reveal($("#graphs"), $("#graphs [aria-current]"));
}

function entry({ name, vertices, edges, version }, rate, current) {
  const pace = rate ? counted(Number(rate.toPrecision(2)), "event", brief) + "/s" : "idle";
  return h(
    "li",
    { key: name },
    h(
      "a",
      { href: `#${name}`, "aria-current": current ? "page" : null },
      h("b", { class: "name" }, name),
      h(
        "span",
        { class: "muted" },
        `${counted(vertices, "vertex", brief)} · ${counted(edges, "edge", brief)}`,
      ),
      h("span", { class: "muted" }, `version ${count(version)} · ${pace}`),
    ),
  );
}

export function showStatus({ problem, paused, notReady }) {
  const text = paused ? "Locked" : problem ? "Reconnecting…" : notReady ? "Starting…" : "Live";
  $("#status").classList.toggle("live", text === "Live");
  $("#status").title = problem?.message ?? "";
  patch($("#status"), text);
}
