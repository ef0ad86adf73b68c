// What the four charts share: a card with a gist and a plot, scales and step lines.

import { $, h, patch } from "../lib/dom.js";

export class Card {
  #summary;
  #plot;

  constructor(selector, resized) {
    this.#summary = $(`${selector} .summary`);
    this.#plot = $(`${selector} .plot`);
    new ResizeObserver(resized).observe(this.#plot);
  }

  get size() {
    return { width: this.#plot.clientWidth, height: this.#plot.clientHeight };
  }

  /** `properties` are the picture's, and must name it for those who cannot see it. */
  draw(summary, properties, ...shapes) {
    patch(this.#summary, summary);
    patch(this.#plot, h("svg", { role: "img", ...this.size, ...properties }, shapes));
  }

  say(summary, message) {
    patch(this.#summary, summary);
    patch(this.#plot, h("div", null, message));
  }
}

export const linear = (low, high, from, to) => (value) =>
  from + (to - from) * (value - low) / (high - low || 1);

export function logarithmic(low, high, from, to) {
  const scale = linear(Math.log(low), Math.log(high), from, to);
  return (value) => scale(Math.log(Math.max(value, low)));
}

/** A line that holds each `[x, y]` up to the next x, and the last up to `end`. A null y leaves a gap. */
export function steps(points, end) {
  return points.map(([x, y], i) => {
    const joined = i > 0 && points[i - 1][1] !== null;
    return y === null
      ? ""
      : `${joined ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}H${(points[i + 1]?.[0] ?? end).toFixed(1)}`;
  }).join("");
}

export function text(content, x, y, anchor = "middle", properties = {}) {
  return h("text", { x, y, dy: "0.35em", "text-anchor": anchor, ...properties }, content);
}

export const rule = (y, from, to) => h("path", { class: "grid", d: `M${from} ${Math.round(y) + 0.5}H${to}` });
