import { gzipSync } from "node:zlib";
import { afterAll, beforeEach, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { pdfOf, text as printed } from "../support/pdf-files.js";
import { useServer } from "../support/server.js";
import { pageOf, readingOf, startWebsite } from "../support/website.js";

const [site, elsewhere] = [await startWebsite(), await startWebsite()];
afterAll(() => Promise.all([site.close(), elsewhere.close()]));
const server = useServer({ OUTBOUND_ALLOW: `${site.host},${elsewhere.host}` });

const FITTERS = "We employ 37 fitters.";
const sitemapOf = (...paths) =>
  `<urlset>${paths.map((path) => `<url><loc>${site.url}${path}</loc></url>`).join("")}</urlset>`;
const priceList = (orchard) => {
  const rows = [
    ["Plan", "Monthly price"],
    ["Orchard", orchard],
    ["Meadow", "$240"],
    ["Paddock", "$310"],
  ];
  const cells = rows.flatMap((row, at) =>
    row.map((cell, column) => printed(72 + 200 * column, 160 + 20 * at, cell, { bold: at === 0 })),
  );
  return pdfOf([[printed(72, 110, "Price list", { size: 18 }), ...cells]]);
};
const check = (team, text) => team.post("/api/v1/check", { text, brand_voice_id: "larkspur" });

beforeEach(() => {
  site.requests.length = 0;
  site.pages = {
    "/": pageOf("<h1>Rooftop solar</h1><p>We fit panels on barns.</p>"),
    "/about": pageOf(`<h1>About</h1><p>${FITTERS}</p>`),
    "/prices": pageOf("<h1>Prices</h1><p>A survey costs $140.</p>"),
  };
});

async function read(team, more = {}) {
  await team.ok("PUT", "/api/v1/sites/web", { url: site.url, brand_voice_id: "larkspur", ...more });
  return readingOf(team, "web");
}

test("from a site and a PDF price list to a published post, which a new price makes outdated", async () => {
  const team = await server.workspace();
  const putPrices = (orchard) => team.ok("PUT", "/api/v1/sources/prices?brand_voice_id=larkspur", priceList(orchard));
  expect(await read(team), "the site").toMatchObject({ status: "done", pages_read: 3 });
  expect(await putPrices("$120"), "the price list").toMatchObject({ format: "pdf" });

  const news = "Our vans run on batteries.";
  const text = `${FITTERS} The Orchard plan costs $120 a month. ${news}`;
  const { claims } = await check(team, text);
  expect(
    claims.map(({ status, evidence }) => [status, status === "supported" ? evidence[0].origin.place : undefined]),
    "the first check",
  ).toEqual([
    ["supported", `${site.url}/about`],
    ["supported", "page 1"],
    ["unverified", undefined],
  ]);
  await team.post("/api/v1/facts", { brand_voice_id: "larkspur", text: news });
  expect((await check(team, text)).verdict, "with the fact confirmed").toBe("verified");

  const publish = async (words) => {
    const { id } = await team.save(words);
    await team.approve(id);
    await team.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
    return id;
  };
  const id = await publish(text);
  await publish(`The Meadow plan costs $240 a month. ${news}`);
  await putPrices("$135");
  await eventually(
    async () =>
      (await server.rows("SELECT 1 FROM jobs WHERE kind = 'recheck' AND payload NOT LIKE '%savedSince%'")).length === 0,
  );
  expect((await team.get("/api/v1/outdated")).items, "what is outdated").toMatchObject([
    {
      id,
      status: "published",
      claims: [
        {
          text: "The Orchard plan costs $120 a month.",
          was: [{ text: "Orchard, Monthly price: $120" }],
          evidence: [{ text: "Orchard, Monthly price: $135" }],
        },
      ],
    },
  ]);
});

test("it reads by links and sitemaps, stays on the site, and obeys robots.txt, through redirects too", async () => {
  const links = [
    "/staff/pay",
    "/moved",
    "/away",
    "/gone",
    "/about#team",
    "/about?utm_source=x",
    "/draft",
    `${elsewhere.url}/theirs`,
  ];
  Object.assign(site.pages, {
    "/robots.txt": `User-agent: *\nDisallow: /staff\nSitemap: ${site.url}/index.xml`,
    "/index.xml": `<sitemapindex><sitemap><loc>${site.url}/pages.xml.gz</loc></sitemap></sitemapindex>`,
    "/pages.xml.gz": { body: gzipSync(sitemapOf("/unlinked", "/staff/list")) },
    "/": pageOf(`<p>We fit panels on barns.</p>${links.map((href) => `<a href="${href}">More</a>`).join(" ")}`),
    "/unlinked": pageOf("<p>We have 12 vans.</p>"),
    "/draft": pageOf("<p>We have 99 lorries.</p>", '<meta name="robots" content="noindex">'),
    "/moved": { status: 301, headers: { location: "/staff/moved" } },
    "/away": { status: 302, headers: { location: `${elsewhere.url}/away` } },
  });
  const team = await server.workspace();
  const { pages_read, notes } = await read(team);
  expect(pages_read, "the pages").toBe(4);
  expect(
    [site.requests.filter((path) => path.startsWith("/staff")), elsewhere.requests],
    "what must not be asked for",
  ).toEqual([[], []]);
  expect(
    site.requests.filter((path) => path.startsWith("/about")),
    "one page under three addresses",
  ).toHaveLength(1);
  expect(notes.map(({ url }) => url.slice(site.url.length)).sort(), "what it says it left out").toEqual([
    "/away",
    "/draft",
    "/gone",
    "/moved",
    "/staff/list",
    "/staff/pay",
  ]);

  expect((await check(team, "We have 12 vans.")).verdict, "a page that only the sitemap names").toBe("verified");
  expect((await check(team, "We have 99 lorries.")).verdict, "a page that asks not to be indexed").toBe("blocked");
  expect((await check(team, `Read ${site.url}/unlinked today.`)).passed, "a page's address").toBe(true);
  expect((await check(team, `Read ${site.url}/invented today.`)).passed, "another address").toBe(false);
  const { text } = await team.get("/api/v1/sources/web/file");
  expect(text.match(/3 depots/g), "the footer").toHaveLength(1);
});

test("a footer that no tag marks counts once too", async () => {
  for (const [path, html] of Object.entries(site.pages)) site.pages[path] = html.replaceAll("footer>", "div>");
  const team = await server.workspace();
  await read(team);
  expect((await team.get("/api/v1/sources/web/file")).text.match(/3 depots/g)).toHaveLength(1);
});

test("it stops at its limit and says so, and the sitemap's other addresses are still known links", async () => {
  const paths = Array.from({ length: 9 }, (_, index) => `/news/${index}`);
  for (const path of paths) site.pages[path] = pageOf(`<p>News of ${path}.</p>`);
  site.pages["/sitemap.xml"] = sitemapOf(...paths);
  const team = await server.workspace();
  expect(await read(team, { max_pages: 5 }), "the reading").toMatchObject({
    pages_read: 5,
    pages_found: 12,
    notes: [{ message: expect.stringContaining("7 more") }],
  });
  expect((await check(team, `Read ${site.url}/news/8 today.`)).passed, "an address that was not read").toBe(true);
});

test("on its schedule it is read again: an unchanged site makes no version, and a failing page keeps its facts", async () => {
  const team = await server.workspace();
  const again = async () => {
    const { read_at } = await team.get("/api/v1/sites/web");
    await server.rows("UPDATE sites SET next_read_at = '2020' WHERE refresh_days = 7");
    await (await server.miniflare.getWorker()).scheduled({ cron: "* * * * *" });
    await eventually(async () => (await team.get("/api/v1/sites/web")).read_at !== read_at);
    return (await team.get("/api/v1/sources/web")).version;
  };
  expect((await read(team, { refresh_days: 7 })).next_read_at > new Date().toISOString(), "it is due later").toBe(true);
  expect(await again(), "unchanged").toBe(1);

  site.pages["/about"] = { status: 503, headers: { "retry-after": "0.01" } };
  site.pages["/prices"] = pageOf("<h1>Prices</h1><p>A survey costs $160.</p>");
  expect(await again(), "changed").toBe(2);
  expect((await check(team, `${FITTERS} A survey costs $160.`)).verdict, "the kept page and the new one").toBe(
    "verified",
  );

  await team.ok("DELETE", "/api/v1/sources/web");
  expect((await team.get("/api/v1/sites")).items, "with its source deleted").toEqual([]);
});

test("a maintenance page does not take a site's facts away, unless its address is added again", async () => {
  const team = await server.workspace();
  await read(team);
  site.pages = { "/": "<html><body><p>Back soon.</p></body></html>" };
  await team.post("/api/v1/sites/web/read", {});
  expect(await readingOf(team, "web"), "the reading").toMatchObject({
    status: "failed",
    error: expect.stringMatching(/1 of the 3 pages.*maintenance/),
  });
  expect((await check(team, FITTERS)).verdict, "its facts").toBe("verified");
  expect(await read(team), "added again").toMatchObject({ status: "done", pages_read: 1 });
});

test.for([
  ["robots.txt forbids it", { "/robots.txt": "User-agent: Briefgate\nDisallow: /" }, /robots\.txt does not allow/],
  ["robots.txt cannot be had", { "/robots.txt": { status: 500 } }, /robots\.txt answered HTTP 500/],
  ["its first page is missing", { "/": { status: 404 } }, /HTTP 404/],
  [
    "it has no text",
    { "/": '<html><body><div id="app"></div><script src="/app.js"></script></body></html>' },
    /Scripts are not run/,
  ],
])("the reading fails and names the cause when %s", async ([, pages, cause]) => {
  Object.assign(site.pages, pages);
  expect(await read(await server.workspace())).toMatchObject({ status: "failed", error: expect.stringMatching(cause) });
});

test("an address that the outbound rule refuses, or the id of a file, is refused at once", async () => {
  const team = await server.workspace();
  const put = (url) => team.send("PUT", "/api/v1/sites/web", { url });
  expect((await put(server.url)).body.code, "a loopback address that is not allowed").toBe("url_not_allowed");
  await team.ok("PUT", "/api/v1/sources/web", "A note.");
  expect((await put(site.url)).status, "the id of a file").toBe(409);
});
