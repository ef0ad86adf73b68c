// The panel's section on a graph's window: its length, its clock, and what a write has warned of.

import { h } from "../lib/dom.js";
import { count, duration, moment } from "../lib/format.js";

const CLOCKS = { event: "follows the times of the edges", server: "is the server's" };

export function windowDetails({ graph, warning }) {
  if (!graph.window) return null;
  const { clock, clock_time } = graph;
  return h(
    "section",
    { id: "window", key: "window" },
    h("h3", null, `Window of ${duration(graph.window)}`),
    h(
      "p",
      { class: "muted" },
      "Older edges expire. ",
      typeof clock_time === "number"
        ? [`The clock ${CLOCKS[clock]}. It stands at `, h("b", null, moment(clock_time)), "."]
        : "The clock starts with the first edge.",
    ),
    warning && h("p", { class: "warning" }, `Warning at version ${count(warning.version)}: ${warning.text}`),
  );
}
