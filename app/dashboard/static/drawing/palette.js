// The style sheet's colours, for the canvas.

import { hueOf } from "../lib/format.js";

export function readPalette() {
  const style = getComputedStyle(document.documentElement);
  const read = (name) => style.getPropertyValue(`--${name}`).trim();
  const strong = read("strong");
  const tint = read("tint");
  return {
    ...Object.fromEntries(["card", "text", "ink", "muted", "faint", "cut"].map((name) => [name, read(name)])),
    font: style.fontFamily,
    strong: (id) => `oklch(${strong} 0.15 ${hueOf(id)})`,
    tint: (id) => `oklch(${tint} ${hueOf(id)})`,
  };
}
