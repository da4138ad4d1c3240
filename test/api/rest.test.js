import { describe, expect, test } from "vitest";
import { edit, OPERATOR } from "../support/briefs.js";
import { Caller } from "../support/caller.js";
import { useServer } from "../support/server.js";

const server = useServer();

describe("errors", () => {
  test.each([undefined, "bg_wrong"])("the key %s is 401", async (key) => {
    const reply = await new Caller(server.url, key).send("GET", "/api/v1/briefs");
    expect(reply.headers.get("content-type")).toBe("application/problem+json");
    expect(reply.headers.get("www-authenticate")).toMatch(/^Bearer/);
    expect(reply.body).toMatchObject({
      status: 401,
      code: "unauthorized",
      request_id: reply.headers.get("x-request-id"),
    });
  });

  test.each([
    ['{"text": ', 400, "malformed_request"],
    ["[]", 422, "invalid_input"],
    [`{"text":${"[".repeat(500)}${"]".repeat(500)}}`, 400, "malformed_request"],
    [{ text: "x", brand_id: "typo" }, 422, "invalid_input"],
    [{ text: "é".repeat(140_000) }, 413, "too_large"],
    [{ text: "x", brand_voice_id: 42 }, 404, "not_found"],
  ])("bad input %# gets its code", async (body, status, code) => {
    expect((await server.owner.send("POST", "/api/v1/check", body)).body).toMatchObject({ status, code });
  });

  test("an unknown path is 404 and a wrong method is 405", async () => {
    expect((await server.owner.send("GET", "/api/v1/nothing")).body.code).toBe("not_found");
    const reply = await server.owner.send("DELETE", "/api/v1/check");
    expect([reply.status, reply.headers.get("allow")]).toEqual([405, "POST"]);
  });

  test("a malformed brief names its line and leaves the stored version", async () => {
    const team = await server.workspace();
    const reply = await team.send("PUT", "/api/v1/briefs/zoe", edit(OPERATOR, "2026-10-05", "2026-02-30"));
    expect(reply.body).toMatchObject({
      status: 422,
      errors: [{ line: 7, message: expect.stringContaining("no such date") }],
    });
    expect((await team.get("/api/v1/briefs/zoe")).version).toBe(1);
    expect(await team.actions("subject=zoe")).toEqual(["brief.created"]);
  });
});

describe("concurrent writes", () => {
  test("each upload gets its own version", async () => {
    const team = await server.workspace();
    const stored = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((n) => team.ok("PUT", "/api/v1/briefs/zoe", `${OPERATOR}\nEdit ${n}\n`)),
    );
    expect(stored.map(({ version }) => version).sort()).toEqual([2, 3, 4, 5, 6, 7]);
  });

  test("If-Match lets one editor through", async () => {
    const team = await server.workspace();
    const replies = await Promise.all(
      [1, 2, 3].map((n) => team.send("PUT", "/api/v1/briefs/zoe", `${OPERATOR}\nEdit ${n}\n`, { "if-match": '"1"' })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  });

  test("an Idempotency-Key creates once, and its stored reply is encrypted", async () => {
    const team = await server.workspace({ empty: true });
    const create = (name) =>
      team.send("POST", "/api/v1/keys", { name, team_capabilities: [] }, { "idempotency-key": "once" });
    const replies = await Promise.all([1, 2, 3, 4].map(() => create("a")));
    expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    expect(await team.actions()).toEqual(["key.created"]);
    expect(await server.dump()).not.toContain(replies[0].body.key);
    expect((await create("b")).body).toMatchObject({ status: 409, code: "idempotency_conflict" });
  });

  test("a request that fails leaves its Idempotency-Key free", async () => {
    const team = await server.workspace();
    const save = (brand_voice_id) =>
      team.send("POST", "/api/v1/content", { title: "T", text: "Hi.", brand_voice_id }, { "idempotency-key": "k" });
    expect([(await save("absent")).status, (await save("larkspur")).status]).toEqual([404, 201]);
  });
});
