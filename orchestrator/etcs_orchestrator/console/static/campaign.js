// One campaign: its progress as it runs, and its result.
import { campaignPath, download, follow, getJson, request, unfinished } from "./api.js";
import { h, badge, counted, facts, fill, notice, offences, row, runBadge, soft, table } from "./shared/dom.js";
import * as widgets from "./widgets.js";

const PASSES_WHILE_LIVE = 50; // Drawing thousands of rows at each event would stall the page.
const NO_RECORDER = "recorder: false";

/** The digest of each scenario with a shipped id and another text. */
function modifiedScenarios({ scenarios, runs }) {
  const texts = [
    ...Object.entries(scenarios),
    ...runs.map((run) => [run.case, { origin: run.origin, sha256: run.scenario_sha256 }]),
  ];
  return new Map(texts.filter(([, { origin }]) => origin === "modified").map(([id, { sha256 }]) => [id, sha256]));
}

function setting(value) {
  if (Array.isArray(value)) return value.join(" ");
  if (value === null || typeof value !== "object") return String(value);
  return Object.entries(value).map(([key, each]) => `${key} ${setting(each)}`).join(", ");
}

function summary(campaign) {
  const { runs, planned } = campaign;
  const counts = widgets.countVerdicts(runs);
  const modified = [...modifiedScenarios(campaign)];
  const [tone, word] = widgets.standing({ ...campaign, counts, modified });
  const steps = runs.flatMap((run) => run.steps);
  const unseen = runs.flatMap((run) => run.conditions).filter(({ status }) => status === "not-observable");
  const unrecorded = steps.filter((step) => step.waiver?.includes(NO_RECORDER)).length;
  const known = runs.filter((run) => run.known).length;
  const caution = (text) => h("p", { class: "caution" }, text);
  const tile = (count, label, kind) => h("span", { class: `tile ${count ? kind : ""}` }, h("b", null, count), label);
  const tested = campaign.nodes.filter((node) => node.under_test).map((node) => `${node.name} ${node.version}`);
  return [
    h("div", { class: `verdict ${tone}` },
      h("h2", null, word),
      h("p", null, `${runs.length} of ${counted(planned, "run")} ended. ${campaign.detail}`),
      modified.map(([id, digest]) => caution(
        `Scenario ${id} is modified: its text differs from the shipped case of that id (SHA-256 ${digest}).`)),
      unrecorded > 0 && caution(`${counted(unrecorded, "JRU step")} waived, because the device profile says ${NO_RECORDER}.`),
      campaign.traces_pruned ? caution(
        `The traces of this campaign were pruned on ${campaign.traces_pruned.slice(0, 10)}; its results are complete.`) : null,
      unfinished(campaign.state) && h("progress", { max: planned, value: runs.length, "aria-label": "Runs ended" })),
    h("div", { class: "tiles" },
      tile(counts.pass, "passed", "pass"),
      tile(counts.fail, "failed", "fail"),
      known > 0 && tile(known, "of them known", "known"),
      tile(counts.inconclusive, "inconclusive", "inconclusive"),
      tile(counts.error, "lab errors", "error"),
      tile(steps.filter((step) => step.status === "waived").length, "steps waived", "waived"),
      tile(steps.filter((step) => step.status !== "waived" && step.waiver).length, "steps partly waived", "waived"),
      tile(unseen.length, "conditions not observable", "waived"),
      tile(campaign.left_out.length, "combinations left out", "waived")),
    h("div", { class: "card" }, facts([
      ["Operator", campaign.operator],
      ["Serial number", campaign.serial_number],
      ["Under test", [...new Set(tested)].join(", ")],
      ["Device profile", campaign.profile
        ? h("details", null, h("summary", null, campaign.device || "unnamed"), setting(campaign.profile))
        : campaign.device],
      ["Standards", campaign.standards && setting(campaign.standards)],
      ["Bench", campaign.bench && setting(campaign.bench)],
      ["Started", campaign.started && widgets.localTime(campaign.started)],
      ["Seed", campaign.seed],
    ])),
  ];
}

