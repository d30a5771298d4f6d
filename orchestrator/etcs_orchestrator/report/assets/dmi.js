// The driver's display and the brake commands, as they were at one instant of a run.
import { h, svg, fill, seconds } from "../../console/static/shared/dom.js";
import { spaced } from "./frames.js";
import { ARTWORK, symbolPicture } from "./symbols.js";

const [DIAL_X, DIAL_Y, DIAL_R, SWEEP] = [190, 124, 104, 144];
const DIAL_RANGES = [140, 180, 250, 400, 600];
// Where each area starts, and which way it grows if a device shows more than there is room for.
const AREAS = {
  level: [8, 222, 0, -14], brake: [52, 222, 0, -14], request: [170, 222, 14, 0], mode: [288, 222, 0, -14],
  radio: [288, 8, 0, 14], track: [340, 222, 44, 0], status: [572, 222, -44, 0],
};
const [LIST_X, LIST_HEIGHT, TEXT_LINES] = [340, 176, 3];
const FOLLOWED = ["display", "speedometer", "train_commands", "power"];

const write = (x, y, text, tone = null, anchor = null) => svg("text", { x, y, class: tone, "text-anchor": anchor }, text);
const clipped = (x, y, text, room, tone) => svg("text", { x, y, class: tone },
  svg("title", null, text), text.length > room ? `${text.slice(0, room - 1)}…` : text);

function onDial(speed, range, radius) {
  const angle = ((2 * Math.min(speed, range)) / range - 1) * SWEEP * (Math.PI / 180);
  return [DIAL_X + radius * Math.sin(angle), DIAL_Y - radius * Math.cos(angle)].map((one) => one.toFixed(1));
}

function dialArc(from, to, range, tone, radius = DIAL_R + 7) {
  if (!(to > from)) return null;
  const large = (Math.min(to, range) - from) / range > 90 / SWEEP ? 1 : 0;
  return svg("path", { class: `gauge ${tone}`, d: `M${onDial(from, range, radius)}A${radius} ${radius} 0 ${large} 1 ${onDial(to, range, radius)}` });
}

function dial(meter, range) {
  const { speed_kmh: speed, permitted_kmh: permitted, target_kmh: target, release_kmh: release, status = "normal" } = meter;
  const radial = (value, inner, outer, tone) => svg("path", { class: tone, d: `M${onDial(value, range, inner)}L${onDial(value, range, outer)}` });
  const [fine, coarse] = range > 250 ? [range / 20, range / 4] : [10, range > 180 ? 50 : 20];
  const marks = Array.from({ length: range / fine + 1 }, (_, index) => index * fine).map((value) => {
    const [x, y] = onDial(value, range, DIAL_R - 26);
    return [radial(value, DIAL_R - (value % coarse ? 6 : 11), DIAL_R, "tick"), value % coarse === 0 && write(x, Number(y) + 5, value, null, "middle")];
  });
  const braking = meter.monitoring === "ceiling" ? "grey" : status === "normal" ? "white" : "indication";
  return [
    marks,
    dialArc(0, permitted, range, "dim"),
    dialArc(target, permitted, range, braking),
    dialArc(0, release, range, "indication thin", DIAL_R + 14),
    status !== "normal" && status !== "indication" && dialArc(permitted, meter.sbi_kmh, range, status),
    permitted !== undefined && radial(permitted, DIAL_R - 9, DIAL_R + 11, "hook"),
    speed !== undefined && svg("g", { class: `pointer ${status}` },
      radial(speed, 0, DIAL_R - 12), svg("circle", { cx: DIAL_X, cy: DIAL_Y, r: 23 }), write(DIAL_X, DIAL_Y + 7, speed, "speed", "middle")),
    write(DIAL_X, DIAL_Y + 46, speed === undefined ? "no speed" : "km/h", "faint", "middle"),
    status !== "normal" && write(DIAL_X, DIAL_Y + 90, status, `state ${status}`, "middle"),
  ];
}

/** The bar is logarithmic, so that it tells most near the target. */
function targetBar({ target_distance_m: distance, target_kmh: target, release_kmh: release }) {
  const height = (110 * Math.log10(1 + Math.min(distance, 1000) / 10)) / Math.log10(101);
  return [
    distance !== undefined && [write(8, 22, `${distance} m`), svg("rect", { class: "bar-fill", x: 22, y: 142 - height, width: 12, height })],
    target !== undefined && write(8, 190, `target ${target}`),
    release !== undefined && write(8, 208, `release ${release}`, "state indication"),
  ];
}

function symbolPictures(symbols, names) {
  const taken = {};
  return symbols.map((id) => {
    const area = (Object.hasOwn(ARTWORK, id) && ARTWORK[id].area) || "status";
    const [[x, y, right, down], place] = [AREAS[area], (taken[area] = (taken[area] ?? -1) + 1)];
    return symbolPicture(id, names.get(id), x + place * right, y + place * down);
  });
}

