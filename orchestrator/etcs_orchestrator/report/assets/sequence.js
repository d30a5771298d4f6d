// The message sequence chart, and beside it the driver's display and the frame that is open.
import { h, fill, counted, facts, notice, roving, seconds, soft } from "../../console/static/shared/dom.js";
import { fieldTable, hexDump } from "../../console/static/shared/fields.js";
import { fieldsOf } from "./codec.js";
import { DriverDisplay } from "./dmi.js";
import { CYCLE_MS, kmh, wording } from "./frames.js";

const LANES = ["rbc", "balise", "odometry", "evc", "stm", "lab"];
const MAX_ROWS = 500; // Drawn at one go; the rest of a long stretch stays folded.

function lanesOf(frames) {
  const rank = (node) => LANES.indexOf(node.split("-")[0]);
  const nodes = new Set(frames.flatMap((frame) => [frame.source, frame.target]));
  return [...nodes].sort((a, b) => rank(a) - rank(b) || a.localeCompare(b));
}

/** A deadline stands among the frames, after the last one that was in time. */
function withDeadlines(frames, deadlines) {
  const entries = [...frames];
  for (const deadline of deadlines) {
    entries.splice(entries.findLastIndex(({ t_ms }) => t_ms <= deadline.t_ms) + 1, 0, deadline);
  }
  return entries;
}

function deadlineDetail({ name, t_ms, expected, observed }) {
  return [
    h("h3", null, `Deadline of ${name}`),
    facts([["When", `t = ${seconds(t_ms)}`], ["Expected", expected], ["Observed", observed]]),
  ];
}

function frameDetail(frame, tables, hasTrain, names) {
  const place = `${(frame.front_mm / 1000).toFixed(1)} m, ${kmh(frame.speed_mm_s).toFixed(1)} km/h`;
  const [kind, typed] = Object.entries(frame.data ?? {})[0] ?? [];
  const named = (id) => (names.has(id) ? `${id} (${names.get(id)})` : id);
  const listed = (values) => Object.entries(values ?? {}).map(([name, value]) =>
    [name, wording(name === "symbols" && Array.isArray(value) ? value.map(named) : value)]);
  return [
    h("h3", null, frame.title ?? kind ?? frame.label),
    facts([
      ["Frame", `${frame.seq}, on ${frame.interface} from ${frame.source} to ${frame.target}`],
      ["When", [`t = ${seconds(frame.t_ms)}`, hasTrain && place, frame.state].filter(Boolean).join(" · ")],
      ["Link", frame.link && wording(frame.link)],
    ]),
    frame.fault && notice("doubt", `Link fault made by the lab: ${frame.fault}`),
    frame.error && notice("fail", `Does not decode: ${frame.error}`),
    frame.hex && hexDump(frame.hex),
    frame.user_hex && [soft("User bits of the shaped telegram:"), hexDump(frame.user_hex)],
    frame.layout !== undefined && fieldTable(fieldsOf(frame, tables)),
    typed && h("div", { class: "typed" }, facts(listed(typed))),
  ];
}

export class Sequence {
  /**
   * `citations` maps the number of a frame to what cites it: a list of {name, status, show()}.
   * Each of `deadlines` is {seq, t_ms, name, expected, observed}, with a `seq` that no frame has.
   */
  constructor({ run, frames, thinned }, tables, citations, deadlines) {
    Object.assign(this, { run, tables, citations, deadlines, lanes: lanesOf(frames) });
    const entries = withDeadlines(frames, deadlines);
    this.frames = new Map(entries.map((entry) => [entry.seq, entry]));
    this.names = new Map(Object.entries(tables.symbols));
    this.display = run.under_test === "evc" ? new DriverDisplay(frames, this.names) : null;
    this.rows = new Map();
    this.folds = new Map();
    this.list = h("div", { class: "rows" }, this.outline(entries));
    this.detail = h("aside", { class: "detail card", tabindex: 0, "aria-label": "Open frame" },
      soft("Choose a frame to see its fields and bits."));
    roving(this.list, "button");
    this.chooseFirst();
    const lane = (node) => h("b", { class: node.startsWith(run.under_test) ? "tested" : null }, node);
    const head = h("div", { class: "lanes" }, h("span", null, "Time"), h("div", null, this.lanes.map(lane)));
    this.chart = h("div", { class: "chart", "--lanes": this.lanes.length }, head, this.list);
    this.element = h("section", { id: "sequence" },
      h("h2", null, "Message sequence"),
      h("div", { class: "split" }, this.chart, h("div", { class: "side" }, this.display?.element, this.detail)),
      thinned > 0 && soft(`${thinned} motion and odometry frames that no step cites are only in ${run.trace}.`));
  }

  outline(frames) {
    const setUp = frames.filter((frame) => frame.phase === "setup");
    return [
      setUp.length > 0 && this.fold(setUp, `Set-up from power-on: ${counted(setUp.length, "frame")}`, true),
      this.stretch(frames.filter((frame) => frame.phase !== "setup"), true),
    ];
  }

  /** The rows of some frames, with each series of periodic ones as one fold if `folding`. */
  stretch(frames, folding) {
    const routine = (frame) => folding && frame?.periodic && !this.citations.has(frame.seq);
    const rows = [];
    for (let at = 0; at < frames.length; ) {
      if (rows.length >= MAX_ROWS) {
        return [...rows, this.fold(frames.slice(at), counted(frames.length - at, "more frame"), folding)];
      }
      const from = at;
      while (routine(frames[at])) at++;
      if (at > from) rows.push(this.fold(frames.slice(from, at), counted(at - from, "periodic frame"), false));
      else rows.push(this.deadlines.includes(frames[at]) ? this.deadlineRow(frames[at++]) : this.row(frames[at++]));
    }
    return rows;
  }

