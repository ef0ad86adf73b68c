// Grows a cactus from its first node: each edge and cycle gets a share of the directions open at its node.

import { layFlat, sum } from "../drawing/geometry.js";

const TURN = 2 * Math.PI;

/** Per node id its `{x, y}`. An edge or cycle must start at its node nearest to the first, as in an outline. */
export function layOutCactus({ nodes, edges, cycles }) {
  const blocksAt = new Map(nodes.map(({ id }) => [id, []]));
  const weights = new Map();
  for (const [id, ...others] of [...cycles, ...edges]) blocksAt.get(id).push(others);
  // Shuffle the blocks, or those of equal size would all lie on one side.
  for (const blocks of blocksAt.values()) blocks.sort((a, b) => a[0] * 0.618034 % 1 - b[0] * 0.618034 % 1);
  const weightOf = (block) => sum(block, (id) => weights.get(id));
  for (const { id } of nodes.toReversed()) weights.set(id, 1 + sum(blocksAt.get(id), weightOf));

  const places = new Map([[nodes[0].id, { x: 0, y: 0, heading: 0, opening: TURN }]]);
  for (const { id } of nodes) {
    const from = places.get(id);
    const blocks = blocksAt.get(id);
    const shareOf = (block) => Math.sqrt(weightOf(block));
    const total = sum(blocks, shareOf);
    const crowd = Math.max(Math.sqrt(blocks.length) / 3, 1);
    let angle = from.heading - from.opening / 2;
    for (const block of blocks) {
      const opening = from.opening * shareOf(block) / total;
      const heading = angle + opening / 2;
      if (block.length === 1) {
        const length = crowd * shareOfLength(block, weightOf(block), blocks.length);
        places.set(block[0], {
          ...towards(from, heading, length),
          heading,
          opening: Math.min(Math.max(opening, 1), 2.4),
        });
      } else placeCycle(block, from, heading, crowd, places);
      angle += opening;
    }
  }
  layFlat([...places.values()]);
  return places;
}

/** Heavier branches reach further, and very many leaves are staggered, as they would blur into a ring. */
function shareOfLength([id], weight, siblings) {
  if (siblings > 100 && weight === 1) return 0.75 * Math.sqrt(0.2 + 0.8 * (id * 0.754878 % 1));
  return siblings > 9 ? 0.75 + Math.log2(weight) / 8 : 1;
}

function placeCycle(others, from, heading, side, places) {
  const step = TURN / (others.length + 1);
  const radius = side / (2 * Math.sin(step / 2));
  const centre = towards(from, heading, radius);
  others.forEach((id, i) => {
    const outward = heading + TURN / 2 + (i + 1) * step;
    places.set(id, { ...towards(centre, outward, radius), heading: outward, opening: 2 });
  });
}

const towards = ({ x, y }, angle, length) => ({
  x: x + length * Math.cos(angle),
  y: y + length * Math.sin(angle),
});
