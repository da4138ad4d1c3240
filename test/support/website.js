import { eventually } from "./caller.js";
import { listen } from "./loopback.js";

const MENU = '<nav><a href="/">Home</a> <a href="/about">About</a> <a href="/prices">Prices</a></nav>';
const FOOTER = "<footer><p>Larkspur Solar has 3 depots.</p></footer>";

/** A page of the fictional company's site, with its menu and footer. */
export function pageOf(body, head = "") {
  return `<!doctype html><html><head>${head}</head><body>${MENU}<main>${body}</main>${FOOTER}</body></html>`;
}

/** A site on loopback. `pages` maps a path to its HTML, or to `{status, headers, body}`, and can be changed while it runs. */
export async function startWebsite() {
  const site = { pages: {}, requests: [] };
  const server = await listen(({ url }, response) => {
    site.requests.push(url);
    const found = site.pages[url] ?? { status: 404 };
    const { status = 200, headers = {}, body = "" } = typeof found === "string" ? { body: found } : found;
    response.writeHead(status, { "content-type": "text/html; charset=utf-8", ...headers }).end(body);
  });
  return Object.assign(site, server);
}

/** Waits for the reading of a site to end, and gives its record. */
export function readingOf(team, id) {
  return eventually(async () => {
    const site = await team.get(`/api/v1/sites/${id}`);
    return ["done", "failed"].includes(site.status) && site;
  });
}
