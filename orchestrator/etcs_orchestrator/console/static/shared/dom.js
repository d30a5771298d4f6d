// Builds the page from elements and text nodes. Nothing is ever parsed as HTML, so users' text stays text.

const present = (children) =>
  children.flat(Infinity).filter((child) => child !== null && child !== undefined && child !== false);

/** Replaces an element's children. Lists are flattened; null and false are skipped. */
export function fill(element, ...children) {
  const content = document.createDocumentFragment();
  for (const child of present(children)) content.append(child);
  element.replaceChildren(content);
  return element;
}

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value === null || value === undefined || value === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    // The security policy refuses a style attribute, but not the style object.
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export const h = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const soft = (...children) => h("div", { class: "soft" }, children);
export const badge = (outcome, text = outcome.replaceAll("-", " ")) => h("span", { class: `badge ${outcome}` }, text);
export const runBadge = (run) => (run.known ? badge("known", "known failure") : badge(run.verdict));
export const knownMark = (offence) => offence.known === true && [badge("known", "known"), " "];
export const notice = (tone, ...children) => h("div", { class: `notice ${tone}` }, children);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const seconds = (ms) => `${(ms / 1000).toFixed(ms % 100 ? 3 : 1)} s`;
export const row = (...cells) => h("tr", null, cells.map((cell) => h("td", null, cell)));

export function table(headings, rows, attributes) {
  const head = h("tr", null, headings.map((heading) => h("th", { scope: "col" }, heading)));
  return h("table", attributes, h("thead", null, head), h("tbody", null, rows));
}

/** A list of [name, value]; those without a value are skipped. */
export function facts(pairs) {
  const entries = pairs.filter(([, value]) => value);
  return h("dl", { class: "facts" }, entries.map(([name, value]) => [h("dt", null, name), h("dd", null, value)]));
}

const STAGES = {
  setup: "Set-up", start: "Starting condition", end: "End condition", control: "Control", lab: "The lab",
};
export const stageName = ({ part, step, rule }) => (rule ? `Rule ${rule}` : part === "step" ? `Step ${step}` : STAGES[part]);

/** A run's failure and breaches, earliest first. A failure that only repeats a breach is left out. */
export function offences({ failure, breaches = [] }) {
  const repeats = failure?.part === "rule" && breaches.some(({ rule }) => rule === failure.rule);
  return [...breaches, ...(failure && !repeats ? [failure] : [])].sort((a, b) => a.t_ms - b.t_ms);
}

/** When an offence took place, and for a failure where the train then was. */
export function whereabouts(failure) {
  const place = typeof failure.position_m !== "number"
    ? [] : [`${failure.position_m.toFixed(1)} m`, `${Math.round(failure.speed_kmh)} km/h`];
  const state = failure.level ? [`${failure.level} ${failure.mode}`] : [];
  const rule = [failure.clause, failure.count > 1 && `${failure.count} times in all`].filter(Boolean);
  return [`t = ${seconds(failure.t_ms)}`, ...place, ...state, ...rule].join(" · ");
}

/** Makes a long list one stop of the Tab key. The arrow keys, Home and End move within it. */
export function roving(container, selector) {
  const all = () => [...container.querySelectorAll(selector)];
  const rest = (stop) => all().forEach((item) => (item.tabIndex = item === stop ? 0 : -1));
  container.addEventListener("focusin", ({ target }) => target.matches(selector) && rest(target));
  container.addEventListener("keydown", (event) => {
    if (!/^(Arrow|Home|End)/.test(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    const items = all().filter((item) => item.offsetParent);
    const at = items.indexOf(event.target);
    if (at < 0) return;
    const line = (item) => item.closest("tr") ?? item;
    const gap = (item) => Math.abs(item.getBoundingClientRect().left - event.target.getBoundingClientRect().left);
    const nearestOnNextLine = (ahead) => {
      const next = ahead.find((item) => line(item) !== line(event.target));
      return next && ahead.filter((item) => line(item) === line(next)).sort((a, b) => gap(a) - gap(b))[0];
    };
    const moves = {
      ArrowLeft: () => items[at - 1],
      ArrowRight: () => items[at + 1],
      ArrowUp: () => nearestOnNextLine(items.slice(0, at).reverse()),
      ArrowDown: () => nearestOnNextLine(items.slice(at + 1)),
      Home: () => items[0],
      End: () => items.at(-1),
    };
    moves[event.key]()?.focus();
    event.preventDefault();
  });
  const reset = () => rest(all().find((item) => !item.closest("[hidden]")));
  reset();
  return reset;
}