  fold(frames, text, folding) {
    const span = `${seconds(frames[0].t_ms)} to ${seconds(frames.at(-1).t_ms)}`;
    const content = h("div", { hidden: true });
    const button = h("button", { class: "fold", tabindex: -1, "aria-expanded": "false" },
      frames.length > 1 ? `${text}, ${span}` : text);
    const setOpen = (open) => {
      if (open && !content.firstChild) fill(content, this.stretch(frames, folding));
      content.hidden = !open;
      button.setAttribute("aria-expanded", open);
    };
    button.addEventListener("click", () => setOpen(content.hidden));
    for (const { seq } of frames) this.folds.set(seq, [...(this.folds.get(seq) ?? []), setOpen]);
    return h("div", null, button, content);
  }

  row(frame) {
    const [from, to] = [frame.source, frame.target].map((node) => this.lanes.indexOf(node));
    const [left, right] = [Math.min(from, to), Math.max(from, to)];
    const cited = this.citations.get(frame.seq) ?? [];
    const failing = frame.error || cited.some(({ status }) => status === "fail");
    const row = h("button", {
      class: `frame ${frame.interface}${cited.length ? " cited" : ""}${failing ? " failing" : ""}`,
      tabindex: -1, "data-seq": frame.seq, title: `${frame.source} to ${frame.target}: ${frame.label}`,
      "--left": left, "--right": right, onclick: () => this.open(frame.seq),
    },
    h("span", { class: "time" }, seconds(frame.t_ms)),
    h("span", { class: "track" },
      h("span", { class: left + right < this.lanes.length ? "words" : "words from-right" },
        h("b", null, [frame.interface, frame.link?.function].filter(Boolean).join(" ")),
        ` ${frame.label.replace(/^JRU /, "")}`, frame.fault && h("mark", null, frame.fault)),
      h("span", { class: `arrow ${from < to ? "east" : "west"} ${frame.fault ?? ""}` })),
    h("span", { class: "cites" }, cited.map(({ name, status }, at) =>
      h("span", { class: status === "fail" ? "" : "held" }, `${name.replace(" ", "\u00a0")}${cited[at + 1] ? ", " : ""}`))));
    this.rows.set(frame.seq, row);
    return row;
  }

  deadlineRow({ seq, t_ms, name, expected }) {
    const row = h("button", {
      class: "frame deadline failing", tabindex: -1, "data-seq": seq, title: expected, onclick: () => this.open(seq),
    },
    h("span", { class: "time" }, seconds(t_ms)),
    h("span", { class: "due" }, h("b", null, "Deadline"), ` for ${expected}`),
    h("span", { class: "cites" }, name.replace(" ", "\u00a0")));
    this.rows.set(seq, row);
    return row;
  }

  choose(seq) {
    const entry = this.frames.get(seq);
    // Opening a fold may add another inside it.
    for (let depth = 0; depth < (this.folds.get(seq)?.length ?? 0); depth++) this.folds.get(seq)[depth](true);
    this.list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.rows.get(seq).setAttribute("aria-current", "true");
    const back = (this.citations.get(seq) ?? []).map(({ name, show }) => h("button", { onclick: show }, `↑ ${name}`));
    const close = h("button", { class: "close", onclick: () => this.detail.classList.remove("open") }, "Close");
    fill(this.detail,
      h("div", { class: "back" }, back, close),
      this.deadlines.includes(entry) ? deadlineDetail(entry) : frameDetail(entry, this.tables, Boolean(this.display), this.names));
    this.display?.show(entry.t_ms, entry);
    this.detail.scrollTop = 0;
  }

  /** Until the reader chooses, the pane shows the failure or its deadline, or else the first cited message. */
  chooseFirst() {
    const cited = [...this.frames.values()].filter(({ seq }) => this.citations.has(seq));
    const failing = cited.filter(({ seq }) => this.citations.get(seq).some(({ status }) => status === "fail"));
    const failed_ms = this.run.failure?.t_ms ?? Infinity;
    const inTime = failing.filter(({ t_ms }) => t_ms <= failed_ms + CYCLE_MS);
    const drawn = cited.filter(({ seq }) => this.rows.has(seq));
    const first = inTime.findLast((entry) => this.deadlines.includes(entry)) ?? inTime.at(-1) ?? failing[0]
      ?? drawn.find(({ hex }) => hex) ?? drawn[0];
    if (first) this.choose(first.seq);
    else this.display?.show(Math.min(failed_ms, [...this.frames.values()].at(-1).t_ms));
  }

  /** Once it is on the page: scrolls the chart, and not the page, to the chosen row. */
  scrollToChosen() {
    const row = this.list.querySelector("[aria-current]");
    if (!row) return;
    const { top, height } = this.chart.getBoundingClientRect();
    const inSight = Math.min(height, Math.max(innerHeight - top, 200));
    this.chart.scrollTop += row.getBoundingClientRect().top - top - 0.65 * inSight;
  }

  /** On a narrow screen the pane covers the page, so it comes up only when asked for. */
  open(seq) {
    this.choose(seq);
    this.detail.classList.add("open");
  }

  /** Opens a frame, and every fold that it lies in. */
  reveal(seq) {
    if (!this.frames.has(seq)) return;
    this.open(seq);
    this.rows.get(seq).focus({ preventScroll: true });
    this.rows.get(seq).scrollIntoView({ block: "center" });
  }
}
