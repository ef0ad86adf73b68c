// Asks for the token whenever the server refuses a request without one.

import { access, setToken } from "../data/api.js";
import { $, patch } from "../lib/dom.js";

/** `locked` is called with true when the question is put, and with false once it is over. */
export function askForToken(locked) {
  const dialog = $("#token");
  const input = $("input", dialog);
  access.addEventListener("refused", ({ detail }) => {
    if (dialog.open) return;
    patch($("[role=alert]", dialog), detail.hadToken && "The server did not accept that token.");
    dialog.showModal();
    locked(true);
  });
  $("form", dialog).onsubmit = (event) => {
    event.preventDefault();
    setToken(input.value.trim());
    input.value = "";
    dialog.close();
  };
  dialog.onclose = () => locked(false);
}
