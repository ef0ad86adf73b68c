// Ties the parts together. The address's fragment names the graph that is shown.

import { cactusChart } from "./charts/cactus.js";
import { icicleChart } from "./charts/icicle.js";
import { minCutChart } from "./charts/min_cut.js";
import { spectrumChart } from "./charts/spectrum.js";
import { Catalogue } from "./data/catalogue.js";
import { GraphState } from "./data/graph_state.js";
import { Drawing } from "./drawing/drawing.js";
import { $, patch } from "./lib/dom.js";
import { oncePerFrame } from "./lib/pacing.js";
import { showCaption } from "./views/caption.js";
import { showDetails } from "./views/details.js";
import { offerEdgeForm } from "./views/edge_form.js";
import { showGraphs, showStatus } from "./views/graph_list.js";
import { showLevels } from "./views/levels.js";
import { showMethod } from "./views/method.js";
import { offerSearch } from "./views/search.js";
import { showStartup } from "./views/startup.js";
import { askForToken } from "./views/token.js";
import { acceptFiles } from "./views/upload.js";
import { showWelcome } from "./views/welcome.js";

let state = null;

const render = oncePerFrame(show);
const catalogue = new Catalogue(choose);
const drawing = new Drawing();
const charts = [spectrumChart, icicleChart, minCutChart, cactusChart].map((chart) => chart(render));

/** Follows the graph that the address names, or else keeps the present one, or takes the demo or the first. */
function choose() {
  const graphs = catalogue.graphs ?? [];
  const named = (wanted) => graphs.find(({ name }) => name === wanted);
  const graph = named(location.hash.slice(1)) ?? named(state?.graph.name) ?? named("demo") ?? graphs[0];
  if (graph?.uid !== state?.graph.uid) {
    state?.end();
    state = graph ? new GraphState(graph, render, () => catalogue.refresh()) : null;
  }
  if (catalogue.problem) state?.pause();
  else state?.follow(graph, catalogue.starting);
  render();
}

function show() {
  const name = state?.graph.name;
  document.title = name ? `${name} · livecut` : "livecut";
  showStatus(catalogue);
  showStartup(catalogue);
  showGraphs(catalogue, name);
  showWelcome(catalogue);
  $("#graph").hidden = !state;
  if (!state) return;
  patch($("#name"), name);
  for (const view of [showMethod, showLevels, showCaption, showDetails, ...charts]) view(state);
  drawing.show(state);
}

offerSearch(() => state);
offerEdgeForm(() => state);
acceptFiles((name) => {
  location.hash = name;
  catalogue.refresh(true);
});
askForToken((locked) => {
  catalogue.paused = locked;
  catalogue.refresh(true);
  render();
});
addEventListener("hashchange", choose);
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.target.closest("input, dialog")) state?.closeClusters();
});
document.onvisibilitychange = () => document.hidden ? state?.pause() : catalogue.refresh(true);
$("#graph-filter").oninput = render;
catalogue.refresh();
