// One graph as the page knows it, and what the user has chosen to see of it.
// The change feed says when to read the outline again, so all that is drawn is of one version.

import { paced } from "../lib/pacing.js";
import { Activity } from "./activity.js";
import { call, graphPath, problemOf } from "./api.js";
import { cutKey, CutReading } from "./cuts.js";
import { ChangeFeed } from "./feed.js";
import { Series } from "./series.js";
import { SpectrumReading } from "./spectrum.js";

const CLUSTERS = 300;
const MEMBERS = 1000;
export const MOST_OPEN = 4;
const CHOSEN_LEVELS = 3;

/**
 * Writes wait while an outline is made. So the larger the graph, the longer the page rests after each: at a
 * million vertices 200 times as long as the reply took, which delays fewer than one write in a hundred.
 */
const restFactor = ({ vertices, edges }) => Math.min(Math.max((vertices + edges) / 20_000, 4), 200);

export class GraphState {
  outline = null;
  problem = null;
  /** `{cluster: id}`, `{vertex: name}`, `{cut: key}`, `{source, target}` or null. */
  selection = null;
  /** The selection that `outline` describes. */
  shown = null;
  /** The first vertex of a cut, while the user chooses. The next vertex that is selected is the other. */
  cutSource = null;
  opened = [];
  listsAllClusters = false;
  adviceDismissed = false;
  /** The latest `{version, text}` that a write has warned of. */
  warning = null;
  activity = new Activity();
  /** The minimum cut's value as the feed gives it. */
  feedCut = new Series();
  cuts = new CutReading();

  #alpha = null;
  #feed;
  #reading = new AbortController();
  #ended = false;
  #changed;
  #replaced;
  #refresh = paced(() => this.#read(), { factor: () => restFactor(this.graph), least: 150, most: 10_000 });

