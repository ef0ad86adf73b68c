// Paths on the canvas. They take dots and groups, each with its place on the `screen`.

import { hullOf } from "./geometry.js";

export const TURN = 2 * Math.PI;

export const dotRadius = (scale) => Math.min(Math.max(3.9 * scale, 1.8), 7);

export function stroke(context, colour, width, opacity = 1) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
  context.stroke();
  context.globalAlpha = 1;
}

export function fill(context, colour, opacity = 1) {
  Object.assign(context, { fillStyle: colour, globalAlpha: opacity });
  context.fill();
  context.globalAlpha = 1;
}

export function traceLines(context, pairs) {
  context.beginPath();
  for (const { a, b } of pairs) {
    context.moveTo(a.screen.x, a.screen.y);
    context.lineTo(b.screen.x, b.screen.y);
  }
}

export function traceCircles(context, items, radius) {
  context.beginPath();
  for (const { screen: { x, y } } of items) {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, TURN);
  }
}

export function traceHull(context, dots, margin) {
  const corners = hullOf(dots.map((dot) => dot.screen));
  const normal = (a, b) => Math.atan2(b.y - a.y, b.x - a.x) - TURN / 4;
  context.beginPath();
  corners.forEach((corner, i) => {
    context.arc(
      corner.x,
      corner.y,
      margin,
      normal(corners.at(i - 1), corner),
      normal(corner, corners[(i + 1) % corners.length]),
    );
  });
  context.closePath();
}

/** The point `extra` pixels past the border of a dot or group, in the direction of `angle`. */
export function borderPoint(camera, end, angle, extra = 0) {
  const isDot = end.group || end.dots.length === 1;
  const reach = (isDot ? dotRadius(camera.scale) + 2 : end.at.r * camera.scale) + extra;
  return { screen: { x: end.screen.x + reach * Math.cos(angle), y: end.screen.y + reach * Math.sin(angle) } };
}

export const angleFrom = (a, b) => Math.atan2(b.screen.y - a.screen.y, b.screen.x - a.screen.x);
