// Starting a campaign, and the list of all campaigns.
import { getJson, postJson } from "./api.js";
import { h, badge, row, soft, table } from "./shared/dom.js";
import * as widgets from "./widgets.js";

const PAGE = 25;

export async function startCampaign(order) {
  const { id } = await postJson("campaigns", order);
  location.hash = widgets.address("campaign", { id });
}

function startForm() {
  const messages = widgets.messageArea();
  const input = (label, name, attributes) => widgets.labelled(label, h("input", { name, ...attributes }));
  const start = widgets.action(messages, () => {
    const given = Object.fromEntries(new FormData(form));
    const words = (text) => text.split(/[\s,;]+/).filter(Boolean);
    return startCampaign({
      select: words(given.select.trim() || "*"), levels: words(given.levels), modes: words(given.modes),
      seed: Number(given.seed), name: given.name.trim(),
      operator: given.operator.trim() || undefined, serial_number: given.serial_number.trim() || undefined,
    });
  });
  const form = h("form", { class: "card inline", id: "start", onsubmit: start },
    input("Cases", "select", { placeholder: "all, or ids and globs: 5100400.*", size: 34 }),
    input("Levels", "levels", { placeholder: "all, or L0 L2", size: 10 }),
    input("Modes", "modes", { placeholder: "all, or FS OS", size: 10 }),
    input("Seed", "seed", { type: "number", value: 0, min: 0, max: Number.MAX_SAFE_INTEGER }),
    input("Name", "name", { placeholder: "optional", maxlength: 200 }),
    input("Operator", "operator", { placeholder: "optional", maxlength: 200, size: 14 }),
    input("Device serial number", "serial_number", { placeholder: "optional", maxlength: 200, size: 14 }),
    h("button", { class: "primary" }, "Start campaign"));
  return h("section", null, form, messages);
}

function campaignRow(campaign, before) {
  const { id, counts } = campaign;
  return row(
    h("a", { href: widgets.address("campaign", { id }) }, widgets.campaignName(campaign)),
    widgets.standingBadge(campaign),
    `${widgets.ended(counts)} of ${campaign.planned}`,
    widgets.VERDICTS.filter((verdict) => counts[verdict]).map((verdict) => [badge(verdict, `${counts[verdict]} ${verdict}`), " "]),
    widgets.localTime(campaign.created),
    campaign.seed,
    h("div", { class: "links" },
      h("a", { href: widgets.reportAddress(id) }, "Report"),
      before && h("a", { href: widgets.address("compare", { a: before.id, b: id }) }, "Compare with previous")));
}

function campaignList({ items, total, offset }) {
  if (!total) return soft("No campaign has been started yet.");
  const turn = (text, to) => h("a", { href: widgets.address("campaigns", { offset: to }) }, text);
  const rows = items.slice(0, PAGE).map((campaign, index) => campaignRow(campaign, items[index + 1]));
  return [
    table(["Campaign", "Outcome", "Runs ended", "Verdicts", "Submitted", "Seed", ""], rows, { id: "campaigns-list" }),
    h("p", { class: "links" },
      soft(`${Math.min(offset + 1, total)} to ${offset + rows.length} of ${total}`),
      offset > 0 && turn("Newer", Math.max(0, offset - PAGE)),
      offset + PAGE < total && turn("Older", offset + PAGE)),
  ];
}

export function campaignsPage(parameters, signal) {
  const list = h("div", { class: "wide" });
  const query = new URLSearchParams({ limit: PAGE + 1, offset: parameters.get("offset") ?? 0 });
  widgets.keepFresh(list, signal, () => getJson(`campaigns?${query}`, { signal }), campaignList);
  return [widgets.pageHeading("Campaigns"), startForm(), list];
}
