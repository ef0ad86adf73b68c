// Turns the mouse, fingers and keys into `pan`, `zoom`, `fit`, `hover` and `pick`.

const STEP = 60;
const PANS = { ArrowLeft: [STEP, 0], ArrowRight: [-STEP, 0], ArrowUp: [0, STEP], ArrowDown: [0, -STEP] };
const ZOOMS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

export function listen(canvas, { pan, zoom, fit, hover, pick }) {
  const pressed = new Map();
  const pointOf = (event) => ({ x: event.offsetX, y: event.offsetY });
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  let dragging = false;

  canvas.onpointerdown = (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pointOf(event));
    dragging = pressed.size > 1;
  };
  canvas.onpointermove = (event) => {
    const point = pointOf(event);
    const last = pressed.get(event.pointerId);
    if (!last) return hover(point);
    if (!(dragging ||= distance(point, last) > 4)) return;
    const other = [...pressed.values()].find((each) => each !== last);
    if (other) zoom(distance(point, other) / (distance(last, other) || 1), other);
    else pan(point.x - last.x, point.y - last.y);
    pressed.set(event.pointerId, point);
    hover(null);
  };
  canvas.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && !dragging) pick(pointOf(event));
  };
  canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
  canvas.onpointerleave = () => hover(null);

  canvas.addEventListener("wheel", (event) => {
    const pageScrolls = document.documentElement.scrollHeight > innerHeight;
    if (pageScrolls && !event.ctrlKey) return;
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pointOf(event));
  }, { passive: false });

  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in PANS) pan(...PANS[event.key]);
    else if (event.key in ZOOMS) zoom(ZOOMS[event.key]);
    else if (event.key === "0") fit();
    else return;
    event.preventDefault();
  };
}
