// Whether an outline shall include the minimum cuts and their cactus, and the latest that did.

import { Series } from "./series.js";

// In vertices and edges. Up to here, even finding all minimum cuts from scratch is quick.
const SMALL = 150_000;
const CACTUS_NODES = 400;
export const FEW_CUTS = 5;
export const MANY_CUTS = 50;

/** Names a cut by its edges, so that it is found again when its rank has changed. */
export function cutKey({ cut_edges }) {
  return JSON.stringify(cut_edges.map(([u, v]) => JSON.stringify([u, v].sort())).sort());
}

export class CutReading {
  /** The latest outline that had the cuts. */
  outline = null;
  /** Whether the user is waiting for them. */
  asked = false;
  /** How many of the ranked cuts to list. */
  count = FEW_CUTS;
  /** The value of the largest component's minimum cut. */
  series = new Series();

  /** The outline's parameters. `shown` is the latest outline, and `key` names the selected cut. */
  query(graph, shown, key) {
    if (!this.asked && !this.#areCheap(graph, shown)) return {};
    const rank = this.outline?.cuts.findIndex((cut) => cutKey(cut) === key) ?? -1;
    return {
      include: ["min_cut", "cactus"],
      cactus_nodes: CACTUS_NODES,
      cuts: this.count,
      cut_rank: rank < 0 ? null : rank,
    };
  }

  take(outline) {
    if (!outline.min_cut) return;
    this.outline = outline;
    this.asked = false;
    this.series.add(outline.version, outline.min_cut.value);
  }

  /** Whether the server has them at hand, or need only bring them up to date. */
  #areCheap({ vertices, edges, min_cut: keeps, version }, shown) {
    if (vertices + edges <= SMALL || keeps === "largest") return true;
    // Of a graph in pieces, the server keeps the largest piece's cuts once it has been asked for them.
    if (keeps) return shown?.components === 1 || this.outline !== null;
    return this.outline !== null && this.outline === shown && shown.version >= version;
  }
}
