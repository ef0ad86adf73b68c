// Modularity and the number of clusters of cut clustering, against alpha.
// If that is the graph's method, a click or Enter keeps the level there.

import { h } from "../lib/dom.js";
import { alphaText, alphaValue, brief, count, counted } from "../lib/format.js";
import { keepLevel } from "../views/levels.js";
import { attempt } from "../views/notice.js";
import { button } from "../views/parts.js";
import { Card, linear, logarithmic, rule, steps, text } from "./card.js";

const LEFT = 24;
const RIGHT = 32;
const TOP = 20;
const BOTTOM = 17;

const usesCut = (state) => state.outline?.method === "cut";

export function spectrumChart(changed) {
  const card = new Card("#spectrum", changed);
  let pointed = null; // an alpha, as the ranges may change under the pointer
  const point = (alpha) => {
    pointed = alpha;
    changed();
  };
  return (state) => {
    const { reply, busy, problem, automatic } = state.spectrum;
    const ask = () => state.spectrum.ask();
    const about = "Every cut clustering of the graph, from coarse to fine.";
    const stop = button("Stop", () => state.spectrum.cancel(), { class: "plain link" });
    if (!reply) {
      if (busy) return card.say(about, ["Computing… ", stop]);
      return card.say(
        problem ? `Not computed: ${problem.message}` : about,
        button("Compute the spectrum", ask),
      );
    }
    const ranges = reply.ranges.map((range) => ({
      ...range,
      start: alphaValue(range.low),
      end: range.high ? alphaValue(range.high) : Infinity,
    }));
    if (ranges.length < 2) {
      return card.say(
        about,
        automatic ? "Without edges, every vertex is alone." : button("Compute again", ask),
      );
    }
    const stale = state.spectrum.isStale(state.graph.version);
    const hint = [
      usesCut(state)
        ? `${counted(ranges.length, "clustering")}. Click to keep one. `
        : "What the other method would find. ",
      stale &&
      [
        `As of version ${count(reply.version)}. `,
        busy ? ["Computing… ", stop] : button("Renew", ask, { class: "plain link" }),
      ],
    ];
    draw(card, state, ranges, { hint, pointed, point });
  };
}

