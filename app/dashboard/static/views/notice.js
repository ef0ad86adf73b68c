// One message at a time, at the foot of the page.

import { problemOf } from "../data/api.js";
import { $, h, patch } from "../lib/dom.js";

let timer;

const dismiss = () => notify(null);

/** Shows a message, or with null none. Without `seconds` it stays until it is dismissed or replaced. */
export function notify(content, { seconds, failure } = {}) {
  clearTimeout(timer);
  if (content === null) return patch($("#notice"));
  if (seconds) timer = setTimeout(dismiss, 1000 * seconds);
  const close = h("button", { type: "button", class: "plain", onclick: dismiss }, "Dismiss");
  patch($("#notice"), h("div", { class: failure ? "failure" : null }, h("p", null, content), close));
}

/** Runs what the user asked for, and tells why if it fails. */
export async function attempt(failure, action) {
  try {
    await action();
  } catch (error) {
    notify(`${failure}: ${problemOf(error).message}`, { failure: true });
  }
}
