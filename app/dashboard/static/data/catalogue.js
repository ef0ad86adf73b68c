// The server's graphs, read again every second. This is also how the page learns that the server is back.

import { paced } from "../lib/pacing.js";
import { call, problemOf } from "./api.js";

const RATE_MILLISECONDS = 5000;
const PATIENCE_MILLISECONDS = 15_000;

export class Catalogue {
  /** Null until the server has answered. */
  graphs = null;
  problem = null;
  /** While the server is not ready: why. */
  notReady = null;
  /** While it compiles its engine: `{done, total}`. */
  compiling = null;
  paused = false;
  #samples = new Map();
  #changed;

  constructor(changed) {
    this.#changed = changed;
    this.refresh = paced(() => this.#poll(), { factor: () => 10, least: 1000, most: 10_000 });
  }

  get starting() {
    return Boolean(this.notReady || this.compiling);
  }

  /** Events per second, of late. */
  rate({ uid }) {
    const samples = this.#samples.get(uid);
    const first = samples[0];
    const last = samples.at(-1);
    return first === last ? 0 : 1000 * (last.events - first.events) / (last.time - first.time);
  }

  async #poll() {
    if (this.paused || document.hidden) return;
    if (this.starting || this.problem || !this.graphs) await this.#readReadiness();
    try {
      const { graphs } = await call("v1/graphs", { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
      this.#sample(graphs);
      this.graphs = graphs;
      this.problem = null;
    } catch (error) {
      this.problem = problemOf(error);
    }
    this.refresh();
    this.#changed();
  }

  async #readReadiness() {
    try {
      const { compiling } = await call("readyz", { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
      this.compiling = compiling ?? null;
      this.notReady = null;
    } catch (error) {
      this.compiling = null;
      this.notReady = problemOf(error).code === "not_ready" ? error.message : null;
    }
  }

  #sample(graphs) {
    const time = performance.now();
    this.#samples = new Map(graphs.map(({ uid, stats: { events } }) => {
      const earlier = this.#samples.get(uid) ?? [];
      const recent = earlier.filter((each) =>
        each === earlier.at(-1) || time - each.time < RATE_MILLISECONDS
      );
      return [uid, [...recent.filter((each) => each.events <= events), { time, events }]];
    }));
  }
}
