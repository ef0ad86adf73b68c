// All minimum cuts of the largest component, as a cactus.

import { boundsOf } from "../drawing/geometry.js";
import { h } from "../lib/dom.js";
import { brief, count, counted, shortened } from "../lib/format.js";
import { computeCutsButton } from "../views/parts.js";
import { layOutCactus } from "./cactus_layout.js";
import { Card, text } from "./card.js";

const MARGIN = 13;
const MOST_DETAILED = 80; // nodes. In a larger cactus, all but the first are small squares.

export function cactusChart(changed) {
  const card = new Card("#cactus", changed);
  return (state) => {
    const { outline } = state;
    const withCuts = state.cuts.outline;
    const about = "Every lightest way to split the graph, in one picture.";
    if (!withCuts) return card.say(about, outline && computeCutsButton(state, "Compute the cactus"));
    const { cactus } = withCuts;
    const { nodes, node_count, cut_count } = cactus;
    const age = withCuts !== outline &&
      [
        ` As of version ${count(withCuts.version)}. `,
        computeCutsButton(state, "Renew", { class: "plain link" }),
      ];
    if (!cut_count) return card.say([about, age], "There is no edge to cut.");
    const lead = counted(cut_count, "minimum cut") +
      (withCuts.min_cut.components > 1 ? " of the largest component" : "");
    const rings = cactus.cycles.length ? ", as is any pair in a ring" : "";
    const how = nodes.length < node_count
      ? " Each line is one; those that cut most off are drawn."
      : ` Each line is one${rings}. Numbers count vertices.`;
    card.draw([h("b", null, lead), ".", age || how], {
      "aria-label": `A cactus of ${counted(node_count, "node")}`,
    }, shapes(state, cactus, card.size));
  };
}

function shapes(state, cactus, { width, height }) {
  const { nodes, edges, cycles } = cactus;
  const places = layOutCactus(cactus);
  const detailed = nodes.length <= MOST_DETAILED;
  const box = boundsOf([...places.values()].map((place) => ({ ...place, r: 0.01 })));
  const scale = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height, 60);
  const at = (
    id,
  ) => [width / 2 + (places.get(id).x - box.x) * scale, height / 2 + (places.get(id).y - box.y) * scale];
  const through = (ids) => `M${ids.map((id) => at(id).map((value) => value.toFixed(1))).join("L")}`;
  const node = ({ id, size, vertices }) => {
    const [cx, cy] = at(id);
    const label = brief(size);
    const needed = 4.5 + 2.7 * label.length;
    const labelled = size > 0 && (id === nodes[0].id || 2 * needed < 1.05 * scale);
    const names = vertices.map((name) => shortened(name, 60)).join(", ") +
      (size > vertices.length ? ", …" : "");
    return h(
      "g",
      {
        class: size ? "node" : "node empty",
        onclick: size ? () => state.select({ vertex: vertices[0] }) : null,
      },
      h("title", null, size ? `${counted(size, "vertex")}: ${names}` : "A junction without vertices"),
      h("circle", { cx, cy, r: labelled ? needed : Math.min(Math.max(scale / 4, 2), size ? 6 : 3) }),
      labelled && text(label, cx, cy),
    );
  };
  return [
    h("path", {
      class: "cactus-edges",
      d: edges.map(through).join(""),
      "stroke-width": Math.min(Math.max(100 / nodes.length, 0.08), 1.5),
    }),
    h("path", { class: "cycle", d: cycles.map((cycle) => `${through(cycle)}Z`).join("") }),
    !detailed &&
    h("path", {
      class: "small-nodes",
      d: nodes.map(({ id }) => `${through([id])}m-.7 -.7h1.4v1.4h-1.4z`).join(""),
    }),
    (detailed ? nodes : nodes.slice(0, 1)).toReversed().map(node),
  ];
}
