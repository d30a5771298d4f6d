// The REST service. The token is asked for when the server wants one, and kept until the tab closes.
import { h, notice } from "./shared/dom.js";

const TOKEN = "etcs-lab-token";
const RETRY_MS = 1000;
let asking = null;

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;
export const forgetToken = () => sessionStorage.removeItem(TOKEN);
export const campaignPath = (id) => `campaigns/${encodeURIComponent(id)}`;
export const scenarioPath = (id) => `scenarios/${encodeURIComponent(id)}`;
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Refused extends Error {
  constructor(response, detail) {
    super(detail);
    this.status = response.status;
    this.location = response.headers.get("Location");
  }
}

/** Requests that are refused together share one question. */
function askForToken(wrong) {
  asking ??= new Promise((resolve) => {
    const input = h("input", { id: "token", type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
    const accept = (event) => {
      event.preventDefault();
      sessionStorage.setItem(TOKEN, input.value.trim());
      dialog.close();
    };
    const dialog = h("dialog", { "aria-label": "Token" }, h("form", { onsubmit: accept },
      h("h2", null, "This lab needs its token"),
      wrong && notice("fail", "The token is wrong."),
      h("label", null, "ETCS_LAB_TOKEN, or the content of the server's token file", input),
      h("button", { class: "primary" }, "Continue")));
    dialog.addEventListener("close", () => {
      dialog.remove();
      asking = null;
      resolve();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}

/** The path is relative, so that the console also works below a proxy's prefix. */
export async function request(path, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem(TOKEN);
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(`v1/${path}`, { ...options, headers }).catch((error) => {
      throw options.signal?.aborted ? error : new Error("The server cannot be reached.");
    });
    if (response.ok) return response;
    if (response.status !== 401) {
      const problem = await response.json().catch(() => ({}));
      throw new Refused(response, problem.detail ?? `The server answered ${response.status}.`);
    }
    if (token !== sessionStorage.getItem(TOKEN)) continue;
    forgetToken();
    await askForToken(token !== null);
    if (!hasToken()) throw new Refused(401, "This lab needs its token. Reload the page to enter it.");
  }
}

export async function getJson(path, options) {
  const text = await (await request(path, options)).text();
  // A seed may be too large for a JavaScript number.
  return JSON.parse(text.replace(/"seed":(\d+)/g, '"seed":"$1"'));
}

export const postJson = (path, body) =>
  getJson(path, { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });

export async function download(path, name) {
  const href = URL.createObjectURL(await (await request(path)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Server-sent events, in the batches in which they arrive. EventSource cannot send a token. */
async function* eventBatches(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (rest + chunk.value).split("\n\n");
    rest = events.pop();
    yield events.map((text) => Object.fromEntries([...text.matchAll(/(?:^|\n)(\w+): ([^\n]*)/g)].map((m) => m.slice(1))));
  }
}

export const unfinished = (state) => state === "queued" || state === "running";

/** Tells `onNews` of {runs, progress, lost} until the campaign ends. It rides out a dropped connection. */
export async function follow(id, signal, onNews) {
  let last = "0";
  while (!signal.aborted) {
    try {
      const response = await request(`${campaignPath(id)}/events`, { signal, headers: { "Last-Event-ID": last } });
      for await (const events of eventBatches(response)) {
        const named = (name) => events.filter(({ event }) => event === name);
        const progress = named("state").map(({ data }) => JSON.parse(data)).at(-1);
        last = named("run").at(-1)?.id ?? last;
        onNews({ runs: named("run").map(({ data }) => JSON.parse(data)), progress });
        if (progress && !unfinished(progress.state)) return;
      }
    } catch (error) {
      if (signal.aborted || (error instanceof Refused && error.status < 500)) throw error;
    }
    onNews({ runs: [], lost: true });
    await pause(RETRY_MS);
  }
}