/** The names of the symbols, and what has no picture. */
function legendLines(display, meter, names) {
  const ntc = { LE02: display.level_ntc, LE08: display.announced_ntc, LE09: display.announced_ntc };
  const objects = display.stm_objects ?? {};
  const captions = (kind) => objects[kind]?.length > 0 && `STM ${kind}: ${objects[kind].map((one) => one.caption || one.id).join(", ")}`;
  const sounds = ["info", "overspeed", "warning"].filter((name) => meter[`sound_${name}`]);
  return [
    ...display.symbols.map((id) => `${id}  ${names.get(id) ?? "unknown symbol"}${Number.isInteger(ntc[id]) ? ` (${ntc[id]})` : ""}`),
    meter.permitted_kmh !== undefined && `Permitted speed: ${meter.permitted_kmh} km/h`,
    display.window && display.window !== "none" && `Window: ${spaced(display.window)}`,
    display.awaiting_ack && `Awaits acknowledgement: ${display.awaiting_ack}`,
    meter.lssma_kmh !== undefined && `Lowest supervised speed: ${meter.lssma_kmh} km/h`,
    meter.geographical_position_m !== undefined && `Track kilometre: ${(meter.geographical_position_m / 1000).toFixed(3)}`,
    meter.tunnel_distance_m !== undefined && `Tunnel stopping area in ${meter.tunnel_distance_m} m`,
    sounds.length > 0 && `Sound: ${sounds.join(", ")}`,
    captions("buttons"), captions("indicators"),
    objects.supervision && `STM permits ${objects.supervision.permitted_kmh} km/h`,
  ].filter(Boolean);
}

function textLines(display) {
  const lines = [
    ...(display.messages ?? []).map((one) => [one.text || `${spaced(one.reason)}${one.nid_ntc === undefined ? "" : ` (STM ${one.nid_ntc})`}`]),
    ...(display.texts ?? []).map((text) => [text, display.important_texts?.includes(text) ? "important" : null]),
    ...(display.stm_objects?.texts ?? []).map(({ text }) => [text]),
  ];
  // What does not fit shares the last line, whose whole text is its tooltip.
  if (lines.length > TEXT_LINES) lines.push([lines.splice(TEXT_LINES - 1).map(([text]) => text).join(" · ")]);
  return lines.map(([text, tone], index) => clipped(14, 288 + 18 * index, String(text), 44, `message ${tone ?? ""}`));
}

function brakeLamps(commands) {
  const lamps = [
    ["Service brake", commands.service_brake], ["Emergency brake", commands.emergency_brake],
    ["Traction", commands.traction_cut_off ? "cut off" : "traction_cut_off" in commands && "allowed"],
  ];
  return lamps.map(([name, state], index) => svg("g", { class: `lamp ${state === "applied" || state === "cut off" ? "lit" : ""}` },
    svg("circle", { cx: 382, cy: 283 + 18 * index, r: 6 }), write(394, 288 + 18 * index, `${name}: ${state || "no command yet"}`)));
}

export class DriverDisplay {
  constructor(frames, names) {
    this.names = names;
    this.frames = frames.filter((frame) => FOLLOWED.some((kind) => frame.data?.[kind]) && [frame.source, frame.target].includes("evc"));
    const fastest = this.frames.reduce((most, { data: { speedometer = {} } }) =>
      Math.max(most, speedometer.speed_kmh ?? 0, speedometer.permitted_kmh ?? 0), 0);
    this.range = DIAL_RANGES.find((range) => range >= fastest) ?? DIAL_RANGES.at(-1);
    this.element = h("figure", { class: "dmi" });
  }

  /** The last frame of each kind up to that instant. `chosen` is not overtaken by another of its own cycle. */
  stateAt(t_ms, chosen) {
    let state = {};
    for (const frame of this.frames) {
      if (frame.t_ms > t_ms) break;
      if (frame.data.power?.on === false) state = { train_commands: state.train_commands };
      Object.assign(state, frame.data);
    }
    return { ...state, ...chosen?.data };
  }

  show(t_ms, chosen) {
    const state = this.stateAt(t_ms, chosen);
    const [display, meter] = [{ symbols: [], ...state.display }, state.speedometer ?? {}];
    const lines = legendLines(display, meter, this.names);
    const pitch = Math.min(20, LIST_HEIGHT / lines.length);
    const off = state.power?.on === false;
    fill(this.element,
      svg("svg", { viewBox: "0 0 620 336", role: "img", "aria-label": `The driver's display: ${lines.join("; ") || "blank"}` },
        svg("rect", { class: "glass", width: 620, height: 336, rx: 8 }),
        svg("path", { class: "rule", d: "M332 8V214M8 268H612M368 268V330" }),
        off ? write(DIAL_X, DIAL_Y, "no power", "faint", "middle") : [dial(meter, this.range), targetBar(meter)],
        symbolPictures(display.symbols, this.names),
        lines.map((line, index) => clipped(LIST_X, 24 + pitch * index, line, 39, pitch < 15 ? "small" : null)),
        textLines(display), brakeLamps(state.train_commands ?? {})),
      h("figcaption", { class: "soft" }, `The driver's display and the brake commands at t = ${seconds(t_ms)}`));
  }
}
