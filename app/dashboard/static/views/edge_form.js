// The form on two vertices. It adds or removes their edge and says what that did, or finds the cut between them.

import { $ } from "../lib/dom.js";
import { amount, counted } from "../lib/format.js";
import { attempt, notify } from "./notice.js";

/** A field cannot hold a line break, so a proposed name is kept beside the text that stands for it. */
const proposed = new Map();

export function offerEdgeForm(currentState) {
  const form = $("#edge");
  $("#skip").onclick = () => form.elements.u.focus();
  form.onsubmit = (event) => {
    event.preventDefault();
    const state = currentState();
    const op = event.submitter.value;
    const done = op === "add_edge" ? "added" : "removed";
    const [u, v] = ["u", "v"].map((end) => nameIn(form.elements[end]));
    const weight = form.elements.weight.value;
    if (u === v) return notify("Give two different vertices.", { failure: true, seconds: 6 });
    if (op === "find_cut") return state.select({ source: u, target: v });
    attempt(`The edge was not ${done}`, async () => {
      const reply = await state.apply({ op, u, v, weight: weight.trim() || undefined });
      if (reply.warning) notify(`Edge ${done}. Warning: ${reply.warning}`, { failure: true });
      else if (reply.late) notify("The edge is older than the window, and was dropped.", { failure: true });
      else notify(`Edge ${done}. ${effectOf(reply, state.outline?.alpha)}`, { seconds: 6 });
    });
  };
}

function nameIn(field) {
  const { name, text } = proposed.get(field) ?? {};
  return field.value === text ? name : field.value;
}

function effectOf({ changes, min_cut }, alpha) {
  const moved = changes.find((level) => level.alpha === alpha)?.moved;
  const clusters = moved
    ? `${counted(moved, "vertex")} changed cluster.`
    : "The clusters of this level stay as they are.";
  return typeof min_cut === "number" ? `${clusters} The minimum cut weighs ${amount(min_cut)}.` : clusters;
}

/** Fills the form's first end, and the second if there is one. */
export function proposeEdge(u, v) {
  const fields = $("#edge").elements;
  for (const [field, name] of [[fields.u, u], [fields.v, v ?? ""]]) {
    field.value = name;
    proposed.set(field, { name, text: field.value });
  }
  (v === undefined ? fields.v : fields.weight).focus();
}
