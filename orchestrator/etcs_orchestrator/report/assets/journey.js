// The chart of a run: speed, balises, steps, and a band for each state, over distance or over time.
import { h, svg, fill } from "../../console/static/shared/dom.js";
import { Axis, LEFT, RIGHT, WIDTH, bounds, ticks, zoomControls } from "./axis.js";
import { CYCLE_MS, kmh } from "./frames.js";

const [TOP, PLOT, BAND] = [24, 170, 22];
const LIMITS = ["Permitted", "Intervention", "Release"];
const LETTER = 7.2; // About the width of one, for fitting labels.
const CROWDED = 9; // Steps that are closer than this share a mark.
const WORST_FIRST = ["fail", "pass", "waived"];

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
    svg("g", { "clip-path": "url(#plot)" }, limits, svg("polyline", { class: "speed", points: curve.join(" ") })),
  ];
}

function stateBand(axis, name, history, end, y, open) {
  const shades = [...new Set(history.map(({ value }) => value))];
  const pieces = history.map(({ frame, value }, index) => {
    const [first, last] = axis.span(frame, history[index + 1]?.frame ?? end);
    if (last < LEFT || first > RIGHT) return null;
    const [from, to] = [Math.max(first, LEFT), Math.min(last, RIGHT)];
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
    if (!axis.shows(x)) return null;
    const stop = x + 12 + LETTER * name.length;
    const named = name !== group(balises[index + 1]) && stop < WIDTH && !xs.some((other) => other > x && other < stop);
    return svg("g", { class: "piece", onclick: () => open(frame.seq) },
      svg("title", null, frame.label),
      svg("path", { class: "balise", d: `M${x} ${y + 4}l6 11h-12z` }),
      named && label(x + 9, y + 14, name, "start"));
  });
}

/** A step stands where it was decided. Those that crowd share a mark, which leads to the first that failed. */
function stepBand(axis, steps, y) {
  const marks = [];
  const placed = steps.map((step) => ({ ...step, x: axis.x(axis.when(step.t_ms)) }));
  for (const step of placed.filter(({ x }) => axis.shows(x)).sort((a, b) => a.x - b.x)) {
    if (marks.length && step.x - marks.at(-1)[0].x < CROWDED) marks.at(-1).push(step);
    else marks.push([step]);
  }
  return marks.map((mark, index) => {
    const { x } = mark[0];
    mark.sort((a, b) => a.number - b.number);
    const worst = WORST_FIRST.map((status) => mark.find((step) => step.status === status)).find(Boolean);
    const room = (marks[index + 1]?.[0].x ?? WIDTH) - x - 12;
    const names = [mark.length > 1 && `${mark[0].number}–${mark.at(-1).number}`, `${worst.number}`];
    const name = names.find((text) => text && LETTER * text.length < room);
    const told = ({ number, status, t_ms }) =>
      `Step ${number}: ${status} at ${(axis.when(t_ms).front_mm / 1000).toFixed(0)} m, ${t_ms / 1000} s`;
    return svg("g", { class: `piece step step-${worst.status}`, onclick: worst.show },
      svg("title", null, mark.map(told).join("\n")),
      svg("circle", { cx: x, cy: y + 10, r: worst.status === "fail" ? 6 : 4 }),
      name && label(x + 7, y + 14, name, "start"));
  });
}

function draw({ run, frames, histories, start, steps }, axis, open) {
  const { points } = axis;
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
    band("Steps", (top) => stepBand(axis, steps, top)),
  ];
  const [from, to] = axis.span(points[0], start).map((x) => Math.min(Math.max(x, LEFT), RIGHT));
  // A run looks on after its failure, and a journey goes on.
  const stopped = axis.x(run.failure?.t_ms ? axis.when(run.failure.t_ms) : end);
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${y + 22}`, role: "img", "aria-label": "Chart of the run" },
    svg("clipPath", { id: "plot" }, svg("rect", { x: LEFT, y: 0, width: RIGHT - LEFT, height: y })),
    svg("rect", { class: "setup", x: from, y: TOP - 20, width: to - from, height: y - TOP + 20 }),
    to - from > 50 && label(from + 6, TOP - 6, "set-up", "start"),
    ticks(axis.low, axis.high, 12).map((value) => [
      svg("line", { class: "grid", x1: axis.at(value), x2: axis.at(value), y1: TOP, y2: y + 2 }),
      label(axis.at(value), y + 16, axis.text(value)),
    ]),
    hasTrain && speedPlot(axis, histories, end),
    bands,
    run.failure && axis.shows(stopped) && [
      svg("line", { class: "stopped", x1: stopped, x2: stopped, y1: TOP - 18, y2: y }),
      label(stopped - 6, TOP - 6, run.verdict, "end", "stopped"),
    ],
    svg("rect", { class: "selection", y: TOP, width: 0, height: y - TOP }));
}

/** `open` is called with the number of a frame that is clicked. Each of `steps` has its instant and a way to `show` it. */
export function journeyChart({ run, frames, motion, set_up, histories, steps }, open) {
  const points = motion.map(([t_ms, front_mm, speed_mm_s]) => ({ t_ms, front_mm, speed_mm_s }));
  points.push({ ...points.at(-1), t_ms: Math.max(points.at(-1).t_ms, 1000 * run.simulated_s) });
  const start = { t_ms: set_up[0], front_mm: set_up[1] };
  const movedAfter = ({ t_ms, front_mm }) =>
    points.some((point) => point.t_ms > t_ms && Math.abs(point.front_mm - front_mm) >= 1000);
  const heading = h("h2");
  const canvas = h("div", { class: "journey card" });
  const toggle = h("button", { class: "button", hidden: !movedAfter(points[0]), onclick: () => show(!axis.byTime) });
  let axis;
  const redraw = () => fill(canvas, draw({ run, frames, histories, start, steps }, axis, open));
  const zoom = zoomControls(canvas, (change) => {
    change(axis);
    redraw();
  });
  function show(time) {
    axis = new Axis(points, time);
    fill(heading, `${run.under_test === "evc" ? "Speed" : "State"} over ${time ? "time" : "distance"}`);
    fill(toggle, time ? "Show over distance" : "Show over time");
    redraw();
  }
  show(!movedAfter(start)); // At standstill, distance would put the whole test on one spot.
  const key = (kind, text) => h("span", null, h("i", { class: `key ${kind}` }), ` ${text}`);
  const legend = h("span", { class: "legend" },
    key("speed", "true speed"), key("permitted", "permitted speed"),
    key("intervention", "intervention speed"), key("release", "release speed"),
    key("service", "service brake"), key("emergency", "emergency brake"));
  return h("section", { id: "journey" },
    h("div", { class: "heading" }, heading, run.under_test === "evc" && legend, zoom, toggle), canvas);
}
