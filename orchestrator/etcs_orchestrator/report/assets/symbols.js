// Our own pictures of the DMI symbols, each in a square of 40. They are not those of ERA_ERTMS_015560.
import { svg } from "../../console/static/shared/dom.js";

const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const TRACK = "M5 22H35";
const BALISES = `${TRACK}M10 22l3-6l3 6M24 22l3-6l3 6`;
const MAST = "M20 22V11M15 6a7 7 0 0 0 0 10M25 6a7 7 0 0 1 0 10";
const CAR = "M7 19V9H27l6 6v4zM12 22h3M25 22h3";
const PANTOGRAPH = "M9 23H23M16 23L9 15L16 8M9 7H23";
const [UP, DOWN] = ["M31 22V7M27 11l4-4l4 4", "M31 7V22M27 18l4 4l4-4"];
const STRUCK = "M8 24L32 5";
const SHOES = `${ring(20, 14, 6)}M11 7a12 12 0 0 0 0 14M29 7a12 12 0 0 1 0 14`;
const VENT = "M10 5H30V23H10z";
const BOLT = "M22 4L13 15H20L18 24L27 12H20z";
const TUNNEL = "M8 23V16a12 11 0 0 1 24 0V23M15 23V17a5 5 0 0 1 10 0V23";
const CROSS = "M10 6L30 22M30 6L10 22";

const LEVEL_ART = [[TRACK, "0"], [`${TRACK}M20 22V12${ring(20, 8, 4)}`, "NTC"], [BALISES, "1"], [TRACK + MAST, "2"], [MAST, "3"]];
// For each mode: its picture, and the numbers of its symbol and of its request for acknowledgement.
const MODE_ART = {
  SH: ["M8 10H32M27 6l5 4l-5 4M32 19H8M13 15l-5 4l5 4", 1, 2],
  TR: ["M15 4H25L30 9V19L25 24H15L10 19V9zM15 14H25", 4, 5],
  PT: ["M28 5V23M24 14H9M14 9l-5 5l5 5", 6],
  OS: [`M6 14Q20 0 34 14Q20 28 6 14${ring(20, 14, 3)}`, 7, 8],
  SR: [`${ring(20, 9, 4)}M11 24a9 9 0 0 1 18 0`, 9, 10],
  FS: ["M20 4L30 8V15Q28 21 20 24Q12 21 10 15V8zM15 14l4 4l6-8", 11],
  NL: ["M4 19V10H17V19zM17 16H22M22 19V10H32l4 5v4z", 12],
  SB: ["M20 4V14M14 8a9 9 0 1 0 12 0", 13],
  RV: ["M32 14H8M15 7l-7 7l7 7", 14, 15],
  UN: ["M5 11H35M5 18H35M11 8V21M20 8V21M29 8V21", 16, 17],
  SF: ["M20 4L32 24H8zM20 11V17M20 20V21", 18],
  SN: ["M13 24V5H29L25 10L29 15H13", 19, 20],
  LS: ["M20 4L30 8V15Q28 21 20 24Q12 21 10 15V8zM20 4V24", 21, 22],
};
// For each track condition: its picture, its caption, and the numbers of its grey and its yellow symbol.
const CONDITION_ART = [
  ["M9 23H31M20 23L9 19L20 15M12 14H28", "low", 1], [PANTOGRAPH + DOWN, "lower", 2, 3], [PANTOGRAPH + UP, "raise", 4, 5],
  ["M5 14H14V7M35 14H26V7M14 14V21M26 14V21", "open", 6, 7], ["M5 14H35M14 7V21M26 7V21", "close", 8, 9],
  [`${ring(20, 14, 10)}M13 7L27 21M27 7L13 21`, "no stop", 10, 11], [MAST + STRUCK, "hole", 12],
  [SHOES + STRUCK, "magn.", 13, 14], [SHOES + STRUCK, "eddy", 15, 16], [SHOES + STRUCK, "regen.", 17, 18],
  [`${VENT}M20 5V23`, "shut", 19, 21], [`${VENT}M14 10H26M14 14H26M14 18H26`, "air", 20, 22],
  [BOLT + STRUCK, "0 V", 23, 24], [BOLT, "25 kV", 25, 26], [BOLT, "15 kV", 27, 28], [BOLT, "3 kV", 29, 30],
  [BOLT, "1.5 kV", 31, 32], [BOLT, "750 V", 33, 34],
  ["M7 12H16L29 5V23L16 16H7zM33 10V18", "horn", null, 35], [TUNNEL, "tunnel", 36, 37],
];

/** By identifier: {path, caption, tone, area}. The areas are those that dmi.js lays out. */
export const ARTWORK = (() => {
  const all = {};
  const add = (family, number, path, caption, area, tone = "grey") => {
    if (number) all[`${family}${String(number).padStart(2, "0")}`] = { path, caption, area, tone };
  };
  LEVEL_ART.forEach(([path, name], index) => {
    add("LE", 1 + index, path, name, "level");
    add("LE", 6 + 2 * index, path, `→${name}`, "request");
    add("LE", 7 + 2 * index, path, `→${name}`, "request", "asking");
  });
  for (const [name, [path, shown, asked]] of Object.entries(MODE_ART)) {
    add("MO", shown, path, name, "mode", name === "TR" || name === "SF" ? "red" : "grey");
    add("MO", asked, path, name, "request", "asking");
  }
  for (const [path, caption, grey, yellow] of CONDITION_ART) {
    add("TC", grey, path, caption, "track");
    add("TC", yellow, path, caption, "track", "yellow");
  }
  add("MO", 3, "M20 9V23M6 16Q20 -6 34 16M34 9V16H27", "overr.", "status");
  add("ST", 1, SHOES, "brake", "brake", "red");
  add("ST", 2, `${ring(20, 10, 6)}M6 22q3.5-4 7 0t7 0t7 0t7 0`, "slip", "status");
  add("ST", 3, MAST, "radio", "radio");
  add("ST", 4, MAST + STRUCK, "radio", "radio", "red");
  add("ST", 5, "M13 5H27L13 23H27z", "wait", "status");
  add("ST", 6, "M28 22V14a6 6 0 0 0-6-6H10M15 3l-5 5l5 5", "reverse", "status");
  add("DR", 1, "M9 22a12 12 0 1 1 22 0M20 17L26 9", "details", "status");
  add("DR", 2, "M10 24L17 5M30 24L23 5M13 18H27M16 11H24", "free?", "request", "asking");
  add("DR", 3, "M20 24L14 13a7 7 0 1 1 12 0z", "km", "status");
  add("DR", 4, "M10 14l7 7l13-15", "ack", "request", "asking");
  add("DR", 5, TUNNEL, "show", "status");
  add("LX", 1, CROSS, "LX", "track", "red");
  add("LS", 1, CAR, "LSSMA", "status");
  return all;
})();

/** A symbol that the lab does not know is shown by its identifier. */
export function symbolPicture(id, name, x, y, size = 40) {
  const { path, caption, tone } = Object.hasOwn(ARTWORK, id) ? ARTWORK[id] : { caption: String(id).slice(0, 6), tone: "grey" };
  return svg("g", { class: `symbol ${tone}`, "data-symbol": id, transform: `translate(${x} ${y}) scale(${size / 40})` },
    svg("title", null, name ? `${id}: ${name}` : id),
    svg("rect", { width: 40, height: 40, rx: 4 }),
    path && svg("path", { d: path }),
    svg("text", { x: 20, y: path ? 36 : 24, "text-anchor": "middle", class: caption.length > 4 ? "long" : null }, caption));
}
