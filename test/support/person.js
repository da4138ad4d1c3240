import { Caller } from "./caller.js";
import { TEAM_CAPABILITIES } from "./permissions.js";

export const PASSWORD = "correct horse battery";

/** A browser without scripts: it keeps cookies, and posts forms with the token that the last page gave it. */
export class Person {
  cookies = new Map();

  constructor(url) {
    this.url = url;
  }

  async request(path, init = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(new URL(path, this.url), {
      ...init,
      redirect: "manual",
      headers: { cookie, ...init.headers },
    });
    for (const line of response.headers.getSetCookie()) this.cookies.set(...line.split(";")[0].split("="));
    const text = await response.text();
    this.csrf = /name="csrf" value="(\w+)"/.exec(text)?.[1] ?? this.csrf;
    return { status: response.status, headers: response.headers, location: response.headers.get("location"), text };
  }

  post(path, fields = {}, headers = {}) {
    return this.request(path, {
      method: "POST",
      body: new URLSearchParams({ csrf: this.csrf ?? "", ...fields }),
      headers,
    });
  }
}

let count = 0;

/** Invites a member and signs them in through their link. */
export async function join(team, role, more = {}) {
  const email = more.email ?? `person${++count}@team.example`;
  const { id, url } = await team.post("/api/v1/members", { email, role, ...more });
  const person = Object.assign(new Person(team.url), { id, email, link: url });
  const { status } = await person.post(url, { name: `Sam ${role}`, email, password: PASSWORD });
  if (status !== 303) throw new Error(`The invitation answered ${status}`);
  await person.request("/console");
  return person;
}

/** A second owner, through a key of their own. */
export async function secondOwner(team) {
  const person = await join(team, "owner");
  const fields = [
    ["csrf", person.csrf],
    ["name", "Their key"],
    ...TEAM_CAPABILITIES.map((name) => ["team_capabilities", name]),
  ];
  const { text } = await person.request("/console/keys", { method: "POST", body: new URLSearchParams(fields) });
  return Object.assign(new Caller(team.url, /bg_[\w-]{43}/.exec(text)[0], team.slug), { memberId: person.id });
}
