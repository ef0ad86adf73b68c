// Places bodies so that their distances resemble those along the springs between them.
// Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent".

const STEP_BUDGET = 4_000_000;

/** Seeded, so that a graph looks the same on every visit. */
export function randomNumbers() {
  let state = 20_041;
  return () => (state = state * 48_271 % 2_147_483_647) / 2_147_483_647;
}

/** Per body, its `[neighbour, length]` pairs. A spring is `[body, body, length]`. */
export function neighboursOf(bodies, springs) {
  const places = new Map(bodies.map((body, place) => [body, place]));
  const lists = bodies.map(() => []);
  for (const [a, b, length] of springs) {
    if (!places.has(a) || !places.has(b)) continue;
    lists[places.get(a)].push([places.get(b), length]);
    lists[places.get(b)].push([places.get(a), length]);
  }
  return lists;
}

export function distancesFrom(source, neighbours) {
  const distances = new Float64Array(neighbours.length).fill(Infinity);
  const queue = [source];
  const waiting = new Uint8Array(neighbours.length);
  distances[source] = 0;
  for (const near of queue) {
    waiting[near] = 0;
    for (const pair of neighbours[near]) {
      const far = pair[0];
      const distance = distances[near] + pair[1];
      if (distance >= distances[far]) continue;
      distances[far] = distance;
      if (!waiting[far]) queue.push(far);
      waiting[far] = 1;
    }
  }
  return distances;
}

/** Moves the bodies that are `movable`. With `afresh`, their present places count for nothing. */
export function embed(bodies, springs, afresh) {
  const random = randomNumbers();
  const neighbours = neighboursOf(bodies, springs);
  const rows = bodies.flatMap((body, i) => body.movable ? [{ i, wanted: distancesFrom(i, neighbours) }] : []);
  const xs = Float64Array.from(bodies, (body) => (afresh ? 0 : body.x) + random());
  const ys = Float64Array.from(bodies, (body) => (afresh ? 0 : body.y) + random());
  const movable = Uint8Array.from(bodies, (body) => body.movable);
  const order = bodies.map((_, i) => i);
  let shortest = Infinity;
  let longest = 0;
  for (const { wanted } of rows) {
    for (const distance of wanted) {
      if (distance > 0 && distance < shortest) shortest = distance;
      if (distance < Infinity && distance > longest) longest = distance;
    }
  }
  const rounds = longest
    ? Math.min(Math.max(Math.floor(STEP_BUDGET / (rows.length * bodies.length)), 6), 40)
    : 0;
  const first = afresh ? longest ** 2 : shortest ** 2;
  const last = 0.05 * shortest ** 2;
  for (let round = 0; round < rounds; round++) {
    const rate = first * (last / first) ** (round / (rounds - 1));
    shuffle(order, random);
    for (const { i, wanted } of shuffle(rows, random)) {
      for (const j of order) {
        if (j === i || wanted[j] === Infinity) continue;
        const dx = xs[i] - xs[j];
        const dy = ys[i] - ys[j];
        const distance = Math.sqrt(dx * dx + dy * dy) || 1;
        const pull = Math.min(rate / (wanted[j] * wanted[j]), 1) * (1 - wanted[j] / distance) / 2;
        xs[i] -= pull * dx;
        ys[i] -= pull * dy;
        xs[j] += movable[j] * pull * dx;
        ys[j] += movable[j] * pull * dy;
      }
    }
  }
  for (const { i } of rows) Object.assign(bodies[i], { x: xs[i], y: ys[i] });
}

function shuffle(items, random) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}
