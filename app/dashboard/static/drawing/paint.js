// Paints a scene's shapes. A frame holds the `context`, `scene`, `camera` and `palette`, and what stands out:
// the `selected` and `hovered` dot or group, the `cut` with the dots that are `cutOff`, and per cluster id
// its fading `highlights`.

import { sum } from "./geometry.js";
import { paintCut } from "./paint_cut.js";
import { paintBetweenGroups } from "./paint_links.js";
import { MANY_GROUPS } from "./place_groups.js";
import { dotRadius, fill, stroke, traceCircles, traceHull, traceLines } from "./shapes.js";

const HULL_MARGIN = 11;

export function paint(frame) {
  const { context, scene, camera } = frame;
  context.clearRect(0, 0, camera.width, camera.height);
  context.lineCap = "round";
  context.lineJoin = "round";
  for (const each of [...scene.groups.values(), ...scene.dots.values()]) {
    each.screen = camera.toScreen(each.at);
  }
  paintBetweenGroups(frame);
  for (const group of scene.groups.values()) paintGroup(frame, group);
  paintEdgesOfFocus(frame);
  for (const group of scene.groups.values()) paintDots(frame, group);
  paintCut(frame);
}

function paintGroup({ context, scene, camera, palette, selected, hovered, highlights }, group) {
  const { id, dots } = group;
  const glow = highlights.get(id)?.strength ?? 0;
  if (dots.length === 1 && group !== selected && !glow) return;
  // Among many groups, a hull around a dot that is still travelling would cover other groups.
  const crowded = scene.groups.size > MANY_GROUPS;
  const arrived = ({ at }) => !crowded || Math.hypot(at.x - group.at.x, at.y - group.at.y) < 1.5 * group.r;
  const inside = dots.filter(arrived);
  if (inside.length > 1) traceHull(context, inside, Math.max(HULL_MARGIN * camera.scale, 4));
  else traceCircles(context, [inside[0] ?? group], Math.max(group.at.r * camera.scale, dots.length ? 8 : 2));
  if (glow) stroke(context, palette.strong(id), 14 * glow, 0.45);
  if (dots.length) {
    // Links run to the group's centre, and must not seem to end at the vertex there.
    if (crowded || scene.bundled || scene.hasBubbles) fill(context, palette.card, 0.92);
    fill(context, palette.strong(id), 0.15);
  } else fill(context, palette.tint(id));
  if (dots.length < group.size && dots.length) context.setLineDash([2, 5]);
  if (group === selected) stroke(context, palette.text, 2.2);
  else stroke(context, palette.strong(id), group === hovered ? 2.2 : 1, dots.length ? 0.6 : 0.9);
  context.setLineDash([]);
  traceLines(context, group.inner);
  stroke(context, palette.strong(id), 1, innerOpacity(group, camera.scale));
}

/** The more of a group its edges cover, the fainter they are. */
function innerOpacity({ inner, r }, scale) {
  const length = sum(inner, ({ a, b }) => Math.hypot(a.screen.x - b.screen.x, a.screen.y - b.screen.y));
  return Math.min(Math.max(0.2 * Math.PI * (r * scale) ** 2 / length, 0.06), 0.55);
}

function paintEdgesOfFocus({ context, scene, palette, selected, hovered }) {
  const focused = (end) => end === selected || end === hovered;
  traceLines(context, scene.edges.filter(({ a, b }) => focused(a) || focused(b)));
  stroke(context, palette.text, 1.4, 0.8);
}

/** A vertex that is a cluster by itself is hollow. */
function paintDots({ context, camera, palette, selected, hovered }, group) {
  const radius = dotRadius(camera.scale);
  traceCircles(context, group.dots, group.size > 1 ? radius : 0.85 * radius);
  if (group.size > 1) {
    if (radius > 2.5) stroke(context, palette.card, 1.6);
    fill(context, palette.strong(group.id));
  } else {
    fill(context, palette.card);
    stroke(context, palette.strong(group.id), Math.max(0.35 * radius, 1));
  }
  traceCircles(context, [selected, hovered].filter((each) => each?.group === group), radius + 3);
  stroke(context, palette.text, 2);
}
