// Two campaigns, run by run.
import { campaignPath, getJson } from "./api.js";
import { h, badge, facts, notice, row, table } from "./shared/dom.js";
import * as widgets from "./widgets.js";

const CHOICES = 500; // The longest page that the server gives.
const GROUPS = {
  worse: ["fail", "No longer passing"],
  better: ["pass", "Now passing"],
  changed: ["doubt", "Otherwise changed"],
  dropped: ["doubt", "Only in the first"],
  added: ["waived", "Only in the second"],
  same: ["not-run", "Unchanged"],
};

/** What was judged and how it came out; times and frame numbers may differ without a change. */
function course({ verdict, failure, steps, conditions }) {
  const judged = [...steps, ...conditions].map(({ status, waiver }) => [status, waiver]);
  return JSON.stringify([verdict, failure?.part, failure?.step, judged]);
}

function groupOf(first, second) {
  if (!first || !second) return first ? "dropped" : "added";
  if (course(first) === course(second)) return "same";
  if ((first.verdict === "pass") === (second.verdict === "pass")) return "changed";
  return first.verdict === "pass" ? "worse" : "better";
}

function side(campaign, run) {
  if (!run) return badge("not-run");
  return [h("a", { href: widgets.reportAddress(campaign.id, run.id) }, badge(run.verdict)), " ", widgets.failureText(run)];
}

function campaignCard(campaign) {
  const tested = campaign.nodes.filter((node) => node.under_test).map((node) => `${node.name} ${node.version}`);
  return h("div", { class: "card" }, facts([
    ["Campaign", h("a", { href: widgets.address("campaign", { id: campaign.id }) }, widgets.campaignName(campaign))],
    ["Outcome", widgets.standingBadge({ ...campaign, counts: widgets.countVerdicts(campaign.runs) })],
    ["Runs ended", `${campaign.runs.length} of ${campaign.planned}`],
    ["Under test", [...new Set(tested)].join(", ")],
    ["Seed", campaign.seed],
  ]));
}

function comparison(first, second) {
  const [before, after] = [first, second].map(({ runs }) => new Map(runs.map((run) => [run.id, run])));
  const ids = [...new Set([...before.keys(), ...after.keys()])];
  const groups = Object.entries(GROUPS).map(([key, [tone, title]]) => (
    { key, tone, title, ids: ids.filter((id) => groupOf(before.get(id), after.get(id)) === key) }));
  const differing = groups.filter((group) => group.key !== "same" && group.ids.length);
  const line = (id) => row(h("span", { class: "tight" }, id), side(first, before.get(id)), side(second, after.get(id)));
  return [
    h("div", { class: "pair" }, campaignCard(first), campaignCard(second)),
    h("div", { class: "tiles" }, groups.map(({ tone, title, ids }) =>
      h("span", { class: `tile ${ids.length ? tone : ""}` }, h("b", null, ids.length), title.toLowerCase()))),
    !differing.length && notice("busy", "The two campaigns do not differ in any run."),
    differing.map(({ key, title, ids }) => h("section", { id: key },
      h("h2", null, title), table(["Run", "First", "Second"], ids.map(line), { class: "sides" }))),
  ];
}

export async function comparePage(parameters, signal) {
  const { items } = await getJson(`campaigns?limit=${CHOICES}`, { signal });
  const heading = widgets.pageHeading("Compare two campaigns");
  if (items.length < 2) return [heading, notice("busy", "It takes two campaigns to compare.")];
  const b = parameters.get("b") ?? items[0].id;
  const a = parameters.get("a") ?? (items[items.findIndex(({ id }) => id === b) + 1] ?? items[0]).id;
  const chooser = (label, name, chosen) => widgets.labelled(label, h("select", { name }, items.map((campaign) =>
    h("option", { value: campaign.id, selected: campaign.id === chosen },
      `${widgets.campaignName(campaign)} (${widgets.localTime(campaign.created)})`))));
  const choose = (event) => {
    event.preventDefault();
    location.hash = widgets.address("compare", new FormData(event.target));
  };
  const campaigns = await Promise.all([a, b].map((id) => getJson(campaignPath(id), { signal })));
  return [
    heading,
    h("form", { class: "card inline", onsubmit: choose },
      chooser("First", "a", a), chooser("Second", "b", b), h("button", { class: "primary" }, "Compare")),
    comparison(...campaigns),
  ];
}
