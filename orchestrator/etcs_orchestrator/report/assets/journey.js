// The chart of a run: speed, balises, and a band for each state, over distance or over time.
import { h, svg, fill } from "../../console/static/shared/dom.js";
import { kmh } from "./frames.js";

const [WIDTH, LEFT, RIGHT, TOP, PLOT, BAND] = [1400, 76, 1376, 24, 150, 22];
const CYCLE_MS = 100;
const LIMITS = ["Permitted", "Intervention", "Release"];
const LETTER = 7.2; // About the width of one, for fitting labels.

function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(Number((n * step).toFixed(3)));
  return values;
}

function bounds(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [0, 0]);
}

/** Places anything that has a time and a position along the horizontal axis. */
class Axis {
  constructor(points, byTime) {
    this.points = points;
    this.byTime = byTime;
    const [low, high] = bounds(points.map((point) => this.value(point)));
    const margin = byTime ? 0 : 0.02 * (high - low);
    [this.low, this.high] = [low - margin, Math.max(high + margin, low + 1)];
  }
  value(point) { return (this.byTime ? point.t_ms : point.front_mm) / 1000; }
  at(value) { return LEFT + ((value - this.low) / (this.high - this.low)) * (RIGHT - LEFT); }
  x(point) { return this.at(this.value(point)); }
  /** What the train covered between two instants, which is more than their distance if it turned. */
  span(from, to) {
    const between = this.points.filter((point) => point.t_ms > from.t_ms && point.t_ms < to.t_ms);
    const xs = [from, to, ...between].map((point) => this.x(point));
    return [xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))];
  }
}

const label = (x, y, text, anchor = "middle", tone = null) =>
  svg("text", { x, y, "text-anchor": anchor, class: tone }, text);

/** A speed that the DMI showed, as steps. It breaks off where none was shown, or one too high to draw. */
function limitPath(axis, history, end, y, highest) {
  return history.map(({ frame, value }, index) => {
    if (!(value <= highest)) return "";
    const [x1, x2] = axis.span(frame, history[index + 1]?.frame ?? end);
    const joined = history[index - 1]?.value <= highest;
    return `${joined ? "L" : "M"}${axis.x(frame).toFixed(1)} ${y(value).toFixed(1)}H${x1.toFixed(1)}H${x2.toFixed(1)}`
      + `H${axis.x(history[index + 1]?.frame ?? end).toFixed(1)}`;
  }).join("");
}

function speedPlot(axis, histories, end) {
  const [slowest, fastest] = bounds(axis.points.map((point) => kmh(point.speed_mm_s)));
  // A limit far above the train's speed would flatten its curve, and is left out.
  const highest = Math.max(50, 3 * fastest);
  const shown = LIMITS.map((name) => histories.get(name) ?? []);
  const [, top] = bounds(shown.flat().map(({ value }) => value).filter((value) => value <= highest));
  const [low, high] = [1.15 * slowest, 1.15 * Math.max(10, fastest, top)];
  const y = (speed) => TOP + PLOT * (1 - (speed - low) / (high - low));
  const limits = shown.map((history, index) =>
    svg("path", { class: `limit ${LIMITS[index].toLowerCase()}`, d: limitPath(axis, history, end, y, highest) }));
  const curve = axis.points.map((point) => `${axis.x(point).toFixed(1)},${y(kmh(point.speed_mm_s)).toFixed(1)}`);
  return [
    ticks(low, high, 5).map((speed) => [
      svg("line", { class: "grid", x1: LEFT, x2: RIGHT, y1: y(speed), y2: y(speed) }),
      label(LEFT - 8, y(speed) + 4, speed, "end"),
    ]),
    label(LEFT - 8, TOP - 8, "km/h", "end"),
    limits,
    svg("polyline", { class: "speed", points: curve.join(" ") }),
  ];
}

function stateBand(axis, name, history, end, y, open) {
  const shades = [...new Set(history.map(({ value }) => value))];
  const pieces = history.map(({ frame, value }, index) => {
    const [from, to] = axis.span(frame, history[index + 1]?.frame ?? end);
    const width = Math.max(name === "Brake" ? 10 : 3, to - from);
    const shade = name === "Brake" ? value : name === "Status" ? `status-${value}` : `shade${shades.indexOf(value) % 4}`;
    return value && svg("g", { class: "piece", onclick: () => open(frame.seq) },
      svg("title", null, `${name} ${value} from ${frame.t_ms / 1000} s, ${(frame.front_mm / 1000).toFixed(1)} m`),
      svg("rect", { class: shade, x: from, y, width, height: BAND - 3, rx: 2 }),
      width > LETTER * value.length + 4 && label(from + width / 2, y + 14, value, "middle", "ink"));
  });
  return pieces.filter(Boolean);
}

