// The state of each node of the bench.
import { getJson } from "./api.js";
import { h, badge, row, table } from "./shared/dom.js";
import { keepFresh, pageHeading } from "./widgets.js";

const TONES = { ready: "pass", idle: "not-run", down: "fail", incompatible: "error" };

function nodeTable({ nodes }) {
  const rows = nodes.map((node) => row(
    node.kind, badge(TONES[node.state], node.state), `${node.name} ${node.version}`,
    node.address ?? "started by the lab", node.max_runs || "", node.detail));
  return table(["Node", "State", "Product", "Address", "Runs at once", "Detail"], rows, { id: "nodes-list" });
}

export function nodesPage(_, signal) {
  const list = h("div", { class: "wide" });
  keepFresh(list, signal, () => getJson("nodes", { signal }), nodeTable);
  return [pageHeading("Nodes"), list];
}
