// Which part of the scene is in view. It keeps all of it in view until the user moves it.

const MARGIN = 22;
const CLOSEST_FIT = 2.6;

export class Camera {
  width = 1;
  height = 1;
  following = true;
  #now = null;
  #goal = null;

  get scale() {
    return this.#now.scale;
  }

  get ready() {
    return this.#now !== null;
  }

  toScreen({ x, y }) {
    const now = this.#now;
    return { x: (x - now.x) * now.scale + this.width / 2, y: (y - now.y) * now.scale + this.height / 2 };
  }

  /** With `lazily`, it stays put while the box is in view and fills most of it. */
  frame({ x, y, width, height }, lazily) {
    const room = { x: Math.max(this.width - 2 * MARGIN, 1), y: Math.max(this.height - 2 * MARGIN, 1) };
    const scale = Math.min(room.x / width, room.y / height, CLOSEST_FIT);
    const goal = this.#goal;
    const inView = () =>
      (2 * Math.abs(x - goal.x) + width) * goal.scale <= this.width - MARGIN &&
      (2 * Math.abs(y - goal.y) + height) * goal.scale <= this.height - MARGIN;
    if (lazily && goal && goal.scale > 0.8 * scale && inView()) return;
    this.#goal = { x, y, scale };
    this.#now ??= { ...this.#goal };
  }

  /** Comes closer to a disc, unless it is in view already at `scale` or more. */
  visit(disc, scale) {
    const goal = this.#goal;
    const wanted = Math.min(scale, 0.42 * Math.min(this.width, this.height) / disc.r);
    const inView = (Math.abs(disc.x - goal.x) + disc.r) * goal.scale <= this.width / 2 &&
      (Math.abs(disc.y - goal.y) + disc.r) * goal.scale <= this.height / 2;
    if (inView && goal.scale >= 0.55 * wanted) return;
    this.following = false;
    this.#goal = { x: disc.x, y: disc.y, scale: wanted };
  }

  pan(dx, dy) {
    const { x, y, scale } = this.#now;
    this.#jump({ x: x - dx / scale, y: y - dy / scale, scale });
  }

  /** The point of the screen `around` stays where it is. */
  zoom(factor, around = { x: this.width / 2, y: this.height / 2 }) {
    const now = this.#now;
    const scale = Math.min(Math.max(now.scale * factor, 0.02), 12);
    const shift = 1 / now.scale - 1 / scale;
    this.#jump({
      x: now.x + (around.x - this.width / 2) * shift,
      y: now.y + (around.y - this.height / 2) * shift,
      scale,
    });
  }

  /** Moves the view a `share` of its remaining way. Returns whether some is left. */
  advance(share) {
    const now = this.#now;
    const goal = this.#goal;
    const left = Math.hypot(goal.x - now.x, goal.y - now.y) * now.scale +
      Math.abs(goal.scale / now.scale - 1) * this.width;
    for (const key in now) now[key] += share * (goal[key] - now[key]);
    return left > 0.2;
  }

  #jump(view) {
    this.following = false;
    this.#now = view;
    this.#goal = { ...view };
  }
}
