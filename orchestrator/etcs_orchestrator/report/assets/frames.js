// Goes through a run's frames once: words a label for each, finds the periodic ones, and follows the states.
import { fieldsOf } from "./codec.js";

const LEVELS = ["L0", "LNTC", "L1", "L2", "L3"]; // By M_LEVEL.
const MODES = "FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS".split(" "); // By M_MODE.
const TELLING = /^(NID_STMSTATE\w*|M_LEVELTR|M_MAMODE)$/;
const STATE_FRAMES = ["train_inputs", "train_commands"];
const MAX_LABEL = 110;

export const CYCLE_MS = 100;
export const kmh = (speed_mm_s) => speed_mm_s * 0.0036;
export const spaced = (name) => String(name).replaceAll("_", " ");

/** The value of a typed frame, in words. */
export function wording(value) {
  if (Array.isArray(value)) return value.map(wording).join(", ") || "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === null || typeof value !== "object") return String(value);
  return Object.entries(value).map(([name, part]) => `${spaced(name)} ${wording(part)}`).join(", ");
}

function changes(value, before) {
  const changed = Object.entries(value).filter(([name, part]) => before && wording(part) !== wording(before[name]));
  return wording(changed.length ? Object.fromEntries(changed) : value);
}

function typedLabel(kind, value, before) {
  switch (kind) {
    case "power":
      return value.on ? "Power on" : "Power off";
    case "display": {
      const messages = value.messages.map((message) => spaced(`${message.reason}`));
      const window = value.window === "none" ? [] : [`window ${spaced(`${value.window}`)}`];
      const asks = value.awaiting_ack ? [`asks for ${value.awaiting_ack}`] : [];
      const parts = [value.symbols.join(" "), ...window, ...asks, ...messages, ...value.texts];
      return `Display: ${parts.filter(Boolean).join(" · ") || "blank"}`;
    }
    case "motion":
      return `Train at ${(value.front_mm / 1000).toFixed(1)} m, ${kmh(value.speed_mm_s).toFixed(1)} km/h`;
    case "radio":
      return `Safe connection: ${value.event}`;
    case "prof":
      return `${value.function} connection: ${value.event}${value.final ? ", final" : ""}`;
    case "balise":
      return "Unreadable balise";
    case "track_order":
      return `Lay track: balises ${value.balises.length}, loops ${value.loops.length}`;
    case "train_order":
      return value.drive ? `Order: drive at ${Math.round(kmh(value.drive.speed_mm_s))} km/h` : `Order: ${wording(value)}`;
    case "driver":
      return `Driver: ${wording(value)}`;
    case "rbc_order":
    case "stm_order":
      return `Order: ${"send" in value ? "send a message" : wording(value)}`;
    default:
      return STATE_FRAMES.includes(kind) ? changes(value, before) : `${spaced(kind)}: ${wording(value)}`;
  }
}

function codedLabel(frame, fields, state) {
  if (frame.error) return `Undecodable ${frame.kind} message`;
  let telling = fields.filter((field) => TELLING.test(field.name));
  if (frame.kind === "stm" && !frame.title.startsWith("STM-15 ")) {
    telling = telling.filter((field) => field.name !== "NID_STMSTATE"); // An STM adds it to every message.
  } else if (frame.kind === "jru") {
    const body = fields.slice(fields.findIndex((field) => field.name === "M_MODE") + 1);
    if (!body.length) return `${frame.title}: ${state}`;
    const recorded = body.find((field) => field.name === "NID_STMPACKET");
    if (recorded) return `${frame.title}: STM-${recorded.value}`;
    telling = body.length <= 2 ? body : telling;
  }
  const gist = telling.map((field) => field.meaning || field.value).join(", ");
  return gist ? `${frame.title}: ${gist}` : frame.title;
}

/**
 * Sets `label`, `state` and `periodic` on each frame. Returns the history of each state, by name:
 * lists of {frame, value} with an entry for each change.
 */
export function studyFrames(frames, tables) {
  const histories = new Map();
  const current = (name) => histories.get(name)?.at(-1).value;
  const follow = (name, frame, value) => {
    if (!histories.has(name)) histories.set(name, [{ frame, value }]);
    else if (current(name) !== value) histories.get(name).push({ frame, value });
  };
  const last = {};
  let state = "";
  for (const frame of frames) {
    const fields = fieldsOf(frame, tables);
    const field = (name) => fields.find((one) => one.name === name);
    const [kind, value] = Object.entries(frame.data ?? {})[0] ?? [frame.kind, frame.hex];
    const stateBefore = state;
    if (kind === "jru" && fields.length) {
      follow("Level", frame, LEVELS[field("M_LEVEL").value] ?? "?");
      follow("Mode", frame, MODES[field("M_MODE").value]);
    } else if (kind === "power" && !value.on && frame.target === "evc") {
      follow("Mode", frame, "NP");
    } else if (kind === "train_commands") {
      const service = value.service_brake === "applied" ? "service" : "";
      follow("Brake", frame, value.emergency_brake === "applied" ? "emergency" : service);
    } else if (kind === "speedometer") {
      follow("Permitted", frame, value.permitted_kmh);
      follow("Intervention", frame, value.sbi_kmh);
      follow("Release", frame, value.release_kmh);
      follow("Status", frame, value.status === "normal" ? "" : value.status);
    } else if (frame.source.startsWith("stm-") && field("NID_STMSTATE")) {
      follow(frame.source, frame, field("NID_STMSTATE").meaning);
    }
    frame.state = state = [current("Level"), current("Mode")].filter(Boolean).join(" ");
    const label = frame.data ? typedLabel(kind, value, last[kind]) : codedLabel(frame, fields, state);
    frame.label = label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 1)}…` : label;
    frame.periodic = !frame.fault && !frame.error && (
      kind === "speedometer"
      || frame.link?.function === "odometer"
      || (kind === "loop" && value === last.loop)
      || (kind === "jru" && field("NID_MESSAGE")?.value === 1 && state === stateBefore));
    last[kind] = value;
  }
  return histories;
}
