// The scenarios that the server knows: browsing, uploading and running them.
import { getJson, request, scenarioPath } from "./api.js";
import { startCampaign } from "./campaigns.js";
import { h, counted, facts, fill, notice, roving, row, soft, table } from "./shared/dom.js";
import * as widgets from "./widgets.js";

const scenarioLink = ({ id }) => h("a", { class: "tight", href: widgets.address("scenario", { id }) }, id);

/** The file goes as its bytes, since the server is the one that can tell their encoding. */
async function upload(file, onStored, replacing) {
  const outcome = h("div");
  try {
    const [path, method] = replacing ? [scenarioPath(replacing), "PUT"] : ["scenarios", "POST"];
    const saved = await getJson(path, { method, body: file });
    await onStored();
    return notice("pass", `${file.name}: stored as `, scenarioLink(saved), `, ${counted(saved.runs, "run")}.`);
  } catch (error) {
    const taken = error.status === 409 && error.location && decodeURIComponent(error.location.split("/").pop());
    if (!taken) return notice("fail", error.message.replace(/^(scenario(?=:))?/, (own) => file.name + (own ? "" : ": ")));
    const replace = async () => fill(outcome, await upload(file, onStored, taken));
    return fill(outcome, notice("doubt",
      `${file.name}: there is a scenario ${taken} already. `, h("button", { onclick: replace }, "Replace it")));
  }
}

export async function scenariosPage(_, signal) {
  const messages = widgets.messageArea();
  const list = h("div", { class: "wide" });
  const filter = h("input", { id: "filter", type: "search", placeholder: "id, title, source or L2-FS", size: 34, oninput: show });
  const files = h("input", { id: "files", type: "file", multiple: true, accept: ".yaml,.yml,.json" });
  const run = h("button", {
    class: "primary", onclick: widgets.action(messages, () => startCampaign({ select: listed.map(({ id }) => id) })),
  });
  const resetTabStop = roving(list, "a");
  let [all, listed] = [[], []];

  function show() {
    const words = filter.value.toLowerCase().split(/\s+/);
    const text = (one) => [one.id, one.title, one.source, ...one.combinations].join(" ").toLowerCase();
    listed = all.filter((one) => words.every((word) => text(one).includes(word)));
    fill(run, `Run ${counted(listed.length, "listed case")}`).disabled = !listed.length;
    const rows = listed.map((one) => row(
      scenarioLink(one),
      [one.title, soft(one.combinations.join(" "))],
      h("span", { class: "tight" }, one.builtin ? one.source : "uploaded"),
      one.under_test.toUpperCase(),
      one.runs));
    fill(list, table(["Case", "Title and combinations", "Source", "Under test", "Runs"], rows, { id: "scenarios-list" }));
    resetTabStop();
  }

  async function load() {
    const { items } = await getJson("scenarios", { signal });
    all = items.sort((a, b) => a.builtin - b.builtin); // Uploaded ones first.
    show();
  }

  files.addEventListener("change", widgets.action(messages, async () => {
    for (const file of [...files.files]) messages.append(await upload(file, load));
    files.value = ""; // So that the same file, once mended, can be chosen again.
  }));
  await load();
  return [
    widgets.pageHeading("Scenarios"),
    h("section", null,
      h("div", { class: "card inline" },
        widgets.labelled("Filter", filter), run, widgets.labelled("Upload scenario files", files)),
      messages),
    list,
  ];
}

export async function scenarioPage(parameters, signal) {
  const path = scenarioPath(parameters.get("id"));
  const scenario = await getJson(path, { signal });
  const messages = widgets.messageArea();
  const run = widgets.action(messages, () => startCampaign({ select: [scenario.id], name: scenario.id }));
  const remove = widgets.action(messages, async () => {
    if (!confirm(`Delete the scenario ${scenario.id}?`)) return;
    await request(path, { method: "DELETE" });
    location.hash = "#scenarios";
  });
  return [
    widgets.pageHeading(`Scenario ${scenario.id}`,
      h("button", { class: "primary", onclick: run }, "Run"),
      !scenario.builtin && h("button", { onclick: remove }, "Delete")),
    messages,
    h("div", { class: "card" }, facts([
      ["Title", scenario.title],
      ["Source", scenario.source],
      ["Under test", scenario.under_test.toUpperCase()],
      [counted(scenario.runs, "run"), scenario.combinations.join(" ")],
    ])),
    h("pre", { class: "card source" }, scenario.text.trimEnd().split("\n").map((line) => h("span", null, `${line}\n`))),
  ];
}
