// Gives each cluster's disc a place. Those that are not `movable` keep theirs, unless they are pushed.

import { boundsOf, centreOf, layFlat, pushApart, rotate, sum } from "./geometry.js";
import { distancesFrom, embed, neighboursOf } from "./stress.js";

export const MANY_GROUPS = 60;
const GAP = 9;
const WEAKEST_STRETCH = 1.2; // how much longer than its strongest link a group's weakest may be
const MOST_STRETCH = 1.6;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const isPlaced = (group) => group.x !== undefined;

/** A link is `{a, b, weight}`, and a hidden one has no weight. `aspect` is the width of the view over its height. */
export function placeGroups(groups, links, aspect) {
  const springs = springsOf(groups, links);
  const placed = [];
  const fresh = [];
  for (const component of componentsOf(groups, springs)) {
    if (component.some(isPlaced)) {
      adjust(component, springs, aspect);
      placed.push(...component);
    } else fresh.push(component);
  }
  separate(placed);
  fresh.sort((a, b) => sum(b, ({ r }) => r * r) - sum(a, ({ r }) => r * r));
  const spiral = { centre: placed.length ? boundsOf(placed) : { x: 0, y: 0 }, aspect, step: 0, size: 0 };
  for (const component of fresh) {
    arrange(component, springs, aspect);
    findRoom(component, placed, spiral);
    placed.push(...component);
  }
}

/**
 * Where groups have many links each, equal springs would press them into one heap. So there, a link is the
 * longer the weaker it is beside the strongest of its ends.
 */
function springsOf(groups, links) {
  const strongest = new Map(groups.map((group) => [group, 0]));
  for (const { a, b, weight = 0 } of links) {
    for (const end of [a, b]) strongest.set(end, Math.max(strongest.get(end), weight));
  }
  const density = Math.min(Math.max(links.length / groups.length - 1.5, 0), 1);
  return links.map(({ a, b, weight = 0 }) => {
    const strength = weight ? weight / Math.min(strongest.get(a), strongest.get(b)) : 1;
    const touching = a.r + b.r + GAP + 0.3 * Math.min(a.r, b.r) + 10;
    return [a, b, touching * (1 + density * (0.1 + WEAKEST_STRETCH * (1 - strength)))];
  });
}

function componentsOf(groups, springs) {
  const neighbours = neighboursOf(groups, springs);
  const seen = new Set();
  const components = [];
  groups.forEach((group, place) => {
    if (seen.has(group)) return;
    const distances = distancesFrom(place, neighbours);
    components.push(groups.filter((_, other) => distances[other] < Infinity));
    for (const member of components.at(-1)) seen.add(member);
  });
  return components;
}

function adjust(component, springs, aspect) {
  const centre = centreOf(component.filter(isPlaced));
  for (const group of component.filter((each) => !isPlaced(each))) {
    const near = springs.flatMap(([a, b]) => a === group ? [b] : b === group ? [a] : []).filter(isPlaced);
    Object.assign(group, near.length ? centreOf(near) : centre);
  }
  if (component.length === 1 || !component.some((group) => group.movable)) return;
  // Left to itself, a large component grows round whatever the shape of the view.
  const stretch = component.length > MANY_GROUPS ? Math.min(Math.max(aspect, 1), MOST_STRETCH) : 1;
  for (const group of component) group.x /= stretch;
  embed(component, springs, false);
  for (const group of component) group.x *= stretch;
}

function arrange(component, springs, aspect) {
  embed(component, springs, true);
  layFlat(component);
  if (aspect < 1) rotate(component, Math.PI / 2);
  const { width, height } = boundsOf(component);
  const stretch = component.length > 4 ? Math.min(Math.max(aspect * height / width, 1), MOST_STRETCH) : 1;
  for (const group of component) group.x *= stretch;
  separate(component);
}

function separate(groups) {
  const massOf = ({ r, movable }) => r * r * (movable ? 1 : 6);
  for (let round = 0; round < 200 && pushApart(groups, GAP, massOf); round++);
}

/** Moves the component to the first free spot on a spiral. One like the last need not try its spots again. */
function findRoom(component, placed, spiral) {
  const size = sum(component, ({ r }) => r * r);
  const stretch = Math.sqrt(spiral.aspect);
  if (size < 0.7 * spiral.size || !spiral.size) Object.assign(spiral, { step: 0, size });
  for (;; spiral.step += 1 + Math.floor(spiral.step / 2000)) {
    const reach = 7 * Math.sqrt(spiral.step);
    const angle = spiral.step * GOLDEN_ANGLE;
    const x = spiral.centre.x + reach * Math.cos(angle) * stretch;
    const y = spiral.centre.y + reach * Math.sin(angle) / stretch;
    const collides = (a) =>
      placed.some((b) => (a.x + x - b.x) ** 2 + (a.y + y - b.y) ** 2 < (a.r + b.r + 1.5 * GAP) ** 2);
    if (component.some(collides)) continue;
    for (const group of component) Object.assign(group, { x: group.x + x, y: group.y + y });
    return;
  }
}
