// The change feed as server-sent events. `EventSource` cannot send a token, and gives up for good on a 503.
// So the stream is read here, and opened again by whoever has just heard from the server.

import { call, problemOf, request } from "./api.js";

const RECENT_VERSIONS = 300;
// A stream that lags behind the graph and stays silent for so long is taken for dead.
const STALLED_MILLISECONDS = 5000;

export class ChangeFeed {
  #path;
  #listener;
  #stream = null;
  /** The last version that has been passed on. */
  #version = null;
  #laggingSince = null;

  /**
   * `path(route)` is the address of one of the graph's routes. The listener is called with
   * `entry(entry, isNew)` for each version, `gap(version)` if those up to this one are lost, and
   * `caughtUp()` after each run of them.
   */
  constructor(path, listener) {
    this.#path = path;
    this.#listener = listener;
  }

  /** Takes the graph's latest description. Opens the stream if it is closed or has stalled. */
  follow(graph) {
    const now = performance.now();
    this.#laggingSince = graph.version > (this.#version ?? -1) ? this.#laggingSince ?? now : null;
    if (now - (this.#laggingSince ?? now) > STALLED_MILLISECONDS) this.close();
    if (!this.#stream) this.#listen(graph);
  }

  /** Browsers allow few connections to a server, so a hidden tab gives its own up. */
  close() {
    this.#stream?.abort();
    this.#stream = null;
    this.#laggingSince = null;
  }

  async #listen({ uid, version: known }) {
    const stream = new AbortController();
    this.#stream = stream;
    const { signal } = stream;
    try {
      this.#version ??= await this.#recentVersion(known, signal);
      const headers = { Accept: "text/event-stream", "Last-Event-ID": `${uid}:${this.#version}` };
      for await (const events of eventsOf(await request(this.#path("/changes"), { headers, signal }))) {
        if (signal.aborted) return;
        this.#laggingSince = null;
        for (const event of events) this.#pass(event, known);
        if (events.length) this.#listener.caughtUp();
      }
    } catch (error) {
      if (problemOf(error).code === "changes_gone") this.#version = known;
    } finally {
      if (this.#stream === stream) this.#stream = null;
    }
  }

  /** Where to begin, so that there is a past to show at once. */
  async #recentVersion(known, signal) {
    const oldest = await call(this.#path("/changes"), { query: { limit: 1 }, signal });
    return Math.max(oldest.since, known - RECENT_VERSIONS);
  }

  #pass({ event, data }, known) {
    const entry = JSON.parse(data);
    this.#version = entry.version;
    if (event === "reset") this.#listener.gap(entry.version);
    else this.#listener.entry(entry, entry.version > known);
  }
}

/** Yields the events that have data, in lists as they arrive, until the connection ends. */
async function* eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (true) {
    const { done, value } = await reader.read().catch(() => ({ done: true }));
    if (done) return;
    const blocks = (unfinished + value).split("\n\n");
    unfinished = blocks.pop();
    yield blocks.map(fieldsOf).filter((event) => event.data);
  }
}

function fieldsOf(block) {
  const fields = {};
  for (const line of block.split("\n")) {
    const colon = line.indexOf(": ");
    if (colon > 0) fields[line.slice(0, colon)] = line.slice(colon + 2);
  }
  return fields;
}
