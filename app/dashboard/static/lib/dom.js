// Describes elements, and brings the page in line with a description.
// A string only ever becomes a text node or an attribute's value, so no name is read as markup.

const SVG = "http://www.w3.org/2000/svg";
const described = new WeakMap();

export const $ = (selector, within = document) => within.querySelector(selector);

/** `key` says which element is meant, `on…` is a handler, `--…` a CSS variable, the rest are attributes. */
export function h(tag, properties, ...children) {
  return { tag, properties: properties ?? {}, children };
}

/** Elements are reused, so focus, scrolling and a click in progress survive live updates. */
export function patch(parent, ...children) {
  const focused = document.activeElement;
  patchChildren(parent, children);
  if (focused?.isConnected && document.activeElement !== focused) focused.focus({ preventScroll: true });
}

const revealed = new WeakMap();

/** Scrolls a list to its current item, each time that this is another one. The page stays where it is. */
export function reveal(list, item) {
  if (!item || revealed.get(list) === item) return;
  revealed.set(list, item);
  const outer = list.getBoundingClientRect();
  const inner = item.getBoundingClientRect();
  list.scrollLeft += Math.min(inner.left - outer.left, Math.max(inner.right - outer.right, 0));
  list.scrollTop += Math.min(inner.top - outer.top, Math.max(inner.bottom - outer.bottom, 0));
}

function patchChildren(parent, children) {
  const old = new Map([...parent.childNodes].map((node) => [described.get(node)?.key, node]));
  const present = children.flat(Infinity).filter((child) => child || child === 0);
  const nodes = present.map((child, place) => {
    const key = `${child.tag} ${child.properties?.key ?? `at ${place}`}`;
    const node = old.get(key) ?? create(child.tag, parent);
    old.delete(key);
    if (child.tag) {
      setProperties(node, described.get(node)?.properties ?? {}, child.properties);
      patchChildren(node, child.children);
    } else if (node.data !== String(child)) node.data = child;
    described.set(node, { key, properties: child.properties });
    return node;
  });
  const wanted = new Set(nodes);
  for (const node of [...parent.childNodes]) if (!wanted.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function create(tag, parent) {
  if (!tag) return document.createTextNode("");
  const drawn = tag === "svg" || parent.namespaceURI === SVG;
  return drawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

function setProperties(element, before, after) {
  for (const name of Object.keys({ ...before, ...after })) {
    const value = after[name] ?? null;
    if (name === "key" || value === (before[name] ?? null)) continue;
    if (name.startsWith("on")) element[name] = value;
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
}
