// What is drawn: a group per cluster, and a dot per listed vertex. A group without dots is a bubble.
// Each has the place where it belongs, and in `at` the place that it has reached on its way there.

import { MOST_OPEN } from "../data/graph_state.js";
import { centreOf } from "./geometry.js";
import { DOT_SPACING, placeDots, radiusFor } from "./place_dots.js";
import { placeGroups } from "./place_groups.js";

/** A group looks for a new place once its size has changed by this factor. */
const RESIZE_FACTOR = 1.3;

/** Edges between groups are drawn as links once there are so many, and so many for each link. */
const BUNDLED_FROM = { edges: 250, edgesPerLink: 4 };

/** The area follows the size, until one bubble would dwarf the rest. */
const bubbleRadius = (size) => size <= 900 ? 3 + 4 * Math.sqrt(size) : 123 + 14 * Math.log(size / 900);
const differ = (a, b) => a > RESIZE_FACTOR * b || b > RESIZE_FACTOR * a;

/** A dot's own `x` and `y` are relative to its group. */
export const placeOf = (dot) => ({ x: dot.group.x + dot.x, y: dot.group.y + dot.y });

/** Where clusters are left out anyway, so are all vertices without edges. */
export function drawnClusters({ clusters, left_out, vertex, cluster }) {
  const asked = (id) => id === vertex?.cluster || id === cluster?.id;
  return clusters.filter((each) =>
    !left_out.clusters || each.inner_weight || each.cut_weight || asked(each.id)
  );
}

/** Whether the edges between clusters are too many to draw one by one. */
export function isBundled({ clusters, edges, links }) {
  const clusterOf = new Map(clusters.flatMap(({ id, members }) => members.map((name) => [name, id])));
  const crossing = edges.filter(([u, v]) => clusterOf.get(u) !== clusterOf.get(v)).length;
  return crossing > Math.max(BUNDLED_FROM.edges, BUNDLED_FROM.edgesPerLink * links.length);
}

export class Scene {
  groups = new Map();
  dots = new Map();
  edges = [];
  links = [];
  hiddenLinks = [];
  /** The groups that have edges to the rest of the graph, but no link of either kind. */
  unlinked = [];
  bundled = false;
  hasBubbles = false;
  /** While bubbles are open: the groups as they lay before these pushed them aside. */
  #beforeOpening = null;

  /** With `afresh`, all are placed anew, though they still travel there from where they are. */
  update(outline, aspect, afresh) {
    const before = { groups: this.groups, dots: this.dots };
    this.dots = new Map();
    this.groups = new Map(
      drawnClusters(outline).map((cluster) => [cluster.id, this.#group(cluster, before, afresh)]),
    );
    this.#closeGaps(before.groups, afresh);
    const pairs = (rows, ends) =>
      rows.map(([a, b, weight]) => ({ a: ends.get(a), b: ends.get(b), weight })).filter(({ a, b }) => a && b);
    this.edges = pairs(outline.edges, this.dots);
    this.links = pairs(outline.links, this.groups);
    this.hiddenLinks = pairs(outline.hidden_links, this.groups);
    const linked = new Set([...this.links, ...this.hiddenLinks].flatMap(({ a, b }) => [a, b]));
    this.unlinked = [...this.groups.values()].filter((group) => group.cutWeight && !linked.has(group));
    this.hasBubbles = [...this.groups.values()].some(({ dots }) => !dots.length);
    this.bundled = isBundled(outline);
    for (const edge of this.edges) {
      if (edge.a.group === edge.b.group) edge.a.group.inner.push(edge);
      else for (const end of [edge.a, edge.b]) end.group.outer.push(edge);
    }
    placeGroups([...this.groups.values()], [...this.links, ...this.hiddenLinks], aspect);
    for (const group of this.groups.values()) {
      if (group.dots.some((dot) => dot.movable)) placeDots(group, group.inner, group.outer);
      group.at ??= { x: group.x, y: group.y, r: 0 };
      for (const dot of group.dots) {
        dot.at ??= group.wasBubble ? { x: group.at.x, y: group.at.y } : placeOf(dot);
      }
    }
  }

  /** Moves everything a `share` of its remaining way. Returns whether some is left. */
  advance(share) {
    let furthest = 0;
    const approach = (at, goal) => {
      for (const key in at) {
        furthest = Math.max(furthest, Math.abs(goal[key] - at[key]));
        at[key] += share * (goal[key] - at[key]);
      }
    };
    for (const group of this.groups.values()) approach(group.at, group);
    for (const dot of this.dots.values()) approach(dot.at, placeOf(dot));
    return furthest > 0.1;
  }

  /** When a bubble closes, the groups that it pushed aside go back. */
  #closeGaps(before, afresh) {
    const groups = [...this.groups.values()];
    const open = groups.filter(({ dots }) => dots.length > 1);
    if (afresh) this.#beforeOpening = null;
    else if (open.some((group) => group.wasBubble)) this.#beforeOpening ??= before;
    if (groups.some(({ id, dots }) => !dots.length && before.get(id)?.dots.length > 1)) {
      for (const group of groups) {
        const { x, y } = this.#beforeOpening?.get(group.id) ?? group;
        Object.assign(group, { x, y });
      }
    }
    if (!open.length) this.#beforeOpening = null;
  }

  /** Whether so little of the outline is in place, or in the same form, that it is best arranged afresh. */
  needsNewLayout(outline) {
    const clusters = drawnClusters(outline);
    const kept = clusters.filter(({ id }) => this.groups.has(id));
    const turned = kept.filter(({ id, size, members }) => {
      const old = this.groups.get(id);
      return size > 1 && old.size > 1 && !members.length !== !old.dots.length;
    });
    return !kept.length || this.groups.size < 0.2 * clusters.length || turned.length > MOST_OPEN + 1;
  }

  #group({ id, size, members, cut_weight }, before, afresh) {
    const old = before.groups.get(id);
    const movable = afresh || !old || differ(size, old.placedSize);
    const refill = movable || differ(members.length, old.placedDots);
    const known = members.map((name) => before.dots.get(name)).filter(Boolean);
    const from = afresh ? undefined : movable && known.length ? centreOf(known.map(placeOf)) : old;
    const group = {
      id,
      size,
      cutWeight: cut_weight,
      movable,
      x: from?.x,
      y: from?.y,
      r: members.length ? radiusFor(members.length) : bubbleRadius(size),
      at: old?.at,
      wasBubble: old?.dots.length === 0,
      placedSize: movable ? size : old.placedSize,
      placedDots: refill ? members.length : old.placedDots,
      inner: [],
      outer: [],
    };
    group.dots = members.map((name) => {
      const was = before.dots.get(name);
      const stays = was?.group === old && !refill;
      const dot = { name, group, r: DOT_SPACING, movable: !stays, at: was?.at };
      if (stays) Object.assign(dot, { x: was.x, y: was.y });
      else if (was && from) Object.assign(dot, { x: placeOf(was).x - from.x, y: placeOf(was).y - from.y });
      this.dots.set(name, dot);
      return dot;
    });
    return group;
  }
}
