// Shows the page that the address names: #PAGE?PARAMETERS.
import { forgetToken, hasToken } from "./api.js";
import { campaignPage } from "./campaign.js";
import { campaignsPage } from "./campaigns.js";
import { comparePage } from "./compare.js";
import { decodePage } from "./decode.js";
import { nodesPage } from "./nodes.js";
import { scenarioPage, scenariosPage } from "./scenarios.js";
import { fill, notice } from "./shared/dom.js";
import { pageHeading } from "./widgets.js";

// A page takes the parameters and a signal that tells when it is left, and gives its content.
const PAGES = new Map(Object.entries({
  campaigns: campaignsPage, campaign: campaignPage, scenarios: scenariosPage, scenario: scenarioPage,
  compare: comparePage, decode: decodePage, nodes: nodesPage,
}));
const main = document.querySelector("main");
const forget = document.getElementById("forget");
let leaving = new AbortController();

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [asked, query] = location.hash.slice(1).split("?");
  const name = PAGES.has(asked) ? asked : "campaigns";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash.startsWith(`#${name}`) ? "page" : null;
  }
  let content;
  try {
    content = await PAGES.get(name)(new URLSearchParams(query), signal);
  } catch (error) {
    content = [pageHeading("This page cannot be shown"), notice("fail", error.message)];
  }
  if (signal.aborted) return;
  const heading = fill(main, content).querySelector("h1");
  document.title = `${heading.textContent} · etcs-lab console`;
  heading.focus();
}

const offerToForget = () => (forget.hidden = !hasToken());
forget.addEventListener("click", () => {
  forgetToken();
  location.reload();
});
addEventListener("close", offerToForget, true); // Of the dialog that asks for the token.
addEventListener("hashchange", route);
offerToForget();
route();
