// Pasted hex, decoded by the server.
import { postJson } from "./api.js";
import { h, fill, notice, soft } from "./shared/dom.js";
import { fieldTable, hexDump } from "./shared/fields.js";
import * as widgets from "./widgets.js";

const KINDS = {
  balise: "Balise telegram", shaped: "Shaped telegram (air gap)", loop: "Euroloop message",
  radio: "Radio message", stm: "STM message", jru: "Juridical record",
};

function explanation(message) {
  return [
    h("h2", null, message.title),
    message.user_error ? notice("doubt", message.user_error) : soft(`${message.bits} bits`),
    message.user_hex && [soft(`User bits of a ${message.long ? "long" : "short"} telegram:`), hexDump(message.user_hex)],
    message.fields.length > 0 && fieldTable(message.fields),
  ];
}

export function decodePage() {
  const [messages, output] = [widgets.messageArea(), h("section", { id: "decoded" })];
  const select = (name, options) => h("select", { name }, options.map(([value, text]) => h("option", { value }, text)));
  const decode = widgets.action(messages, async () => {
    const { kind, hex, version } = Object.fromEntries(new FormData(form));
    fill(output);
    fill(output, explanation(await postJson("decode", { kind, hex, system_version: Number(version) })));
  });
  const form = h("form", { class: "card inline", onsubmit: decode },
    widgets.labelled("Hex, in either case, with or without spaces and 0x",
      h("textarea", { name: "hex", rows: 4, required: true, spellcheck: "false" })),
    widgets.labelled("Kind", select("kind", Object.entries(KINDS))),
    widgets.labelled("System version of a radio message or JRU record", select("version", [[2, "2"], [2.1, "2.1"], [1, "1"]])),
    h("button", { class: "primary" }, "Decode"));
  return [widgets.pageHeading("Decode"), h("section", null, form, messages), output];
}
