// The canvas: it follows a watched graph, and paints only while something moves.

import { $, h, patch } from "../lib/dom.js";
import { counted, shortened } from "../lib/format.js";
import { oncePerFrame } from "../lib/pacing.js";
import { Camera } from "./camera.js";
import { boundsOf, discAround } from "./geometry.js";
import { listen } from "./gestures.js";
import { label } from "./labels.js";
import { paint } from "./paint.js";
import { dotsCutOff } from "./paint_cut.js";
import { readPalette } from "./palette.js";
import { MANY_GROUPS } from "./place_groups.js";
import { placeOf, Scene } from "./scene.js";
import { dotRadius } from "./shapes.js";

const EASING_MILLISECONDS = 240;
const HIGHLIGHT_MILLISECONDS = 2200;
const NOTABLE_SHARE = 0.1; // of a cluster, for a merge or split to light it up
const CUT_MARGIN = 60; // around a selected cut, when the view goes to it
const dark = matchMedia("(prefers-color-scheme: dark)");
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Drawing {
  #canvas = $("#surface canvas");
  #palette = readPalette();
  #scene = new Scene();
  #camera = new Camera();
  #state = null;
  #outline = null;
  #visited = null;
  /** Of a cut that the user has selected: the dots on its smaller side, and those to name. */
  #cutOff = [];
  #cutEnds = [];
  #pointer = null;
  #lastFrame = null;
  #repaint = oncePerFrame((time) => this.#paint(time));

  constructor() {
    const act = (action) => (...given) => {
      if (this.#camera.ready) action(...given);
      this.#repaint();
    };
    const zoom = act((factor, around) => this.#camera.zoom(factor, around));
    const fit = act(() => this.#fit());
    const pan = act((dx, dy) => this.#camera.pan(dx, dy));
    const hover = act((point) => this.#pointer = point);
    listen(this.#canvas, { zoom, fit, pan, hover, pick: act((point) => this.#pick(point)) });
    $("#zoom [name=in]").onclick = () => zoom(1.4);
    $("#zoom [name=out]").onclick = () => zoom(1 / 1.4);
    $("#zoom [name=fit]").onclick = fit;
    $("#zoom [name=arrange]").onclick = act(() => this.#arrange(true));
    new ResizeObserver(() => {
      this.#frame(false);
      this.#repaint();
    }).observe(this.#canvas);
    dark.addEventListener("change", () => {
      this.#palette = readPalette();
      this.#repaint();
    });
  }

  show(state) {
    if (state !== this.#state) {
      this.#state = state;
      this.#scene = new Scene();
      this.#camera = new Camera();
      this.#outline = null;
      this.#repaint();
    }
    const { outline, shown } = state;
    if (outline === this.#outline) return;
    const otherMethod = outline.method !== this.#outline?.method;
    this.#outline = outline;
    this.#arrange(otherMethod || this.#scene.needsNewLayout(outline));
    this.#visit(shown);
    this.#repaint();
  }

  #findCut() {
    const { shown, markedCut } = this.#state;
    const cut = (shown?.cut || shown?.source) && markedCut;
    const names = !cut ? [] : shown.source ? [shown.source, shown.target] : cut.cut_edges[0].slice(0, 2);
    this.#cutOff = cut ? dotsCutOff(this.#scene, cut) : [];
    this.#cutEnds = names.map((name) => this.#scene.dots.get(name)).filter(Boolean);
  }

  #arrange(afresh) {
    this.#scene.update(this.#outline, this.#canvas.clientWidth / this.#canvas.clientHeight || 1, afresh);
    this.#findCut();
    if (afresh) this.#fit();
    else this.#frame(true);
  }

  #fit() {
    this.#camera.following = true;
    this.#frame(false);
  }

  #frame(lazily) {
    const groups = [...this.#scene.groups.values()];
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    Object.assign(this.#camera, { width, height });
    if (this.#camera.following && groups.length) this.#camera.frame(boundsOf(groups), lazily);
  }

  #selected() {
    const { vertex, cluster } = this.#state.shown ?? {};
    return this.#scene.dots.get(vertex) ?? this.#scene.groups.get(cluster);
  }

  #visit(selection) {
    if (selection === this.#visited) return;
    this.#visited = selection;
    const selected = this.#selected();
    const crowded = this.#scene.groups.size > MANY_GROUPS;
    if (selected) this.#camera.visit(selected.group ?? selected, crowded ? 2.2 : 1.2);
    else if (this.#cutEnds.length) {
      const dots = [...this.#cutEnds, ...this.#cutOff];
      this.#camera.visit(discAround(dots.map((dot) => ({ ...placeOf(dot), r: CUT_MARGIN }))), 2.2);
    } else if (!selection && !this.#state.opened.length) this.#fit();
  }

  #itemAt(point) {
    const away = ({ at }) => {
      const { x, y } = this.#camera.toScreen(at);
      return Math.hypot(x - point.x, y - point.y);
    };
    const nearest = (items, reach) =>
      [...items].filter((item) => away(item) <= reach(item)).sort((a, b) => away(a) - away(b))[0];
    const { scale } = this.#camera;
    return nearest(this.#scene.dots.values(), () => dotRadius(scale) + 2.5) ??
      nearest(this.#scene.groups.values(), (group) => group.r * scale + 3);
  }

  #pick(point) {
    const item = this.#itemAt(point);
    if (item?.group) this.#state.select({ vertex: item.name });
    else if (item) this.#state.openCluster(item.id);
    else if (this.#state.selection) {
      this.#visited = null;
      this.#state.select(null);
    }
  }

  /** Per cluster that has just merged or split: which of the two, and how fresh that is, from 1 to 0. */
  #highlights(time) {
    const highlights = new Map();
    for (const event of this.#state.activity.at(this.#outline.alpha).toReversed()) {
      const strength = event.time === null
        ? 0
        : Math.min(1 - (time - event.time) / HIGHLIGHT_MILLISECONDS, 1);
      if (strength <= 0 || !["merged", "split"].includes(event.kind)) continue;
      for (const id of [event.from, event.to]) {
        if (event.count < NOTABLE_SHARE * this.#scene.groups.get(id)?.size || event.count === 1) continue;
        highlights.set(id, { word: event.kind, strength: reducedMotion.matches ? 0.5 : strength });
      }
    }
    return highlights;
  }

  #paint(time) {
    const canvas = this.#canvas;
    const scene = this.#scene;
    const camera = this.#camera;
    const context = canvas.getContext("2d");
    const [width, height] = [camera.width, camera.height].map((length) =>
      Math.round(length * devicePixelRatio)
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    if (!camera.ready) return context.clearRect(0, 0, camera.width, camera.height);
    const share = reducedMotion.matches
      ? 1
      : 1 - Math.exp(-(time - (this.#lastFrame ?? time - 16)) / EASING_MILLISECONDS);
    const moving = [scene.advance(share), camera.advance(share)].includes(true);
    const highlights = this.#highlights(time);
    const hovered = this.#pointer && this.#itemAt(this.#pointer);
    const cut = this.#state.markedCut;
    const frame = {
      context,
      scene,
      camera,
      palette: this.#palette,
      selected: this.#selected(),
      hovered,
      cut,
      cutOff: this.#cutOff,
      cutEnds: this.#cutEnds,
      highlights,
    };
    paint(frame);
    label(frame);
    this.#showTip(hovered);
    this.#lastFrame = moving || highlights.size ? time : null;
    if (this.#lastFrame !== null) this.#repaint();
  }

  #showTip(item) {
    const tip = $("#tip");
    tip.hidden = !item;
    this.#canvas.classList.toggle("pointing", Boolean(item));
    if (!item) return;
    const group = item.group ?? item;
    const { x, y } = this.#pointer;
    patch(
      tip,
      item.group && h("b", { class: "name" }, shortened(item.name, 200)),
      h("span", null, `Cluster #${group.id}, ${counted(group.size, "vertex")}`),
      !group.dots.length && h("span", null, "Click to open"),
    );
    tip.style.left = `${Math.max(Math.min(x + 14, this.#camera.width - tip.offsetWidth - 4), 4)}px`;
    tip.style.top = `${y + 90 > this.#camera.height ? y - tip.offsetHeight - 10 : y + 16}px`;
  }
}
