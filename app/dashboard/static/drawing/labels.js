// Writes on a painted frame: the most important labels first, and none over another.

import { brief, shortened } from "../lib/format.js";
import { MANY_GROUPS } from "./place_groups.js";
import { dotRadius } from "./shapes.js";

const MOST_LABELS = 350;
const NAMES_FROM_SCALE = 1.7;

export function label(frame) {
  const { scene, camera, selected, highlights, cutEnds } = frame;
  const taken = [];
  const write = (text, x, y, style) =>
    taken.length < MOST_LABELS && writeIfRoom(frame, taken, text, x, y, style);
  const name = (dot, style) =>
    write(shortened(dot.name, 18), dot.screen.x, dot.screen.y + dotRadius(camera.scale) + 8, style);
  const least = scene.groups.size > MANY_GROUPS ? 24 : 15; // pixels of a labelled group's radius
  const named = selected?.group ? [selected] : cutEnds;
  for (const dot of named) name(dot, { size: 13, bold: true });
  for (const group of scene.groups.values()) {
    if (!group.dots.length) labelBubble(group, group.at.r * camera.scale, write);
    else if (
      group.size > 1 && (group.r * camera.scale > least || group === selected || highlights.has(group.id))
    ) {
      const top = Math.min(...group.dots.map((dot) => dot.screen.y)) - 11 * camera.scale;
      const text = [`#${group.id}`, highlights.get(group.id)?.word].filter(Boolean).join(" ");
      write(text, group.screen.x, top - 8, { size: 12, bold: true });
    }
  }
  if (camera.scale < NAMES_FROM_SCALE && Math.max(scene.dots.size, scene.groups.size) > 80) return;
  for (const dot of scene.dots.values()) if (!named.includes(dot)) name(dot, { size: 11, muted: true });
}

function labelBubble({ id, size, screen: { x, y } }, radius, write) {
  const text = `#${id}`;
  const height = Math.min(2.5 * radius / text.length, 0.5 * radius + 3, 15);
  if (height < 7.5) {
    if (radius > 9) write(brief(size), x, y, { size: 9.5, bare: true });
    return;
  }
  const both = radius > 17;
  const style = { size: height, bold: true, bare: true };
  write(text, x, y - (both ? 0.5 * height : 0), style);
  if (both) write(brief(size), x, y + 0.65 * height, { size: 0.9 * height, bare: true });
}

function writeIfRoom({ context, camera, palette }, taken, text, x, y, { size, bold, muted, bare }) {
  if (x < 0 || y < 0 || x > camera.width || y > camera.height) return;
  context.font = `${bold ? 600 : 400} ${Math.round(size)}px ${palette.font}`;
  const box = { x, y, width: context.measureText(text).width + 4, height: size };
  const overlaps = (other) =>
    2 * Math.abs(other.x - x) < other.width + box.width &&
    2 * Math.abs(other.y - y) < other.height + box.height;
  if (taken.some(overlaps)) return;
  taken.push(box);
  Object.assign(context, {
    textAlign: "center",
    textBaseline: "middle",
    lineWidth: 3,
    strokeStyle: palette.card,
  });
  context.fillStyle = bare ? palette.ink : muted ? palette.muted : palette.text;
  if (!bare) context.strokeText(text, x, y);
  context.fillText(text, x, y);
}