  /** `changed` is called when there is something new to show, and `replaced` when the graph is gone. */
  constructor(graph, changed, replaced) {
    this.graph = graph;
    this.#changed = changed;
    this.#replaced = replaced;
    this.spectrum = new SpectrumReading((signal) => call(this.path("/spectrum"), { signal }), changed);
    this.#feed = new ChangeFeed((route) => this.path(route), {
      entry: (entry, isNew) => this.#record(entry, isNew),
      gap: (version) => this.feedCut.add(version, null),
      caughtUp: () => this.#refresh(),
    });
  }

  /** The address of one of the graph's routes. A later graph of the same name refuses it. */
  path(route = "") {
    return `${graphPath(this.graph.name, route)}?if_uid=${encodeURIComponent(this.graph.uid)}`;
  }

  /** The cut to mark in the drawing: the selected one, or else the most balanced. Null if there is none. */
  get markedCut() {
    const { outline, shown } = this;
    if (shown?.source) return outline.pair_cut;
    if (shown?.cut) return outline.cuts.find((cut) => cutKey(cut) === shown.cut) ?? null;
    return outline.min_cut;
  }

  /** Takes the graph's latest description, which shows that the server is there. */
  follow(graph, serverIsStarting) {
    this.graph = graph;
    const interrupted = this.problem || this.#reading.signal.aborted;
    if (interrupted || graph.version > (this.outline?.version ?? -1)) this.#refresh();
    this.#feed.follow(graph);
    if (!serverIsStarting) this.spectrum.follow(graph);
  }

  /** Gives up the feed and the work that nobody asked for, until the next `follow`. */
  pause() {
    if (!this.cuts.asked) this.#reading.abort();
    this.#feed.close();
    this.spectrum.pause();
  }

  /** Abandons every request for good. */
  end() {
    this.#ended = true;
    this.#reading.abort();
    this.#feed.close();
    this.spectrum.cancel();
  }

  /** With null, shows the level of highest modularity. */
  showLevel(alpha) {
    this.#alpha = alpha;
    this.opened = [];
    this.select(this.selection?.cluster ? null : this.selection);
  }

  select(selection) {
    const completesPair = this.cutSource && selection?.vertex && selection.vertex !== this.cutSource;
    this.selection = completesPair ? { source: this.cutSource, target: selection.vertex } : selection;
    this.cutSource = null;
    this.#readNow();
  }

  openCluster(id, alpha = this.#alpha) {
    const others = alpha === this.#alpha ? this.opened.filter((each) => each !== id) : [];
    this.opened = [...others, id].slice(-MOST_OPEN);
    this.#alpha = alpha;
    // The user may be opening a bubble to find the cut's other vertex.
    const { cutSource } = this;
    this.select(cutSource ? this.selection : { cluster: id });
    this.cutSource = cutSource;
  }

  closeClusters() {
    this.opened = [];
    this.select(null);
  }

  /** Sets fields that need no new outline. */
  update(fields) {
    Object.assign(this, fields);
    this.#changed();
  }

  /** Sets fields of `cuts`, and reads the cuts again. */
  updateCuts(fields) {
    Object.assign(this.cuts, fields);
    this.#readNow();
  }

  async write(method, route, json) {
    const reply = await call(this.path(route), { method, json });
    this.#refresh(true);
    return reply;
  }

  apply(event) {
    return this.write("POST", "/events", { events: [event] });
  }

  async dropLevel(alpha) {
    const others = this.outline.levels.filter((level) => level.alpha !== alpha);
    this.showLevel(others.sort((a, b) => b.modularity - a.modularity)[0].alpha);
    await this.apply({ op: "remove_alpha", alpha });
  }

  /** Lets the server replace the levels by those that suit the graph and its method. */
  async chooseLevels() {
    await this.write("PUT", "/alphas", { auto: CHOSEN_LEVELS });
    this.showLevel(null);
  }

  /** Changes the graph's settings. Without `alphas`, the server then chooses the levels. */
  async configure(settings) {
    // The modularity method refuses to hold clusters steady.
    const steady = settings.method === "modularity" && this.graph.steady ? 0 : undefined;
    await this.write("PATCH", "", { steady, ...settings });
    if (settings.alphas) this.showLevel(null);
    else if (this.outline.edge_count) await this.chooseLevels();
  }

  /** For the user's own actions. An outline that is under way would show what is no longer wanted. */
  #readNow() {
    this.#reading.abort();
    this.#refresh(true);
    this.#changed();
  }

  #query() {
    const version = Math.max(this.graph.version, this.feedCut.version);
    const { cut, ...selection } = this.selection ?? {};
    // Some slack, so that a graph near the bound does not flicker between vertices and bubbles.
    const unfolded = this.outline?.clusters.every(({ size, members }) => members.length === size);
    return {
      alpha: this.#alpha,
      limit: CLUSTERS,
      members: unfolded && this.outline.clusters.length ? 1.25 * MEMBERS : MEMBERS,
      open: this.opened,
      ...selection,
      ...this.cuts.query({ ...this.graph, version }, this.outline, cut),
    };
  }

  async #read() {
    if (this.#ended) return;
    const query = this.#query();
    const { selection } = this;
    this.#reading = new AbortController();
    const { signal } = this.#reading;
    try {
      const outline = await call(this.path("/outline"), { query, signal });
      if (signal.aborted) return;
      // The best level may change with any write, so the first one shown is held.
      if (query.alpha === this.#alpha && outline.edge_count) this.#alpha = outline.alpha;
      this.outline = outline;
      this.shown = selection;
      this.problem = null;
      this.cuts.take(outline);
      // Only now is it known whether the cuts of a large graph are cheap to read.
      if (!query.include && this.#query().include) this.#refresh(true);
    } catch (error) {
      const problem = problemOf(error);
      if (signal.aborted) return;
      this.#fail(problem, query);
    }
    this.#changed();
  }

  #fail(problem, query) {
    if (problem.code === "unknown_alpha") {
      if (query.alpha === this.#alpha) this.showLevel(null);
      return;
    }
    this.problem = problem;
    this.cuts.asked = false;
    if (["graph_replaced", "unknown_graph"].includes(problem.code)) this.#replaced();
  }

  #record(entry, isNew) {
    this.feedCut.add(entry.version, entry.min_cut ?? null);
    this.activity.record(entry, isNew ? performance.now() : null);
    if (entry.warning) this.warning = { version: entry.version, text: entry.warning };
    const moved = entry.changes.find((level) => this.#alpha && level.previous_alpha === this.#alpha);
    if (moved && isNew) this.#alpha = moved.alpha;
  }
}
