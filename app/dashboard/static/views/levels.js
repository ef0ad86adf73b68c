// A button per kept level.

import { $, h, patch, reveal } from "../lib/dom.js";
import { alphaText, counted } from "../lib/format.js";
import { attempt, notify } from "./notice.js";
import { button } from "./parts.js";

export function showLevels(state) {
  const { levels = [], alpha: shown } = state.outline ?? {};
  const choice = ({ alpha, cluster_count, modularity }) =>
    button(
      [h("b", null, `α ${alphaText(alpha)}`), ` · ${counted(cluster_count, "cluster")}`],
      () => state.showLevel(alpha),
      {
        key: alpha,
        "aria-pressed": String(alpha === shown),
        title: `alpha ${alpha}, modularity ${modularity.toFixed(3)}`,
      },
    );
  const drop = () =>
    attempt("The level was not dropped", async () => {
      await state.dropLevel(shown);
      const undo = () => attempt("The level was not kept", () => keepLevel(state, shown));
      notify([`Dropped the level at alpha ${shown}. `, button("Keep it again", undo, { class: "plain" })], {
        seconds: 10,
      });
    });
  patch(
    $("#levels"),
    levels.map(choice),
    levels.length > 1 &&
      button("Drop", drop, {
        key: "drop",
        "aria-label": "Drop this level",
        title: "Drop this level",
        class: "plain",
      }),
  );
  reveal($("#levels"), $("#levels [aria-pressed=true]"));
}

export async function keepLevel(state, alpha) {
  await state.apply({ op: "add_alpha", alpha });
  state.showLevel(alpha);
  notify(`The level at alpha ${alpha} is now kept.`, { seconds: 4 });
}
