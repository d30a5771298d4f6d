// Shows what the address asks for: #run=ID[&frame=N], #case=ID, #record, or a section of the overview.
import { h, fill, notice, roving, soft } from "../../console/static/shared/dom.js";
import { unpack } from "./codec.js";
import { runPage, runRecord } from "./run.js";

const [overview, view, filter] = ["overview", "view", "filter"].map((id) => document.getElementById(id));
const blocks = [...document.querySelectorAll("script[data-run]")];
const caseRows = [...document.querySelectorAll("tr[data-case]")];
const resets = [...document.querySelectorAll("[data-roving]")].map((list) => roving(list, "a"));
const overviewTitle = document.title;
let unpacked;
const sharedTables = () => (unpacked ??= unpack(document.getElementById("tables")));
let shown = {}; // The run on the screen.
let turn = 0; // Rises with each address, so that a slow page does not cover a later one.

function display(content, title) {
  shown = {};
  fill(view, content);
  [overview.hidden, view.hidden] = [Boolean(content), !content];
  document.title = title ? `${title} · ${overviewTitle}` : overviewTitle;
  if (!content) return;
  view.querySelector("h1")?.focus();
  scrollTo(0, 0);
}

async function showRun(id, frame, mine) {
  if (shown.id !== id) {
    const at = blocks.findIndex((block) => block.dataset.run === id);
    if (at < 0) return display(notice("doubt", `This report has no run ${id}.`));
    const [block, tables] = await Promise.all([unpack(blocks[at]), sharedTables()]);
    if (mine !== turn) return;
    const { page, reveal, settle } = runPage(block, tables, [blocks[at - 1]?.dataset.run, blocks[at + 1]?.dataset.run]);
    display(page, id);
    settle();
    shown = { id, reveal };
  }
  if (frame) shown.reveal(Number(frame) || frame);
}

async function showRecord(mine) {
  const progress = soft("Unpacking…");
  const copy = (id) => {
    const section = document.getElementById(id)?.cloneNode(true);
    section?.removeAttribute("id");
    return section;
  };
  const head = ["summary", "failures", "baseline", "reservations", "tested"].map(copy);
  display([head, h("h2", { class: "new-page" }, "The steps of every run"), progress, copy("signatures")], "All steps");
  const { symbols } = await sharedTables();
  const runs = await Promise.all(blocks.map(async (block) => (await unpack(block)).run));
  if (mine === turn) fill(progress, runs.map((run) => runRecord(run, symbols))).className = "";
}

async function printRecord() {
  history.pushState(null, "", "#record");
  await route();
  print();
}

function applyFilter() {
  const wanted = filter.value.trim().toLowerCase();
  for (const row of caseRows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  resets.forEach((reset) => reset());
}

function showOverview(address) {
  const cameFrom = shown.id;
  display(null);
  const row = caseRows.find((one) => one.dataset.case === address.get("case"));
  if (row?.hidden) {
    filter.value = "";
    applyFilter();
  }
  const target = row ?? document.getElementById(location.hash.slice(1));
  target?.focus({ preventScroll: true });
  if (row || !cameFrom || !history.state) target?.scrollIntoView({ block: row ? "center" : "start" });
  // Marks this entry of the history, so that going back to it keeps the browser's own scroll position.
  history.replaceState("seen", "");
}

async function route() {
  const address = new URLSearchParams(location.hash.slice(1));
  const mine = ++turn;
  try {
    if (address.has("run")) await showRun(address.get("run"), address.get("frame"), mine);
    else if (address.has("record")) await showRecord(mine);
    else showOverview(address);
  } catch (error) {
    display(notice("error", `This part of the report cannot be shown: ${error.message}`));
    reportError(error);
  }
}

filter.addEventListener("input", applyFilter);
document.getElementById("print").addEventListener("click", printRecord);
addEventListener("hashchange", route);
route();
