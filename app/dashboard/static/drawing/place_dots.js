// Gives each vertex a place in its cluster's disc, relative to the centre.

import { centreOf, pushApart, recentre, rotate, sum } from "./geometry.js";
import { embed } from "./stress.js";

export const DOT_SPACING = 8.5;
const EDGE_LENGTH = 30;

export const radiusFor = (dots) => dots === 1 ? 7 : 11.5 * Math.sqrt(dots) + 6;

/** `inner` and `outer` are the edges `{a, b}` within the group and from it. Only `movable` dots seek a new place. */
export function placeDots(group, inner, outer) {
  const { dots } = group;
  const springs = inner.map(({ a, b }) => [a, b, EDGE_LENGTH]);
  if (dots.length === 1) return void Object.assign(dots[0], { x: 0, y: 0 });
  const reach = group.r - DOT_SPACING - 3;
  const known = dots.filter((dot) => dot.x !== undefined);
  const start = known.length ? centreOf(known) : { x: 0, y: 0 };
  for (const dot of dots) if (dot.x === undefined) Object.assign(dot, start);
  embed(dots, springs, known.length < dots.length / 2);
  if (dots.every((dot) => dot.movable)) {
    fill(dots, reach);
    faceNeighbours(group, outer);
  }
  for (let round = 0; round < 40; round++) {
    for (const dot of dots) {
      const excess = Math.hypot(dot.x, dot.y) / reach;
      if (excess > 1) Object.assign(dot, { x: dot.x / excess, y: dot.y / excess });
    }
    if (!pushApart(dots, 0, (dot) => dot.movable ? 1 : 5)) break;
  }
}

/** Scales the dots to the spread that they would have if they covered the disc evenly. */
function fill(dots, reach) {
  recentre(dots);
  const scale = 0.76 * reach / Math.sqrt(sum(dots, ({ x, y }) => x * x + y * y) / dots.length);
  for (const dot of dots) Object.assign(dot, { x: dot.x * scale, y: dot.y * scale });
}

/** Turns the dots, and mirrors them if that clearly helps, so that edges leave on the side where they go. */
function faceNeighbours(group, outer) {
  const fit = (mirror) => {
    let along = 0;
    let across = 0;
    for (const { a, b } of outer) {
      const [dot, other] = a.group === group ? [a, b.group] : [b, a.group];
      const angle = Math.atan2(other.y - group.y, other.x - group.x);
      along += dot.x * Math.cos(angle) + mirror * dot.y * Math.sin(angle);
      across += dot.x * Math.sin(angle) - mirror * dot.y * Math.cos(angle);
    }
    return { mirror, angle: Math.atan2(across, along), score: Math.hypot(along, across) };
  };
  const plain = fit(1);
  const mirrored = fit(-1);
  const best = mirrored.score > 1.3 * plain.score ? mirrored : plain;
  for (const dot of group.dots) dot.y *= best.mirror;
  rotate(group.dots, best.angle);
}
