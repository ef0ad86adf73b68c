// What has lately happened to the clusters of each level.

const KEPT_EVENTS = 5;
const KEPT_SUCCESSORS = 5000;

export class Activity {
  #levels = new Map();
  #successors = new Map();

  /**
   * The level's events, newest first. Each has a `kind`, `version` and `time`, and the `count` of vertices
   * that went `from` one cluster `to` another.
   */
  at(alpha) {
    return this.#levels.get(alpha) ?? [];
  }

  /** The cluster that took most of the members of one that is gone, if that was seen. */
  successorOf(id) {
    return this.#successors.get(id);
  }

  /** Takes an entry of the change feed. `time` is when it happened, or null if that was before we looked. */
  record({ version, changes }, time) {
    for (const level of changes) {
      // All vertices arrive with a new graph or level, which is not worth listing.
      const groups = version === 1 || level.added ? [] : groupedMoves(level);
      for (const { kind, from, to } of groups.toReversed()) {
        if (kind === "merged") this.#successors.set(from, to);
      }
      const latest = groups.slice(0, 3).map((group, place) => ({
        ...group,
        version,
        time,
        key: `${version} ${place}`,
      }));
      if (level.dropped) this.#levels.delete(level.alpha);
      else this.#levels.set(level.alpha, [...latest, ...this.at(level.alpha)].slice(0, KEPT_EVENTS));
    }
    for (const id of this.#successors.keys()) {
      if (this.#successors.size <= KEPT_SUCCESSORS) break;
      this.#successors.delete(id);
    }
  }
}

/** The moves between each pair of clusters, the largest first. */
function groupedMoves({ moves, created, removed }) {
  const groups = new Map();
  const born = new Set(created);
  const gone = new Set(removed);
  for (const [vertex, from, to] of moves) {
    const key = `${from} ${to}`;
    if (!groups.has(key)) {
      const regrouped = gone.has(from) ? "merged" : born.has(to) ? "split" : "moved";
      groups.set(key, { kind: !from ? "arrived" : !to ? "left" : regrouped, from, to, vertex, count: 0 });
    }
    groups.get(key).count += 1;
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}
