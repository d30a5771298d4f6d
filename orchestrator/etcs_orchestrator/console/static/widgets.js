// Parts that several pages of the console use.
import { pause, unfinished } from "./api.js";
import { h, badge, fill, knownMark, notice, offences, soft, stageName, whereabouts } from "./shared/dom.js";

export const VERDICTS = ["fail", "error", "inconclusive", "pass"]; // Worst first.
const REFRESH_MS = 2000;

export const address = (page, parameters) => `#${page}?${new URLSearchParams(parameters)}`;
export const pageHeading = (text, ...tools) => h("div", { class: "heading" }, h("h1", { tabindex: -1 }, text), tools);
export const labelled = (text, control) => h("label", null, text, control);
export const messageArea = () => h("div", { role: "alert" });
export const localTime = (iso) => new Date(iso).toLocaleString("sv"); // Swedish writes ISO dates.
export const campaignName = (campaign) => campaign.name || campaign.id;

/** A handler that shows its error in `messages`, and ignores a second click while it works. */
export function action(messages, work) {
  let busy = false;
  return async (event) => {
    event?.preventDefault();
    if (busy) return;
    busy = true;
    fill(messages);
    try {
      await work();
    } catch (error) {
      fill(messages, notice("fail", error.message));
    } finally {
      busy = false;
    }
  };
}

/** Keeps `area` showing `render(await load())` until the page is left, without taking the focus away. */
export async function keepFresh(area, signal, load, render) {
  let shown;
  while (!signal.aborted) {
    try {
      const data = await load();
      if (JSON.stringify(data) !== shown) refill(area, render(data));
      shown = JSON.stringify(data);
    } catch (error) {
      shown = null;
      fill(area, notice("fail", error.message));
      if (error.status === 401) return;
    }
    await pause(REFRESH_MS);
  }
}

export function refill(area, ...content) {
  const focused = area.contains(document.activeElement) && document.activeElement.href;
  fill(area, content);
  if (focused) [...area.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
}

export function countVerdicts(runs) {
  return Object.fromEntries(VERDICTS.map((verdict) => [verdict, runs.filter((run) => run.verdict === verdict).length]));
}

export const ended = (counts) => VERDICTS.reduce((sum, verdict) => sum + (counts[verdict] ?? 0), 0);

/** The tone and the word for a campaign. Green is kept for one whose every run has passed on unmodified cases. */
export function standing({ state, planned, counts, modified }) {
  if (unfinished(state)) return ["busy", state];
  if (counts.fail) return ["fail", state === "finished" ? "failed" : `failed, ${state}`];
  if (state !== "finished") return ["doubt", state];
  if (ended(counts) < planned) return ["doubt", "incomplete"];
  if (!counts.pass || counts.pass < ended(counts)) return ["doubt", "no verdict"];
  return modified?.length ? ["doubt", "modified scenarios: no run failed"] : ["pass", "passed"];
}

export const standingBadge = (campaign) => badge(...standing(campaign));

export const offenceText = (offence) => [knownMark(offence), `${stageName(offence)}: ${offence.message}`, soft(whereabouts(offence))];

export function failureText(run) {
  const found = offences(run);
  return [found.length > 1 && h("b", null, "Earliest offence. "), found.map(offenceText),
    run.unlike_baseline?.map((news) => soft(`New since the baseline: ${news}`))];
}

export function reportAddress(campaign, run) {
  return `report.html?${new URLSearchParams({ campaign })}${run ? `#run=${encodeURIComponent(run)}` : ""}`;
}
