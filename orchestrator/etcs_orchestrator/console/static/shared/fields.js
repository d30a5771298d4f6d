// A decoded message as a table. Its fields are those of `etcs-lab decode --json`.
import { h, table } from "./dom.js";

export const hexDump = (hex) => h("div", { class: "bytes" }, hex.replace(/(..)(?=.)/g, "$1 "));

function fieldRow(field, depth) {
  // A value of over 53 bits is exact only in `hex`.
  const raw = BigInt(field.hex ? `0x${field.hex}` : field.value);
  return h("tr", null,
    h("th", { scope: "row", "--depth": depth }, field.name),
    h("td", { class: field.hex ? "value long" : "value" }, field.hex ? `0x${field.hex}` : field.value),
    h("td", null, field.meaning),
    h("td", { class: "offset" }, `${field.offset} +${field.bits}`),
    h("td", { class: "binary" }, raw.toString(2).padStart(field.bits, "0")));
}

export function fieldTable(fields) {
  const rows = [];
  let above = [];
  for (const field of fields) {
    let shared = 0;
    while (shared < field.path.length && field.path[shared] === above[shared]) shared++;
    // Two packets in a row may have the same number.
    if (field.name === "NID_PACKET") shared = Math.max(0, Math.min(shared, field.path.length - 1));
    field.path.slice(shared).forEach((label, index) => {
      rows.push(h("tr", { class: "group" }, h("th", { colspan: 5, "--depth": shared + index }, label)));
    });
    rows.push(fieldRow(field, field.path.length));
    above = field.path;
  }
  return table(["Variable", "Value", "Meaning", "At bit", "Bits"], rows, { class: "fields" });
}
