// The panel beside the drawing: the selected cluster, vertex or cut, or else the whole level.

import { $, h, patch } from "../lib/dom.js";
import { clusterDetails } from "./cluster_details.js";
import { cutDetails, pairDetails } from "./cut_details.js";
import { levelDetails } from "./level_details.js";
import { vertexDetails } from "./vertex_details.js";

let lastKey = null;

function viewOf(selection) {
  if (selection?.cluster) return clusterDetails;
  if (selection?.vertex) return vertexDetails;
  if (selection?.cut) return cutDetails;
  return selection?.source ? pairDetails : levelDetails;
}

export function showDetails(state) {
  const { outline, shown } = state;
  const panel = $("#details");
  const key = JSON.stringify([state.graph.uid, shown]);
  const hadFocus = panel.contains(document.activeElement);
  patch(panel, outline && h("div", { key }, viewOf(shown)(state)));
  if (key !== lastKey) panel.scrollTop = 0;
  lastKey = key;
  // The button that was pressed is gone, and the keyboard goes on from here.
  if (hadFocus && !panel.contains(document.activeElement)) panel.focus({ preventScroll: true });
}
