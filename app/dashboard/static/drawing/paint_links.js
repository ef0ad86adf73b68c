// Paints what lies between the groups: single edges, links that stand for many, and hidden links.

import { borderPoint, stroke, traceLines, TURN } from "./shapes.js";

const WIDEST_BUNDLE = 14; // pixels at scale 1
const STUB_PIXELS = 6;

/** The more lines there are, the fainter each is. */
const opacityFor = (lines) => Math.min(Math.max(9 / Math.sqrt(lines), 0.12), 0.85);

const isWhole = (group) => group.dots.length === group.size;

export function paintBetweenGroups(frame) {
  const { context, scene, palette } = frame;
  const edges = scene.bundled ? [] : scene.edges.filter(({ a, b }) => a.group !== b.group);
  const links = scene.links.filter(({ a, b }) => scene.bundled || !isWhole(a) || !isWhole(b));
  const opacity = opacityFor(links.length + edges.length);
  paintLinks(frame, links, opacity);
  traceLines(context, edges);
  stroke(context, palette.faint, 1, opacity);
  paintHiddenLinks(frame);
}

/** A link is as wide as it is heavy, and the light ones fade. Those of the selected group stand out. */
function paintLinks({ context, scene, camera, palette, selected, hovered }, links, opacity) {
  const heaviest = Math.max(...links.map((link) => link.weight));
  const widest = scene.bundled ? WIDEST_BUNDLE * Math.min(camera.scale, 1) : 4;
  for (const link of links.toReversed()) {
    const share = link.weight / heaviest;
    const width = 0.9 + widest * share;
    const inFocus = [link.a, link.b].some((end) => end === selected || end === hovered);
    traceLines(context, [link]);
    if (inFocus) stroke(context, palette.muted, width + 0.5, 0.9);
    else stroke(context, palette.faint, width, opacity * (0.65 + 0.35 * Math.sqrt(share)));
  }
}

/** Dotted. A group whose edges all lead to what is left out, and no further, gets stubs. */
function paintHiddenLinks({ context, scene, camera, palette }) {
  const stubs = scene.unlinked.flatMap((group) =>
    [0.1, 0.43, 0.76].map((turns) => ({
      a: group,
      b: borderPoint(camera, group, turns * TURN, STUB_PIXELS),
    }))
  );
  traceLines(context, [...scene.hiddenLinks, ...stubs]);
  context.setLineDash([0.5, 3]);
  stroke(context, palette.muted, 1.4, opacityFor(scene.hiddenLinks.length + stubs.length));
  context.setLineDash([]);
}
