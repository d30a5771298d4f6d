// The page of one run, and the record of the steps of all runs.
import { h, badge, facts, knownMark, notice, offences, runBadge, seconds, soft, stageName, table, whereabouts } from "../../console/static/shared/dom.js";
import { studyFrames } from "./frames.js";
import { journeyChart } from "./journey.js";
import { Sequence } from "./sequence.js";

export const runAddress = (id) => `#run=${encodeURIComponent(id)}`;
const deadlineKey = (name) => `deadline of ${name}`;

/** A paragraph for each clause. A symbol that stands without its name gets it as a tooltip. */
function clauses(text, symbols) {
  const named = (part, index) => (index % 2 && symbols[part] ? h("abbr", { title: symbols[part] }, part) : part);
  return text.split("; ").filter(Boolean).map((clause) => h("p", null, clause.split(/\b([A-Z]{2}\d\d)\b(?! \()/).map(named)));
}

/** Conditions and steps in the order in which they were judged, then breaches. The steps never reached are one entry. */
function judgements(run) {
  const conditions = (part) => run.conditions.filter((one) => one.part === part).map((one) => ({ ...one, name: part }));
  const steps = run.steps.map((step) => ({ ...step, name: `step ${step.number}` }));
  const reached = steps.findLastIndex((step) => step.status !== "not-run" || step.observed || step.waiver) + 1;
  if (steps.length - reached > 1) {
    const rest = steps.splice(reached);
    steps.push({ ...rest[0], name: `steps ${rest[0].number}–${rest.at(-1).number}` });
  }
  const breaches = run.breaches.map(({ rule, clause, message, t_ms, evidence }) => (
    { name: `rule ${rule}`, status: "fail", expected: clause, observed: `${message}; at t = ${seconds(t_ms)}`, evidence }));
  return [...conditions("start"), ...steps, ...conditions("end"), ...conditions("control"), ...breaches];
}

function delayNote({ name, measured_ms, limit_ms }) {
  return h("p", { class: "delay" },
    h("meter", { max: limit_ms, value: measured_ms, "aria-hidden": "true" }),
    ` ${name}: ${measured_ms} ms measured, limit ${limit_ms} ms`);
}

function judgementRow(judged, cite, symbols) {
  const whole = judged.status === "waived";
  return h("tr", { class: `judged-${judged.status}`, tabindex: -1 },
    h("th", { scope: "row" }, judged.name),
    h("td", null, badge(judged.status), judged.waiver && !whole && soft("partly waived")),
    h("td", null, clauses(judged.expected, symbols),
      judged.note && h("p", { class: "soft note" }, `Note: ${judged.note}`),
      judged.waiver && h("p", { class: "waiver" }, `Waived${whole ? "" : " in part"}: ${judged.waiver}`)),
    h("td", null, clauses(judged.observed, symbols), judged.delays?.map(delayNote)),
    h("td", null, judged.evidence.map((seq) => [cite(seq), " "]),
      Number.isInteger(judged.deadline_ms) && soft(cite(deadlineKey(judged.name), `due by ${seconds(judged.deadline_ms)}`)),
      judged.window_ms && soft(`watched ${judged.window_ms.map(seconds).join(" to ")}`)));
}

const stepTable = (rows) => table(["Part", "Status", "Expected", "Observed", "Evidence"], rows, { class: "steps" });

function failureNotices(run, cite) {
  const told = offences(run).map((offence, index, all) => notice(offence.rule ? "fail" : run.verdict,
    knownMark(offence),
    h("b", null, index === 0 && all.length > 1 && "Earliest offence. ", `${stageName(offence)}: `), offence.message,
    soft(whereabouts(offence), offence.evidence?.map((seq) => [" ", cite(seq)])),
    offence.sequel && soft(offence.sequel)));
  return [told, run.unlike_baseline.map((news) => notice("doubt", `New since the baseline: ${news}`))];
}

/** Links to the other runs of the case, as the matrix has them. */
function siblings(run) {
  const line = [...document.querySelectorAll("tr[data-case]")].find((one) => one.dataset.case === run.case);
  return [...line.querySelectorAll("a.mark")].map((mark) => {
    const id = new URLSearchParams(mark.hash.slice(1)).get("run");
    const attributes = { class: `chip ${mark.classList[1]}`, href: runAddress(id), "aria-current": id === run.id && "page" };
    return [h("a", attributes, id.slice(run.case.length + 1, -1)), " "];
  });
}

function runHeader(run, [previous, next], cite) {
  const step = (id, text) => id && h("a", { class: "button", href: runAddress(id) }, text);
  return h("section", null,
    h("div", { class: "heading" },
      h("h1", { tabindex: -1 }, runBadge(run), " ", run.id), step(previous, "← Previous"), step(next, "Next →")),
    h("p", { class: "title" }, run.title),
    failureNotices(run, cite),
    [...document.querySelectorAll("#summary .caution")].map((caution) => notice("doubt", caution.textContent)));
}

function runFacts(run) {
  return h("section", { class: "card" }, facts([
    ["Run", `${run.under_test.toUpperCase()} under test, ${run.simulated_s} s simulated${run.source && `, source ${run.source}`}`],
    ["Scenario", run.origin && [`${run.origin}, SHA-256 `, h("code", null, run.scenario_sha256)]],
    ["Requirements", run.requirements.join("; ")],
    ["Runs of this case", siblings(run)],
  ]));
}

/**
 * Returns the page, `reveal(seq)`, which opens a frame, and `settle()`, to be called once the page is shown.
 * `neighbours` are the ids of the runs around it.
 */
export function runPage(block, tables, neighbours) {
  const { run, frames, problems } = block;
  const histories = studyFrames(frames, tables);
  const bySeq = new Map(frames.map((frame) => [frame.seq, frame]));
  const citations = new Map();
  const reveal = (seq) => sequence?.reveal(seq);
  const cite = (seq, deadline) => {
    const frame = bySeq.get(seq);
    if (!(frame || (deadline && frames.length))) return deadline ?? `#${seq}`;
    const link = { href: `${runAddress(run.id)}&frame=${encodeURIComponent(seq)}`, onclick: () => reveal(seq) };
    return h("a", frame ? { ...link, class: "evidence", title: frame.label } : link, deadline ?? `${frame.interface} #${seq}`);
  };
  const [steps, deadlines] = [[], []];
  const rows = judgements(run).map((judged) => {
    const row = judgementRow(judged, cite, tables.symbols);
    const show = () => {
      row.scrollIntoView({ block: "center" });
      row.focus();
    };
    const instants = [judged.t_ms, judged.window_ms?.[0], ...judged.evidence.map((seq) => bySeq.get(seq)?.t_ms)]
      .filter(Number.isFinite);
    if (judged.number !== undefined && judged.status !== "not-run" && (instants.length || judged.deadline_ms)) {
      steps.push({ number: judged.number, status: judged.status, t_ms: judged.deadline_ms ?? Math.max(...instants), show });
    }
    const missed = Number.isInteger(judged.deadline_ms) ? [deadlineKey(judged.name)] : [];
    deadlines.push(...missed.map((seq) => ({ ...judged, seq, t_ms: judged.deadline_ms })));
    for (const seq of [...judged.evidence, ...missed]) {
      const others = (citations.get(seq) ?? []).filter(({ name }) => name !== judged.name);
      citations.set(seq, [...others, { name: judged.name, status: judged.status, show }]);
    }
    return row;
  });
  const sequence = frames.length ? new Sequence(block, tables, citations, deadlines) : null;
  const passed = run.verdict === "pass";
  const page = [
    runHeader(run, neighbours, cite),
    problems.map((problem) => notice("doubt", problem)),
    !passed && sequence?.element, // Where it went wrong comes first.
    runFacts(run),
    sequence && journeyChart({ ...block, histories, steps }, reveal),
    h("section", { id: "steps" }, h("h2", null, "Steps and conditions", run.breaches.length > 0 && ", and rules broken"), stepTable(rows)),
    passed && sequence?.element,
  ];
  return { page, reveal, settle: () => sequence?.scrollToChosen() };
}

/** A run without its charts, for the record of all steps. */
export function runRecord(run, symbols) {
  const cite = (seq, deadline) => deadline ?? `#${seq}`;
  return h("section", { class: "record" },
    h("h2", null, runBadge(run), " ", h("a", { href: runAddress(run.id) }, run.id), " ", run.title),
    failureNotices(run, cite),
    stepTable(judgements(run).map((judged) => judgementRow(judged, cite, symbols))));
}
