// A link cannot carry the token, so this page fetches a campaign's report and then becomes it.
import { campaignPath, request } from "./api.js";
import { fill, notice } from "./shared/dom.js";

try {
  const campaign = new URLSearchParams(location.search).get("campaign");
  if (!campaign) throw new Error("The address names no campaign.");
  const page = await (await request(`${campaignPath(campaign)}/report.html`)).text();
  document.open();
  document.write(page);
  document.close();
} catch (error) {
  fill(document.querySelector("main"), notice("fail", error.message));
}
