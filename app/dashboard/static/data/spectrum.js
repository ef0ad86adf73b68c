// A graph's spectrum. It is costly, so only that of a small graph is read unasked, and only while it is quick.

import { paced } from "../lib/pacing.js";
import { problemOf } from "./api.js";

const SMALL = 15_000; // vertices and edges
const UNASKED_MILLISECONDS = 2000;
// For so long, a spectrum that is renewed unasked does not count as out of date.
const GRACE_MILLISECONDS = 8000;

export class SpectrumReading {
  reply = null;
  problem = null;
  /** Whether it is renewed unasked. */
  automatic = false;
  #fetch;
  #changed;
  /** While a request is under way: its controller. */
  #request = null;
  #asked = false;
  #paused = false;
  /** Whether a request has been cancelled, or has taken too long. The user must then ask for the next. */
  #givenUp = false;
  #replyTime = 0;
  #refresh = paced(() => this.#read(), { factor: () => 20, least: 3000, most: 120_000 });

  /** `fetch(signal)` requests the spectrum. */
  constructor(fetch, changed) {
    this.#fetch = fetch;
    this.#changed = changed;
  }

  get busy() {
    return this.#request !== null;
  }

  /** Takes the graph's latest description. */
  follow({ version, vertices, edges }) {
    const refused = this.problem && this.problem.code !== "unreachable";
    this.#paused = false;
    this.automatic = vertices + edges <= SMALL && !refused && !this.#givenUp;
    if (this.automatic && !this.busy && version > (this.reply?.version ?? -1)) this.#refresh();
  }

  /** Whether the reader should be told that it is of an earlier version. */
  isStale(version) {
    const soonRenewed = this.automatic && performance.now() - this.#replyTime < GRACE_MILLISECONDS;
    return this.reply.version < version && !soonRenewed;
  }

  ask() {
    if (this.busy) return;
    this.#asked = true;
    this.#refresh(true);
  }

  /** Abandons a request that the user has not asked for, and starts none until the next `follow`. */
  pause() {
    this.#paused = true;
    if (!this.#asked) this.#request?.abort();
  }

  /** Abandons the request, which makes the server stop its work. */
  cancel() {
    this.#givenUp = true;
    this.#asked = false;
    this.automatic = false;
    this.#request?.abort();
  }

  async #read() {
    if (!this.#asked && (!this.automatic || this.#paused)) return;
    this.#request = new AbortController();
    const { signal } = this.#request;
    const timer = this.#asked ? null : setTimeout(() => this.cancel(), UNASKED_MILLISECONDS);
    const start = performance.now();
    this.#changed();
    try {
      this.reply = await this.#fetch(signal);
      this.problem = null;
      this.#replyTime = performance.now();
      this.#givenUp = this.#replyTime - start > UNASKED_MILLISECONDS;
    } catch (error) {
      const problem = problemOf(error);
      this.problem = signal.aborted ? null : problem;
    }
    clearTimeout(timer);
    this.#request = null;
    this.#asked = false;
    this.#changed();
  }
}
