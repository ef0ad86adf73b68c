// Finds a vertex by a part of its name, in the whole graph.

import { call } from "../data/api.js";
import { $, h, patch } from "../lib/dom.js";
import { amount, count } from "../lib/format.js";
import { paced } from "../lib/pacing.js";
import { attempt } from "./notice.js";
import { nameText } from "./parts.js";

export function offerSearch(currentState) {
  const input = $("#search input");
  const list = $("#matches");
  let found = null;
  let active = 0;
  let entered = false;

  function show(matches) {
    found = matches;
    const { vertices = [], count: total = 0 } = found ?? {};
    const more = total - vertices.length;
    const option = ({ vertex, degree }, place) =>
      h(
        "li",
        {
          id: `match-${place}`,
          role: "option",
          "aria-selected": String(place === active),
          onclick: () => choose(vertex),
        },
        nameText(vertex),
        h("span", { class: "muted" }, `degree ${amount(degree)}`),
      );
    const remark = !total ? "No vertex has that in its name" : more && `and ${count(more)} more`;
    patch(
      list,
      vertices.map(option),
      Boolean(remark) && h("li", { role: "option", "aria-disabled": "true", class: "muted" }, remark),
    );
    list.hidden = !found;
    input.setAttribute("aria-expanded", Boolean(found));
    input.setAttribute("aria-activedescendant", total ? `match-${active}` : "");
  }

  function choose(vertex) {
    currentState()?.select({ vertex });
    input.value = "";
    show(null);
  }

  const search = paced(() =>
    attempt("The search failed", async () => {
      const text = input.value;
      const state = currentState();
      if (!text || !state) return;
      const matches = await call(state.path("/search"), { query: { text, limit: 8 } });
      if (text !== input.value || document.activeElement !== input) return;
      active = 0;
      if (entered && matches.count) choose(matches.vertices[0].vertex);
      else show({ ...matches, text });
    }), { factor: () => 1, least: 80, most: 1000 });

  input.oninput = input.onfocus = () => {
    entered = false;
    if (input.value) search();
    else show(null);
  };
  input.onblur = () => show(null);
  list.onmousedown = (event) => event.preventDefault(); // which would take the focus, and so close the list
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const options = found?.vertices ?? [];
    if (event.key === "Enter" && !event.isComposing) {
      if (found?.text !== input.value) entered = true;
      else if (options.length) choose(options[active].vertex);
    } else if (step && options.length) {
      event.preventDefault();
      active = (active + step + options.length) % options.length;
      show(found);
    }
  };
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input")) return;
    event.preventDefault();
    input.focus();
  });
}
