// Marks a cut in the drawing.

import { angleFrom, borderPoint, dotRadius, stroke, traceCircles, traceLines, TURN } from "./shapes.js";

const MOST_BARRED = 6; // edges

/** The dots that the drawn edges show to be on the side where the cut's edges start. */
export function dotsCutOff(scene, { cut_edges, cut_edge_count }) {
  if (cut_edges.length < cut_edge_count) return [];
  const dotsAt = (end) => new Set(cut_edges.map((edge) => scene.dots.get(edge[end])).filter(Boolean));
  const side = dotsAt(0);
  const beyond = dotsAt(1);
  const neighbours = new Map([...scene.dots.values()].map((dot) => [dot, []]));
  for (const { a, b } of scene.edges) {
    neighbours.get(a).push(b);
    neighbours.get(b).push(a);
  }
  for (const dot of side) {
    for (const neighbour of neighbours.get(dot)) if (!beyond.has(neighbour)) side.add(neighbour);
  }
  return [...side];
}

/**
 * Each edge is a dashed line, with a bar across it if there are few. One inside a bubble is a stub on its border.
 * The dots that are `cutOff` get a ring.
 */
export function paintCut({ context, scene, camera, palette, cut, cutOff }) {
  traceCircles(context, cutOff, dotRadius(camera.scale) + 2);
  stroke(context, palette.cut, 1.6);
  const endOf = (name) => scene.dots.get(name) ?? scene.groups.get(cut.clusters[name]);
  const few = cut?.cut_edge_count <= MOST_BARRED;
  for (const [u, v] of cut?.cut_edges ?? []) {
    const from = endOf(u);
    const to = endOf(v);
    if (!from || !to) continue;
    const angle = from === to ? -TURN / 8 : angleFrom(from, to);
    const a = borderPoint(camera, from, angle, from === to ? -10 : 0);
    const b = from === to ? borderPoint(camera, from, angle, 14) : borderPoint(camera, to, angle + TURN / 2);
    const x = (a.screen.x + b.screen.x) / 2;
    const y = (a.screen.y + b.screen.y) / 2;
    traceLines(context, [{ a, b }]);
    stroke(context, palette.card, few ? 6 : 3, 0.85);
    context.setLineDash([4, 5]);
    stroke(context, palette.cut, few ? 2.4 : 1.6);
    context.setLineDash([]);
    if (!few) continue;
    const dx = 7 * Math.sin(angle);
    const dy = -7 * Math.cos(angle);
    traceLines(context, [{
      a: { screen: { x: x - dx, y: y - dy } },
      b: { screen: { x: x + dx, y: y + dy } },
    }]);
    stroke(context, palette.cut, 3);
  }
}
