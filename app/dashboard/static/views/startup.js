// Says how far a starting server has come.

import { $, h, patch } from "../lib/dom.js";

export function showStartup({ notReady, compiling }) {
  const { done, total } = compiling ?? {};
  const text = compiling
    ? [
      h("b", null, `Compiling the engine: ${done} of ${total} parts. `),
      "This happens on the first start only. Small graphs work already, slowly; large ones wait.",
    ]
    : [h("b", null, "The server is not ready yet: "), notReady];
  patch(
    $("#startup"),
    (compiling || notReady) && [
      h("progress", { value: done, max: total, "aria-label": "The server's start" }),
      h("p", null, text),
    ],
  );
}