function draw(card, state, ranges, { hint, pointed, point }) {
  const { width, height } = card.size;
  const right = width - RIGHT;
  const bottom = height - BOTTOM;
  const kept = (usesCut(state) ? state.outline.levels : []).map(({ alpha }) => ({
    alpha,
    value: alphaValue(alpha),
    shown: alpha === state.outline.alpha,
  }));
  const low = Math.min(ranges[0].end, ...kept.map(({ value }) => value)) / 2;
  const high = Math.max(ranges.at(-1).start, ...kept.map(({ value }) => value)) * 2;
  const most = ranges.at(-1).cluster_count;
  const x = logarithmic(low, high, LEFT, right);
  const yCount = logarithmic(1, most, bottom, TOP);
  const yShare = linear(0, 1, bottom, TOP);
  const yOf = (range) => yShare(Math.max(range.modularity, 0));
  const placeAt = (alpha) => ranges.findLastIndex(({ start }) => start <= alpha);
  const alphaAt = (event) => {
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left - LEFT) / (right - LEFT);
    return low * (high / low) ** Math.min(Math.max(share, 0), 1);
  };
  const keep = (alpha) => {
    if (!usesCut(state)) return;
    const range = ranges[placeAt(alpha)];
    const level = kept.find(({ value }) => ranges[placeAt(value)] === range);
    if (level) state.showLevel(level.alpha);
    else attempt("The level was not kept", () => keepLevel(state, simplestIn(range)));
  };
  const alpha = pointed ?? kept.find(({ shown }) => shown)?.value ?? low;
  const place = placeAt(alpha);
  const range = ranges[place];
  const onkeydown = (event) => {
    const step = {
      ArrowRight: 1,
      ArrowUp: 1,
      ArrowLeft: -1,
      ArrowDown: -1,
      PageUp: 10,
      PageDown: -10,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (step) point(middleOf(ranges[Math.min(Math.max(place + step, 0), ranges.length - 1)]));
    else if (event.key === "Enter" || event.key === " ") keep(alpha);
    else return;
    event.preventDefault();
  };
  const reading = `α ${alphaText(simplestIn(range))}: ${counted(range.cluster_count, "cluster")}, ` +
    `modularity ${range.modularity.toFixed(2)}, the largest of ${counted(range.largest, "vertex")}`;
  const modularity = steps(ranges.map((each) => [x(each.start), yOf(each)]), right);
  card.draw(
    pointed === null ? hint : h("b", null, reading),
    {
      role: "slider",
      tabindex: 0,
      class: usesCut(state) ? "clickable" : null,
      "aria-label": usesCut(state) ? "Alpha. Enter keeps this level." : "Alpha",
      "aria-valuemin": 0,
      "aria-valuemax": ranges.length - 1,
      "aria-valuenow": place,
      "aria-valuetext": reading,
      onkeydown,
      onclick: (event) => keep(alphaAt(event)),
      onpointermove: (event) => point(alphaAt(event)),
      onpointerleave: () => point(null),
      onblur: () => point(null),
    },
    legend(width, kept.length > 0),
    [0, 0.5, 1].map((y) => [rule(yShare(y), LEFT, right), text(y, LEFT - 5, yShare(y), "end")]),
    [1, most].map((clusters) => text(brief(clusters), right + 5, yCount(clusters), "start")),
    marks(low, high, (right - LEFT) / 36).map((value) => text(brief(value), x(value), height - 5)),
    text("α", width - 6, height - 5),
    h("path", { class: "area", d: `${modularity}V${bottom}H${LEFT}Z` }),
    h("path", {
      class: "line second",
      d: steps(ranges.map((each) => [x(each.start), yCount(each.cluster_count)]), right),
    }),
    h("path", { class: "line", d: modularity }),
    kept.map(({ value, shown }) =>
      h("circle", {
        class: shown ? "kept shown" : "kept",
        cx: x(value),
        cy: yOf(ranges[placeAt(value)]),
        r: 4,
      })
    ),
    pointed !== null &&
      h("rect", {
        class: "band",
        x: x(range.start),
        y: TOP,
        width: Math.max(x(Math.min(range.end, high)) - x(range.start), 2),
        height: bottom - TOP,
      }),
  );
}

function legend(width, withKept) {
  return [
    h("path", { class: "line", d: "M0 5h14" }),
    text("modularity", 18, 5, "start"),
    withKept &&
    [
      h("circle", { class: "kept", cx: width / 2 - 12, cy: 5, r: 3.5 }),
      text("kept", width / 2 - 4, 5, "start"),
    ],
    h("path", { class: "line second", d: `M${width - 16} 5h16` }),
    text("clusters", width - 20, 5, "end"),
  ];
}

/** Round alphas for the axis, `room` at most. */
function marks(low, high, room) {
  const first = Math.floor(Math.log10(low));
  const length = Math.floor(Math.log10(high)) - first + 1;
  const multiples = (digits) =>
    Array.from({ length }, (_, i) => digits.map((digit) => Number(`${digit}e${first + i}`)))
      .flat().filter((alpha) => low <= alpha && alpha <= high);
  const fine = multiples([1, 2, 5]);
  const decades = multiples([1]);
  const every = Math.ceil(decades.length / room);
  return fine.length <= room ? fine : decades.filter((_, i) => i % every === 0);
}

const middleOf = ({ start, end }) =>
  !start ? end / 2 : end === Infinity ? 1.5 * start : Math.sqrt(start * end);

/** An alpha of few digits, well inside the range. */
function simplestIn(range) {
  for (let digits = 1; digits <= 12; digits++) {
    const alpha = Number(middleOf(range).toPrecision(digits));
    if (range.start < alpha && alpha < range.end) return String(alpha);
  }
  return range.low;
}
