// The graph's clustering method: what it promises, the hint to try the other, and the dialog that changes it.

import { problemOf } from "../data/api.js";
import { $, h, patch } from "../lib/dom.js";
import { alphaText, amount } from "../lib/format.js";
import { attempt, notify } from "./notice.js";
import { button } from "./parts.js";

const TITLES = { cut: "Cut clustering", modularity: "Modularity method" };

/** The toolbar's button, and the hint above the drawing. */
export function showMethod(state) {
  const { outline, adviceDismissed } = state;
  patch(
    $("#method"),
    outline && button(TITLES[outline.method], () => openDialog(state), {
      title: "Change the method, its resolution or the levels",
      "aria-haspopup": "dialog",
    }),
  );
  const switchMethod = () =>
    attempt("The method was not changed", () => configure(state, { method: "modularity" }));
  patch(
    $("#advice"),
    outline?.advice && !adviceDismissed && [
      h("p", null, outline.advice),
      button("Use the modularity method", switchMethod, { class: "primary" }),
      button("Dismiss", () => state.update({ adviceDismissed: true }), { class: "plain link" }),
    ],
  );
}

/** The panel's section on what holds for the clusters that are shown. */
export function methodPromise({ outline, graph }) {
  const { method, alpha, exact, levels } = outline;
  const { modularity } = levels.find((level) => level.alpha === alpha);
  const claim = method === "modularity"
    ? "The method seeks a high value, but may miss the highest. "
    : exact
    ? "Exact cut clustering. "
    : "Held steady: the exact clusters may differ. ";
  const resolution = method === "modularity" && graph.resolution !== 1 &&
    ` Chosen at resolution ${amount(graph.resolution)}.`;
  return h(
    "p",
    { id: "promise", key: "promise", class: "muted" },
    h("b", null, `Modularity ${modularity.toFixed(2)}. `),
    claim,
    `Proven: any split of a cluster cuts a weight of at least ${
      alphaText(alpha)
    } per vertex of the smaller part.`,
    resolution,
  );
}

async function configure(state, settings) {
  const { method, levels } = state.outline;
  const { resolution, steady } = state.graph;
  const before = { method, resolution, steady, alphas: levels.map((level) => level.alpha) };
  const undo = () => attempt("The change was not undone", () => configure(state, before));
  notify("Clustering the graph…");
  await state.configure(settings);
  notify(
    [`${TITLES[settings.method]}: the clusters are ready. `, button("Undo", undo, { class: "plain" })],
    { seconds: 15 },
  );
}

function openDialog(state) {
  const dialog = $("#settings");
  const form = $("form", dialog);
  const { method, resolution, alphas } = form.elements;
  const alert = $("[role=alert]", form);
  const offerResolution = () => resolution.disabled = method.value !== "modularity";
  method.value = state.outline.method;
  resolution.value = state.graph.resolution;
  alphas.value = state.outline.levels.map((level) => level.alpha).join(" ");
  offerResolution();
  patch(alert);

  // Levels that suited one method or resolution seldom suit another. Those that the user types stay.
  let alphasTyped = false;
  form.oninput = (event) => {
    alphasTyped ||= event.target === alphas;
    if (!alphasTyped) alphas.value = "";
    offerResolution();
  };
  form.elements.cancel.onclick = () => dialog.close();
  form.onsubmit = async (event) => {
    event.preventDefault();
    const given = alphas.value.split(/,\s+|[\s;]+/).filter(Boolean);
    dialog.close();
    try {
      await configure(state, {
        method: method.value,
        resolution: resolution.disabled ? undefined : resolution.valueAsNumber,
        alphas: given.length ? given : undefined,
      });
    } catch (error) {
      notify(null);
      patch(alert, `That did not work: ${problemOf(error).message}`);
      dialog.showModal();
    }
  };
  dialog.showModal();
}
