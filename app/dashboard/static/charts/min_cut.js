// The minimum cut's value over the graph's latest versions.

import { h } from "../lib/dom.js";
import { amount, brief, count, counted } from "../lib/format.js";
import { computeCutsButton } from "../views/parts.js";
import { Card, linear, rule, steps, text } from "./card.js";

const RIGHT = 6;
const TOP = 8;
const BOTTOM = 17;

export function minCutChart(changed) {
  const card = new Card("#min-cut", changed);
  return (state) => {
    const { cuts, feedCut, graph } = state;
    // The feed's value is 0 all the while a graph is in pieces, which says little.
    const ofLargest = !graph.min_cut || (graph.min_cut === true && cuts.outline?.min_cut.components > 1) ||
      !feedCut.steps.length;
    const series = ofLargest ? cuts.series : feedCut;
    const known = series.steps.filter(({ value }) => value !== null);
    if (!known.length) {
      if (!state.outline || state.outline.min_cut) return card.say(summary(state));
      const ask = computeCutsButton(state, "Compute the minimum cut");
      const { components } = state.outline;
      const about = components > 1
        ? `The graph has ${count(components)} components. This finds the lightest way to split the largest.`
        : "The lightest way to split the graph in two.";
      return card.say(about, ask);
    }
    const { width, height } = card.size;
    const right = width - RIGHT;
    const bottom = height - BOTTOM;
    const first = series.steps[0].version;
    const last = series.version;
    const now = series.steps.at(-1).value;
    const most = Math.max(...known.map(({ value }) => value)) || 1;
    const marks = [0, most / 2, most];
    const left = 8 + 6 * Math.max(...marks.map((mark) => brief(mark).length), 4);
    const x = linear(first, last, left, right);
    const y = linear(0, most, bottom, TOP);
    const line = steps(
      series.steps.map(({ version, value }) => [x(version), value === null ? null : y(value)]),
      right,
    );
    card.draw(
      summary(state),
      { "aria-label": `The minimum cut from version ${first} to ${last}: at most ${amount(most)}` },
      marks.map((mark) => [rule(y(mark), left, right), text(brief(mark), left - 5, y(mark), "end")]),
      first < last && text(`version ${count(first)}`, left, height - 5, "start"),
      text(first < last ? count(last) : `version ${count(last)}`, right, height - 5, "end"),
      known.length === series.steps.length && h("path", { class: "area", d: `${line}V${bottom}H${left}Z` }),
      h("path", { class: "line", d: line }),
      now !== null && h("circle", { class: "end", cx: right, cy: y(now), r: 3.5 }),
    );
  };
}

function summary(state) {
  const { outline } = state;
  if (!outline) return "";
  if (!outline.min_cut) {
    const value = state.feedCut.steps.at(-1)?.value ?? null;
    return [
      value !== null && [h("b", null, `Weight ${amount(value)}`), ". "],
      computeCutsButton(state, outline.components > 1 ? "Cut the largest component" : "Mark its edges", {
        class: "plain link",
      }),
    ];
  }
  const { value, components, side_size, cut_edge_count } = outline.min_cut;
  if (value === null) {
    return components > 1
      ? `Weight 0: ${counted(components, "vertex")} and no edge.`
      : "A cut needs two vertices.";
  }
  return [
    h("b", null, `Weight ${amount(value)}`),
    components > 1 && ` in the largest of ${count(components)} components`,
    `. Removing ${counted(cut_edge_count, "edge")} cuts off ${counted(side_size, "vertex")}.`,
  ];
}
