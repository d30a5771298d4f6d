// The horizontal axis of a run's chart, and the ways to zoom it.
import { h } from "../../console/static/shared/dom.js";

export const [WIDTH, LEFT, RIGHT] = [1400, 76, 1376];
const NARROWEST = 1; // Metres or seconds.
const DRAG_PX = 6; // A shorter drag is a click.

export function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(Number((n * step).toFixed(3)));
  return values;
}

export function bounds(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [0, 0]);
}

/** Places anything that has a time and a position along the horizontal axis. */
export class Axis {
  constructor(points, byTime) {
    this.points = points;
    this.byTime = byTime;
    const [low, high] = bounds(points.map((point) => this.value(point)));
    const margin = byTime ? 0 : 0.02 * (high - low);
    this.whole = [low - margin, Math.max(high + margin, low + NARROWEST)];
    [this.low, this.high] = this.whole;
  }
  value(point) { return (this.byTime ? point.t_ms : point.front_mm) / 1000; }
  at(value) { return LEFT + ((value - this.low) / (this.high - this.low)) * (RIGHT - LEFT); }
  valueAt(x) { return this.low + ((x - LEFT) / (RIGHT - LEFT)) * (this.high - this.low); }
  x(point) { return this.at(this.value(point)); }
  shows(x) { return x >= LEFT && x <= RIGHT; }
  text(value) {
    if (this.byTime) return `${value} s`;
    return this.high - this.low >= 10000 ? `${value / 1000} km` : `${value} m`;
  }
  /** The index of the first point after an instant. */
  after(t_ms) {
    let [low, high] = [0, this.points.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.points[middle].t_ms <= t_ms) low = middle + 1;
      else high = middle;
    }
    return low;
  }
  /** Where the train was at an instant. */
  when(t_ms) {
    const index = this.after(t_ms);
    const [before, next] = [this.points[Math.max(0, index - 1)], this.points[index]];
    const share = next && index ? (t_ms - before.t_ms) / (next.t_ms - before.t_ms) : 0;
    return { t_ms, front_mm: before.front_mm + share * ((next ?? before).front_mm - before.front_mm) };
  }
  /** What the train covered between two instants, which is more than their distance if it turned. */
  span(from, to) {
    const between = this.points.slice(this.after(from.t_ms), this.after(to.t_ms - 1));
    const xs = [from, to, ...between].map((point) => this.x(point));
    return [xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))];
  }
  /** Shows that stretch, moved and cut so that it lies within the run. */
  show(low, high) {
    const [first, last] = this.whole;
    const length = Math.min(Math.max(high - low, NARROWEST), last - first);
    this.low = Math.max(first, Math.min((low + high - length) / 2, last - length));
    this.high = this.low + length;
  }
  zoom(factor, around = (this.low + this.high) / 2) {
    this.show(around - (around - this.low) / factor, around + (this.high - around) / factor);
  }
  pan(share) {
    const shift = share * (this.high - this.low);
    this.show(this.low + shift, this.high + shift);
  }
}

/** Lets the mouse zoom the chart in `canvas`, and returns buttons that do so too. `change` takes a change to the axis. */
export function zoomControls(canvas, change) {
  const chartX = (clientX) => {
    const box = canvas.querySelector("svg").getBoundingClientRect();
    return ((clientX - box.left) / box.width) * WIDTH;
  };
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return; // The wheel alone scrolls the page.
    event.preventDefault();
    change((axis) => axis.zoom(event.deltaY < 0 ? 1.4 : 1 / 1.4, axis.valueAt(chartX(event.clientX))));
  }, { passive: false });
  canvas.addEventListener("pointerdown", (down) => {
    if (down.button !== 0 || down.pointerType !== "mouse" || !down.target.closest("svg")) return;
    const stretch = ({ clientX }) => [down.clientX, clientX].sort((a, b) => a - b).map(chartX);
    const dragged = ({ clientX }) => Math.abs(clientX - down.clientX) >= DRAG_PX;
    const selection = canvas.querySelector(".selection");
    const move = (event) => {
      const [from, to] = stretch(event);
      selection.setAttribute("x", from);
      selection.setAttribute("width", dragged(event) ? to - from : 0);
    };
    addEventListener("pointermove", move);
    addEventListener("pointerup", (up) => {
      removeEventListener("pointermove", move);
      if (dragged(up)) change((axis) => axis.show(...stretch(up).map((x) => axis.valueAt(x))));
    }, { once: true });
  });
  const button = (text, name, how) =>
    h("button", { class: "button", title: name, "aria-label": name, onclick: () => change(how) }, text);
  return h("span", { class: "zoom" },
    button("←", "Move left", (axis) => axis.pan(-0.5)),
    button("→", "Move right", (axis) => axis.pan(0.5)),
    button("+", "Zoom in, or drag over the chart", (axis) => axis.zoom(2)),
    button("−", "Zoom out", (axis) => axis.zoom(0.5)),
    button("All", "Show all of the run", (axis) => axis.show(...axis.whole)));
}
