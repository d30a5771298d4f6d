// Reads the page's packed blocks, and cuts a message's fields from its bytes by the layout it was given.

export async function unpack(block) {
  const bytes = Uint8Array.from(atob(block.textContent), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const METRES_PER_STEP = [0.1, 1, 10];
const quantity = (amount, unit) => `${Number(amount.toFixed(2))} ${unit}`.trimEnd();
const hexOf = (raw, bits) => raw.toString(16).toUpperCase().padStart(Math.ceil(bits / 4), "0");

function quotedText(raw, bits) {
  const codes = hexOf(raw, bits).replace(/(00)+$/, "").match(/../g) ?? [];
  const characters = codes.map((code) => {
    const character = String.fromCharCode(parseInt(code, 16));
    return /\p{C}/u.test(character) ? `\\x${code.toLowerCase()}` : character;
  });
  return `'${characters.join("")}'`;
}

/** The same reading as etcs_wire.explain gives; a test holds the two together. */
function meaning(variable, raw, scale) {
  const { bits, names, style, unit, step } = variable;
  if (style !== "flags" && raw in names) return names[raw];
  if (raw < BigInt(variable.ordinary[0]) || raw >= BigInt(variable.ordinary[1])) return "spare value";
  const number = Number(variable.signed ? BigInt.asIntN(bits, raw) : raw);
  switch (style) {
    case "flags":
      return Object.keys(names).filter((bit) => (raw >> BigInt(bit)) & 1n).map((bit) => names[bit]).join(", ") || "none";
    case "scaled":
      return scale in METRES_PER_STEP ? quantity(number * METRES_PER_STEP[scale], "m") : "";
    case "digits": {
      const digits = hexOf(raw, bits).replace(/F+$/, "");
      return /^\d+$/.test(digits) ? `digits ${digits}` : "spare value";
    }
    case "group":
      return `NID_C ${number >> 14}, NID_BG ${number & 0x3fff}`;
    case "version":
      return `${number >> 4}.${number & 15}`;
    case "text":
      return unit === "utf-8" && number > 127 ? "part of a UTF-8 character" : quotedText(raw, bits);
    default:
      return unit || step !== 1 ? quantity(number * step, unit) : "";
  }
}

/** In the form of `etcs-lab decode --json`. A frame that is typed or undecodable has none. */
export function fieldsOf(frame, tables) {
  if (frame.layout === undefined) return [];
  const layout = tables.layouts[frame.layout];
  const hex = frame.user_hex ?? frame.hex;
  const message = BigInt(`0x${hex}`);
  const fields = [];
  let scale = null;
  for (let at = 0; at < layout.length; at += 3) {
    const [variable, path, offset] = [tables.variables[layout[at]], tables.paths[layout[at + 1]], layout[at + 2]];
    const { name, bits } = variable;
    const raw = BigInt.asUintN(bits, message >> BigInt(4 * hex.length - offset - bits));
    if (name === "Q_SCALE") scale = Number(raw);
    const field = { name, bits, offset, path, value: Number(raw), meaning: meaning(variable, raw, scale) };
    fields.push(bits > 53 ? { ...field, hex: hexOf(raw, bits) } : field);
  }
  return fields;
}
