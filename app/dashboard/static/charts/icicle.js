// The hierarchy: a row per level, and each cluster under the one that holds it, as wide as it is large.

import { sum } from "../drawing/geometry.js";
import { h } from "../lib/dom.js";
import { alphaText, alphaValue, brief, count, counted, hueOf } from "../lib/format.js";
import { Card, text } from "./card.js";

const LEFT = 44;
const NARROWEST = 2; // pixels of a cluster in the first row
const SLIVER_PIXELS = 5;
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export function icicleChart(changed) {
  const card = new Card("#hierarchy", changed);
  return (state) => {
    const { outline } = state;
    const about = "Clusters nest, from coarse to fine.";
    if (!outline?.levels.length || !outline.vertex_count) {
      return card.say(about, outline && "There are no clusters yet.");
    }
    const { width, height } = card.size;
    const { levels } = outline;
    const rowHeight = height / levels.length;
    const roots = widest(levels[0].clusters, width - LEFT);
    const rows = blocksOf(levels, roots, width - LEFT);
    const block = ({ id, size, x, extent, alpha, row }) =>
      h(
        "g",
        {
          key: id,
          class: id === state.shown?.cluster ? "block selected" : "block",
          "--hue": hueOf(id),
          onclick: () => state.openCluster(id, alpha),
        },
        h("title", null, `Cluster #${id}, ${counted(size, "vertex")}`),
        h("rect", {
          x,
          y: row * rowHeight,
          width: extent < 2 ? extent : extent - Math.min(extent / 4, 1),
          height: 0.94 * rowHeight,
          rx: Math.min(extent / 5, 3),
        }),
        rowHeight > 12 && extent > 6.4 * `#${id}`.length + 3 &&
          text(`#${id}`, x + extent / 2, (row + 0.47) * rowHeight),
      );
    const rowOf = ({ alpha }, row) => [
      h("rect", {
        class: "rest",
        x: LEFT,
        y: row * rowHeight,
        width: width - LEFT - 1,
        height: 0.94 * rowHeight,
        rx: 3,
      }),
      rowHeight > 10 &&
      text(
        alpha.length > 6 ? brief(alphaValue(alpha)) : alphaText(alpha),
        LEFT - 6,
        (row + 0.47) * rowHeight,
        "end",
        { class: alpha === outline.alpha ? "row-shown" : null },
      ),
    ];
    const partial = roots.length < levels[0].cluster_count;
    card.draw(
      partial
        ? `Within the ${count(roots.length)} largest of ${
          counted(levels[0].cluster_count, "cluster")
        } on top. Blank stands for small ones.`
        : `${about} Each row is a level.`,
      {
        role: "application",
        tabindex: 0,
        "aria-label": "The hierarchy. Arrow keys select a cluster.",
        onkeydown: (event) => walk(event, state, rows),
      },
      levels.map(rowOf),
      rows.flat().map(block),
    );
  };
}

/** The largest clusters, as many as can share the width and still be seen. */
function widest(clusters, width) {
  let total = 0;
  const first = clusters.findIndex(({ size }) => {
    total += size;
    return size * width < NARROWEST * total;
  });
  return first < 0 ? clusters : clusters.slice(0, Math.max(first, 12));
}

/**
 * Per level, its blocks from left to right. Within a parent they go by id, so that they keep their order as
 * sizes change. The narrowest come last, by size.
 */
function blocksOf(levels, roots, width) {
  const unit = width / sum(roots, ({ size }) => size);
  const rank = ({ size }) => Math.min(size * unit, SLIVER_PIXELS);
  const order = (a, b) => rank(b) - rank(a) || a.id - b.id;
  let free = new Map([[null, LEFT]]);
  return levels.map(({ alpha, clusters }, row) => {
    const blocks = [];
    for (const { id, size, parent } of (row ? clusters : roots).toSorted(order)) {
      if (!free.has(parent)) continue;
      blocks.push({ id, size, alpha, row, x: free.get(parent), extent: size * unit });
      free.set(parent, free.get(parent) + size * unit);
    }
    free = new Map(blocks.map(({ id, x }) => [id, x]));
    return blocks.sort((a, b) => a.x - b.x);
  });
}

function walk(event, state, rows) {
  if (!(event.key in STEPS)) return;
  event.preventDefault();
  const [down, across] = STEPS[event.key];
  const from = rows.flat().find(({ id }) => id === state.selection?.cluster);
  const row = from
    ? rows[from.row + down]
    : rows.find((blocks) => blocks[0]?.alpha === state.outline.alpha) ?? rows[0];
  const to = !from
    ? row[0]
    : across
    ? row[row.indexOf(from) + across]
    : row?.findLast(({ x }) => x <= from.x + 1e-6);
  if (to) state.openCluster(to.id, to.alpha);
}