/** Each cause once, with its runs: those that fail a run first, and then by their number. */
function causeList({ id, runs }) {
  const groups = new Map();
  for (const run of widgets.VERDICTS.flatMap((verdict) => runs.filter((one) => one.verdict === verdict))) {
    for (const offence of offences(run)) {
      const cause = offence.cause || offence.message;
      if (!groups.has(cause)) groups.set(cause, { cause, verdict: run.verdict, known: true, ids: new Set() });
      groups.get(cause).known &&= offence.known;
      groups.get(cause).ids.add(run.id);
    }
  }
  const rank = ({ verdict }) => widgets.VERDICTS.indexOf(verdict);
  const link = (run) => [h("a", { class: "tight", href: widgets.reportAddress(id, run) }, run), " "];
  const rows = [...groups.values()].sort((a, b) => rank(a) - rank(b) || b.ids.size - a.ids.size).map((group) => row(
    runBadge(group), [h("b", null, group.cause), soft(counted(group.ids.size, "run"))], [...group.ids].map(link)));
  return rows.length > 0 && h("section", null, table(["Verdict", "Cause", "Runs"], rows, { id: "causes" }));
}

function runList({ id, runs, state, left_out }) {
  const live = unfinished(state);
  const having = (verdict) => runs.filter((run) => run.verdict === verdict);
  const passes = live ? having("pass").slice(-PASSES_WHILE_LIVE).reverse() : having("pass");
  const rows = [...widgets.VERDICTS.slice(0, -1).flatMap(having), ...passes].map((run) => row(
    runBadge(run),
    h("a", { class: "tight", href: widgets.reportAddress(id, run.id) }, run.id),
    [run.origin === "modified" && [badge("doubt", "modified"), " "], run.title],
    widgets.failureText(run)));
  rows.push(...left_out.map((run) => row(badge("left-out"), run.id, "", run.reason)));
  return [
    rows.length > 0 && table(["Verdict", "Run", "Title", "What happened"], rows, { id: "runs" }),
    passes.length < having("pass").length && soft("Earlier passes are listed when the campaign ends."),
  ];
}

export async function campaignPage(parameters, signal) {
  const id = parameters.get("id");
  const path = campaignPath(id);
  let campaign = await getJson(path, { signal });
  const messages = widgets.messageArea();
  const [head, link, list] = [h("section"), h("div", { role: "status" }), h("div", { class: "wide" })];
  const button = (text, work) => h("button", { onclick: widgets.action(messages, work) }, text);
  const save = (text, route, name) => button(text, () => download(`${path}${route}`, `${id}-${name}`));
  const cancel = button("Cancel campaign", () => request(`${path}/cancel`, { method: "POST" }));
  const remove = button("Delete", async () => {
    if (!confirm(`Delete ${widgets.campaignName(campaign)} with its results and traces?`)) return;
    await request(path, { method: "DELETE" });
    location.hash = "#campaigns";
  });
  const report = h("a", { class: "button primary", href: widgets.reportAddress(id) }, "Open report");

  function show() {
    const live = unfinished(campaign.state);
    if (!live && document.activeElement === cancel) report.focus();
    [cancel.hidden, remove.hidden] = [!live, live];
    fill(head, summary(campaign));
    widgets.refill(list, causeList(campaign), runList(campaign));
  }

  async function watch() {
    const runs = new Map(campaign.runs.map((run) => [run.id, run]));
    await follow(id, signal, (news) => {
      fill(link, news.lost && notice("doubt", "The connection is lost; trying again."));
      if (!news.runs.length && !news.progress) return;
      for (const run of news.runs) runs.set(run.id, run);
      // The end is shown from the stored result, which alone has what was left out.
      const progress = news.progress && unfinished(news.progress.state) ? news.progress : {};
      campaign = { ...campaign, ...progress, runs: [...runs.values()] };
      show();
    });
    campaign = await getJson(path, { signal });
    show();
  }

  show();
  if (unfinished(campaign.state)) watch().catch((error) => fill(messages, notice("fail", error.message)));
  return [
    widgets.pageHeading(`Campaign ${widgets.campaignName(campaign)}`,
      cancel, report,
      save("Save report", "/report.html", "report.html"),
      save("Save JUnit", "/junit.xml", "junit.xml"),
      save("Save JSON", "", "result.json"),
      h("a", { class: "button", href: widgets.address("compare", { b: id }) }, "Compare"),
      remove),
    messages, link, head, list,
  ];
}
