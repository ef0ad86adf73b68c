// A dropped or chosen file becomes a new graph.

import { call, graphPath } from "../data/api.js";
import { $ } from "../lib/dom.js";
import { count, counted } from "../lib/format.js";
import { attempt, notify } from "./notice.js";

export function acceptFiles(created) {
  const input = $("#file");
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  const uploadAll = async (files) => {
    for (const file of files) {
      await attempt(`${file.name} was not read`, async () => created(await upload(file)));
    }
  };
  for (const button of document.querySelectorAll("[data-choose-file]")) button.onclick = () => input.click();
  input.onchange = () => {
    uploadAll([...input.files]);
    input.value = "";
  };
  document.ondragover = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    uploadAll([...event.dataTransfer.files]);
  };
}

async function upload(file) {
  notify(`Reading ${file.name} and choosing its levels…`);
  const { graphs } = await call("v1/graphs");
  const name = freeName(file.name, new Set(graphs.map((graph) => graph.name)));
  // Should someone take the name meanwhile, `if_version` keeps the file out of their graph.
  const query = { filename: file.name, method: $("#file-method").value, if_version: 0 };
  const headers = { "Content-Type": "application/octet-stream" };
  const { vertices, edges, report } = await call(graphPath(name, "/import"), {
    method: "POST",
    query,
    headers,
    body: file,
  });
  const lost = Object.entries(report.skipped).filter(([reason]) =>
    ["loop", "zero", "negative"].includes(reason)
  );
  const remarks = [
    ...lost.map(([reason, rows]) => `Rows skipped as ${reason}: ${count(rows)}`),
    ...report.notes.map((note) => `Note: ${note}`),
  ];
  const summary = `Made ${name} from ${file.name}: ${counted(vertices, "vertex")}, ${counted(edges, "edge")}`;
  notify([summary, ...remarks].join(". "), { seconds: remarks.length ? 0 : 5 });
  return name;
}

function freeName(filename, taken) {
  const plain = filename.replace(/(\.[^.]*)?(\.(gz|bz2|xz|zip))?$/i, "").normalize("NFKD").replace(
    /\p{M}/gu,
    "",
  );
  const stem = plain.replace(/[^\w.-]+/g, "-").replace(/^[_.-]+|-+$/g, "").slice(0, 100) || "graph";
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
  return name;
}
