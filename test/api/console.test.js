import Papa from "papaparse";
import { expect, test } from "vitest";
import { CLAIMS, edit, OPERATOR } from "../support/briefs.js";
import { join, Person } from "../support/person.js";
import { useServer } from "../support/server.js";

const server = useServer();
const HOSTILE = "<img src=x onerror=alert(1)>";

test("pages need a session, and have a strict policy with no inline script", async () => {
  expect((await new Person(server.url).request("/")).location).toBe("/console");
  expect((await new Person(server.url).request("/console/keys")).location).toBe(
    "/console/sign-in?next=%2Fconsole%2Fkeys",
  );
  const { headers, text } = await (await join(await server.workspace(), "owner")).request("/console/board");
  expect(headers.get("content-security-policy")).toMatch(/script-src 'self';.*frame-ancestors 'none'/);
  expect(text).not.toMatch(/<script(?![^>]* src=)| style=| on\w+=/);
});

test("a form needs this session's token and this site's origin", async () => {
  const team = await server.workspace();
  const [person, other] = [await join(team, "owner"), await join(team, "owner")];
  const create = (fields, headers) => person.post("/console/keys", { name: "k", ...fields }, headers);
  for (const reply of [
    await create({ csrf: "" }),
    await create({ csrf: other.csrf }),
    await create({}, { origin: "https://elsewhere.example" }),
  ])
    expect(reply.status).toBe(403);
  expect((await create()).text).toContain("Here is the key");
  expect(await team.actions("action=key")).toEqual(["key.created"]);
});

test("a role limits pages and forms as it limits the API", async () => {
  const viewer = await join(await server.workspace(), "viewer");
  expect((await viewer.request("/console/briefs/zoe")).text).not.toMatch(/Quokka|Tromsø|href="\/console\/keys"/);
  for (const path of ["/console/keys", "/console/board", "/console/briefs/zoe/versions", "/console/audit.csv"])
    expect((await viewer.request(path)).status).toBe(403);
  expect((await viewer.post("/console/briefs/zoe", { text: OPERATOR })).status).toBe(403);
});

test("a refused form keeps what was typed and marks the field", async () => {
  const person = await join(await server.workspace(), "owner");
  const { status, text } = await person.post("/console/new-brief", {
    name: "Otter",
    facts: `${HOSTILE}\nThe sale (private)`,
    voice: "Calm",
  });
  expect(status).toBe(422);
  expect(text).toMatch(/<textarea[^>]*name="facts"[^>]*aria-invalid="true"[^>]*>\n&lt;img/);
  expect(text).toContain("Calm</textarea>");
});

test("the second of two editors sees the first one's change, and loses nothing", async () => {
  const team = await server.workspace();
  const [first, second] = [await join(team, "editor"), await join(team, "editor")];
  await first.post("/console/briefs/zoe", { if_match: 1, text: edit(OPERATOR, "15 years", "16 years") });
  const { status, text } = await second.post("/console/briefs/zoe", {
    if_match: 1,
    text: edit(OPERATOR, "15 years", "17 years"),
  });
  expect(status).toBe(412);
  expect(text).toMatch(/<del>-- 16 years.*name="if_match" value="2".*<textarea.*17 years/s);
  expect((await team.get("/api/v1/briefs/zoe/file")).text).toContain("16 years");
});

test("users' text stays text on pages, in fragments and in the CSV export", async () => {
  const team = await server.workspace();
  const person = await join(team, "owner");
  const formula = await team.keyWith(["MANAGE_CONTENT"], { name: '=HYPERLINK("x")' });
  const { id } = await formula.save(HOSTILE, { title: HOSTILE });
  await team.ok("PUT", "/api/v1/briefs/zoe", edit(OPERATOR, "name: Zoë Marchand", `name: ${HOSTILE}`));
  const pages = await Promise.all(
    [
      "",
      "/board",
      `/board/${id}`,
      `/board/${id}/revisions/1`,
      "/briefs",
      "/briefs/zoe",
      "/briefs/zoe/versions",
      "/board-columns",
    ].map((path) => person.request(`/console${path}`)),
  );
  for (const { text } of [
    ...pages,
    await person.post("/console/check/live", { text: `${HOSTILE} effortless`, brand_voice_id: "larkspur" }),
  ]) {
    expect(text).toContain("&lt;img src=x");
    expect(text).not.toContain("<img src=x");
  }
  const { data } = Papa.parse((await person.request("/console/audit.csv?action=content")).text, {
    header: true,
    skipEmptyLines: true,
  });
  expect(data).toMatchObject([{ actor: `'=HYPERLINK("x")`, action: "content.created" }]);
});

test("only a verified draft is green, on the board, its own page, the home page and the Check page", async () => {
  const cases = [
    [CLAIMS.contradicted, "error", "1 to fix"],
    [CLAIMS.open, "warning", "1 to confirm"],
    [CLAIMS.supported, "good", "Every claim matches a fact"],
  ];
  const team = await server.workspace();
  const person = await join(team, "owner");
  let id;
  for (const [text, tone, words] of cases) {
    ({ id } = await team.save(text, { id }));
    const pages = {
      board: await person.request("/console/board"),
      item: await person.request(`/console/board/${id}`),
      home: await person.request("/console"),
      check: await person.post("/console/check", { text, brand_voice_id: "larkspur" }),
    };
    for (const [name, page] of Object.entries(pages))
      expect(page.text, `${name}: ${text}`).toContain(
        `<span class="row verdict"><span class="badge ${tone}">${words}<`,
      );
  }
  const ungrounded = await person.post("/console/check", { text: CLAIMS.supported });
  expect(ungrounded.text, "with no facts to check against").toContain('badge warning">Facts not checked');
});