/** A balise stands where the front end was when it was read. Its group is named where there is room. */
function baliseBand(axis, balises, y, open) {
  // A frame's position is that of the last whole cycle.
  const place = ({ t_ms, front_mm, speed_mm_s }) =>
    axis.x({ t_ms, front_mm: front_mm + (speed_mm_s * (t_ms % CYCLE_MS || CYCLE_MS)) / 1000 });
  const group = (frame) => frame?.title?.match(/^BG \S+/)?.[0] ?? "";
  const xs = balises.map(place);
  return balises.map((frame, index) => {
    const [x, name] = [xs[index], group(frame)];
    const stop = x + 12 + LETTER * name.length;
    const named = name !== group(balises[index + 1]) && stop < WIDTH && !xs.some((other) => other > x && other < stop);
    return svg("g", { class: "piece", onclick: () => open(frame.seq) },
      svg("title", null, frame.label),
      svg("path", { class: "balise", d: `M${x} ${y + 4}l6 11h-12z` }),
      named && label(x + 9, y + 14, name, "start"));
  });
}

function draw({ run, frames, histories, points, start }, byTime, open) {
  const axis = new Axis(points, byTime);
  const end = points.at(-1);
  const balises = frames.filter((frame) => frame.interface === "BTM" && frame.source === "balise");
  const hasTrain = run.under_test === "evc";
  let y = hasTrain ? TOP + PLOT + 6 : TOP;
  const band = (name, content) => {
    const parts = [label(LEFT - 8, y + 14, name, "end"), content(y)];
    y += BAND;
    return parts;
  };
  const names = ["Level", "Mode", "Status", "Brake", ...[...histories.keys()].filter((name) => name.startsWith("stm-"))];
  const bands = [
    hasTrain && band("Balises", (top) => baliseBand(axis, balises, top, open)),
    names.filter((name) => histories.has(name) && (name !== "Status" || histories.get(name).length > 1))
      .map((name) => band(name, (top) => stateBand(axis, name, histories.get(name), end, top, open))),
  ];
  const [from, to] = axis.span(points[0], start);
  const stopped = axis.x(end);
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${y + 22}`, role: "img", "aria-label": "Chart of the run" },
    svg("rect", { class: "setup", x: from, y: TOP - 20, width: to - from, height: y - TOP + 20 }),
    to - from > 50 && label(from + 6, TOP - 6, "set-up", "start"),
    ticks(axis.low, axis.high, 12).map((value) => [
      svg("line", { class: "grid", x1: axis.at(value), x2: axis.at(value), y1: TOP, y2: y + 2 }),
      label(axis.at(value), y + 16, `${value} ${byTime ? "s" : "m"}`),
    ]),
    hasTrain && speedPlot(axis, histories, end),
    bands,
    run.failure && [
      svg("line", { class: "stopped", x1: stopped, x2: stopped, y1: TOP - 18, y2: y }),
      label(stopped - 6, TOP - 6, run.verdict, "end", "stopped"),
    ]);
}

/** `open` is called with the number of a frame that is clicked. */
export function journeyChart({ run, frames, motion, set_up, histories }, open) {
  const points = motion.map(([t_ms, front_mm, speed_mm_s]) => ({ t_ms, front_mm, speed_mm_s }));
  points.push({ ...points.at(-1), t_ms: Math.max(points.at(-1).t_ms, 1000 * run.simulated_s) });
  const start = { t_ms: set_up[0], front_mm: set_up[1] };
  const movedAfter = ({ t_ms, front_mm }) =>
    points.some((point) => point.t_ms > t_ms && Math.abs(point.front_mm - front_mm) >= 1000);
  const heading = h("h2");
  const canvas = h("div", { class: "journey card" });
  const toggle = h("button", { class: "button", hidden: !movedAfter(points[0]), onclick: () => show(!byTime) });
  let byTime;
  function show(time) {
    byTime = time;
    fill(heading, `${run.under_test === "evc" ? "Speed" : "State"} over ${time ? "time" : "distance"}`);
    fill(toggle, time ? "Show over distance" : "Show over time");
    fill(canvas, draw({ run, frames, histories, points, start }, time, open));
  }
  show(!movedAfter(start)); // At standstill, distance would put the whole test on one spot.
  const key = (kind, text) => h("span", null, h("i", { class: `key ${kind}` }), ` ${text}`);
  const legend = h("span", { class: "legend" },
    key("speed", "true speed"), key("permitted", "permitted speed"),
    key("intervention", "intervention speed"), key("release", "release speed"),
    key("service", "service brake"), key("emergency", "emergency brake"));
  return h("section", { id: "journey" },
    h("div", { class: "heading" }, heading, run.under_test === "evc" && legend, toggle), canvas);
}
