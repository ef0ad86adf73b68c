// What to do while the server has no graph.

import { graphPath, hasToken } from "../data/api.js";
import { $, patch } from "../lib/dom.js";

export function showWelcome({ graphs }) {
  const url = new URL(graphPath("friends", "/import"), document.baseURI);
  const header = hasToken() ? '-H "Authorization: Bearer $TOKEN" ' : "";
  $("#welcome").hidden = graphs?.length !== 0;
  patch(
    $("#example"),
    `printf 'ann bob 3\\nbob cat 1\\ncat dan 3\\n' |\n  curl ${header}--data-binary @- ${url}`,
  );
}
