// Points `{x, y}` and discs `{x, y, r}`.

export const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

export function centreOf(points) {
  return { x: sum(points, ({ x }) => x) / points.length, y: sum(points, ({ y }) => y) / points.length };
}

export function recentre(points) {
  const centre = centreOf(points);
  for (const point of points) {
    point.x -= centre.x;
    point.y -= centre.y;
  }
}

export function rotate(points, angle) {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (const point of points) {
    const { x, y } = point;
    point.x = cos * x - sin * y;
    point.y = sin * x + cos * y;
  }
}

/** Centres the points, and turns their longest extent to the horizontal. */
export function layFlat(points) {
  recentre(points);
  rotate(
    points,
    -Math.atan2(2 * sum(points, ({ x, y }) => x * y), sum(points, ({ x, y }) => x * x - y * y)) / 2,
  );
}

export function boundsOf(discs) {
  const least = (value) => discs.reduce((found, disc) => Math.min(found, value(disc)), Infinity);
  const left = least(({ x, r }) => x - r);
  const right = -least(({ x, r }) => -x - r);
  const top = least(({ y, r }) => y - r);
  const bottom = -least(({ y, r }) => -y - r);
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** A disc in the middle of the discs, as wide as their bounds. */
export function discAround(discs) {
  const { x, y, width, height } = boundsOf(discs);
  return { x, y, r: Math.max(width, height) / 2 };
}

/** Pushes overlapping discs apart, the lighter ones further. Returns whether any overlapped. */
export function pushApart(discs, gap, massOf) {
  const sorted = discs.toSorted((a, b) => a.x - a.r - (b.x - b.r));
  let overlapped = false;
  sorted.forEach((a, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].x - sorted[j].r < a.x + a.r + gap; j++) {
      const b = sorted[j];
      const dx = b.x - a.x || Math.cos(j) / 100;
      const dy = b.y - a.y || Math.sin(j) / 100;
      const distance = Math.sqrt(dx * dx + dy * dy);
      const overlap = a.r + b.r + gap - distance;
      if (overlap < 1) continue;
      const push = overlap / distance;
      const share = massOf(b) / (massOf(a) + massOf(b));
      a.x -= dx * push * share;
      a.y -= dy * push * share;
      b.x += dx * push * (1 - share);
      b.y += dy * push * (1 - share);
      overlapped = true;
    }
  });
  return overlapped;
}

/** The convex hull's corners, clockwise on a screen. */
export function hullOf(points) {
  const half = (sorted) => {
    const chain = [];
    for (const point of sorted) {
      while (chain.length > 1 && turn(chain.at(-2), chain.at(-1), point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  return points.length < 2 ? points : [...half(sorted), ...half(sorted.toReversed())];
}

const turn = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
