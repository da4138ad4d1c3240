import { UnsecuredJWT } from "jose";
import { afterAll, describe, expect, test } from "vitest";
import { Caller, eventually } from "../support/caller.js";
import { startIdentityProvider } from "../support/identity-provider.js";
import { join, PASSWORD, Person } from "../support/person.js";
import { useServer } from "../support/server.js";

const provider = await startIdentityProvider();
afterAll(provider.close);
const server = useServer(provider.settings);
const signIn = (email, password, more) => new Person(server.url).post("/console/sign-in", { email, password, ...more });

describe("passwords", () => {
  test("a link works once, and only a hash is stored", async () => {
    const person = await join(server.owner, "editor");
    expect((await new Person(server.url).request(person.link)).status).toBe(404);
    const reply = await signIn(person.email.toUpperCase(), PASSWORD, { next: "//elsewhere.example" });
    expect(reply.location).toBe("/console");
    expect(reply.headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await server.dump()).not.toContain(PASSWORD);
    expect(
      (await new Caller(server.url, person.cookies.get("briefgate_session")).send("GET", "/api/v1/me")).status,
    ).toBe(401);
  });

  test("guesses are limited, and a reset ends the lock and the old sessions", async () => {
    const person = await join(server.owner, "viewer");
    const statuses = [];
    for (let n = 0; n < 11; n++) statuses.push((await signIn(person.email, n < 10 ? "wrong" : PASSWORD)).status);
    expect(statuses).toEqual([...Array(10).fill(401), 429]);
    const { url } = await server.owner.post(`/api/v1/members/${person.id}/sign-in-link`);
    await new Person(server.url).post(url, { name: "Sam", email: person.email, password: "a brand new password" });
    expect((await person.request("/console")).location).toContain("sign-in");
    expect((await signIn(person.email, "a brand new password")).status).toBe(303);
  });

  test("one email in two workspaces is two accounts", async () => {
    const [a, b] = [await server.workspace({ empty: true }), await server.workspace({ empty: true })];
    for (const team of [a, b]) await join(team, "viewer", { email: "both@team.example" });
    expect((await signIn("both@team.example", PASSWORD)).text).toContain("several workspaces");
    expect((await signIn("both@team.example", PASSWORD, { workspace: b.slug })).status).toBe(303);
  });
});

describe("members and keys", () => {
  test("the last owner stays, even when two try to leave at once", async () => {
    const team = await server.workspace({ empty: true });
    const me = (await team.get("/api/v1/me")).member_id;
    expect((await team.send("DELETE", `/api/v1/members/${me}`)).status).toBe(409);
    expect((await team.send("PATCH", `/api/v1/members/${me}`, { role: "editor" })).status).toBe(409);
    const { id } = await team.post("/api/v1/members", { email: "two@team.example", role: "owner" });
    await Promise.all([me, id].map((member) => team.send("DELETE", `/api/v1/members/${member}`)));
    expect(await server.rows("SELECT 1 FROM members WHERE id IN (?, ?) AND removed_at IS NULL", me, id)).toHaveLength(
      1,
    );
  });

  test("no key holds more than its maker, by any route", async () => {
    const manager = await server.owner.keyWith(["MANAGE_WORKSPACE"], { scopes: ["mcp:tools"], expires_in_days: 1 });
    const owner = (await server.owner.get("/api/v1/me")).member_id;
    for (const [path, body] of [
      ["keys", { name: "x", scopes: ["mcp:tools"], team_capabilities: ["APPROVE_CONTENT"] }],
      ["keys", { name: "x", team_capabilities: [] }],
      ["members", { email: "x@team.example", role: "owner" }],
      [`members/${owner}/sign-in-link`, {}],
    ]) {
      expect((await manager.send("POST", `/api/v1/${path}`, body)).status).toBe(403);
    }
    expect(
      (await manager.post("/api/v1/keys", { name: "x", scopes: ["mcp:tools:read"], team_capabilities: [] })).expires_at,
    ).not.toBeNull();
  });

  test("a key shows its last use, expires, and loses what its member loses", async () => {
    const team = await server.workspace();
    const key = await team.keyWith(["MANAGE_CONTENT", "MANAGE_WORKSPACE"]);
    await key.get("/api/v1/kanban");
    await eventually(async () => (await key.get("/api/v1/keys")).items[0].last_used_at);
    await team.post("/api/v1/members", { email: "next@team.example", role: "owner" });
    await team.ok("PATCH", `/api/v1/members/${(await team.get("/api/v1/me")).member_id}`, { role: "viewer" });
    expect((await key.send("GET", "/api/v1/kanban")).status).toBe(403);
    // Written straight to the database, as another isolate would, so only the cache's age can show it.
    await server.rows("UPDATE keys SET expires_at = '2020' WHERE id = ?", key.id);
    await eventually(async () => (await key.send("GET", "/api/v1/me")).status === 401);
  });
});

describe("an outside identity provider", () => {
  const me = async (claims) =>
    new Caller(server.url, typeof claims === "string" ? claims : await provider.sign(claims)).send("GET", "/api/v1/me");

  test("its JWTs work as bearer tokens for the member with that subject", async () => {
    await server.owner.post("/api/v1/members", { email: "jwt@team.example", role: "viewer", oidc_subject: "abc" });
    const good = { sub: "abc", aud: "briefgate-api" };
    expect((await me(good)).body).toMatchObject({
      scopes: ["mcp:full"],
      team_capabilities: ["VIEW_ANALYTICS", "VIEW_COMPANIES"],
    });
    expect(
      (await me({ sub: "abc", client_id: "console", token_use: "access", scope: "gate/mcp:tools:read" })).body.scopes,
    ).toEqual(["mcp:tools:read"]);
    for (const bad of [
      { aud: "other" },
      { aud: undefined },
      { iss: "https://other.example" },
      { exp: 1 },
      { exp: undefined },
      { sub: "stranger" },
    ])
      expect((await me({ ...good, ...bad })).status).toBe(401);
    expect(
      (await me(`${new UnsecuredJWT({ ...good, iss: provider.url }).setExpirationTime("1h").encode()}x`)).status,
    ).toBe(401);
    expect(provider.keyFetches).toBe(1);
    await provider.rotate();
    await eventually(async () => (await me(good)).status === 200);
  });

  test("people sign in through it, once invited and only with a verified email", async () => {
    await server.owner.post("/api/v1/members", { email: "sso@team.example", role: "editor" });
    const attempt = async (user, browser = new Person(server.url)) => {
      provider.user = user;
      const starter = new Person(server.url);
      const back = (await starter.request((await starter.request("/console/oidc")).location)).location;
      return (await (user.elsewhere ? browser : starter).request(back)).status;
    };
    const user = { sub: "sso-1", email: "sso@team.example", email_verified: true };
    expect(await attempt({ ...user, email_verified: false })).toBe(403);
    expect(await attempt({ ...user, nonce: "replayed" })).toBe(401);
    expect(await attempt({ ...user, elsewhere: true })).toBe(401);
    expect(await attempt(user)).toBe(303);
    expect(await attempt({ ...user, sub: "sso-2" })).toBe(403);
  });
});
