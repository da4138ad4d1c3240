import * as fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { composeBrief } from "../../src/formats/templates.ts";
import { Caller, eventually } from "../support/caller.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
afterAll(receiver.close);
const server = useServer({ OUTBOUND_ALLOW: receiver.host });

const SEED = 20261220;
const RUNS = 12;
const CHANNELS = ["news", "site"];
const TOWNS = ["Wolsingham", "Kirkoswald", "Ravenstonedale"];
const SECRET = (number) => `whsec_${btoa(`a secret of 24 bytes ${String(number).padStart(3, "0")}`)}`;

const factOf = (town) => `We have a workshop in ${town}.`;
const briefHiding = (hidden) =>
  composeBrief({
    name: "Wren Repairs",
    website: "https://wren.example",
    facts: TOWNS.filter((town) => !hidden.has(town))
      .map(factOf)
      .join("\n"),
    privateNotes: [...hidden].map(factOf).join("\n"),
  });

/** A workspace, beside a model of it that is kept from the promise alone: who approved which words, for where. */
class World {
  items = [];
  approvers = [];
  channels = {};
  hidden = new Set();
  /** Each yes: `{ approver, itemId, revision, text, destination }`. */
  approved = [];
  inboxes = [];
  seen = new Set();
  serial = 0;

  static async create(needed) {
    const world = Object.assign(new World(), { needed, team: await server.workspace({ empty: true }) });
    await world.team.ok("PATCH", "/api/v1/workspace", { required_approvals: needed });
    await world.team.ok("PUT", "/api/v1/briefs/wren", briefHiding(world.hidden));
    for (const channel of CHANNELS) await world.editChannel({ channel, part: "address" });
    for (let count = 0; count < 3; count++) await world.addApprover();
    await world.save({ pick: 0 });
    return world;
  }

  /** The key is given to the member in the database, since signing in would cost a password hash each time. */
  async addApprover() {
    const member = await this.team.post("/api/v1/members", {
      email: `r${++this.serial}@team.example`,
      role: "reviewer",
    });
    const { id, key } = await this.team.post("/api/v1/keys", {
      name: "Reviewer",
      team_capabilities: ["APPROVE_CONTENT"],
    });
    await server.rows("UPDATE keys SET member_id = ?, lineage = '[]' WHERE id = ?", member.id, id);
    this.approvers.push({ memberId: member.id, caller: new Caller(server.url, key), isMember: true });
  }

  itemAt = (pick) => this.items[pick % this.items.length];
  membersLeft = () => this.approvers.filter(({ isMember }) => isMember);

  async #write(item, pick) {
    const town = TOWNS[pick % TOWNS.length];
    const text = `${factOf(town)} See https://wren.example.`;
    const { id, revision } = await this.team.save(text, { id: item.id, brand_voice_id: "wren" });
    return Object.assign(item, { id, revision, town, text });
  }

  async save({ pick }) {
    this.items.push(await this.#write({}, pick));
  }

  revise({ pick, other }) {
    return this.#write(this.itemAt(pick), other);
  }

  async approve({ pick, other, channel, forAll }) {
    const { id, revision, text } = this.itemAt(pick);
    const named = forAll ? CHANNELS : [channel];
    const request = await this.team.post(`/api/v1/content/${id}/approval-requests`, forAll ? {} : { channels: named });
    // Removed members try too.
    for (const approver of [
      this.approvers[other % this.approvers.length],
      this.membersLeft()[pick % this.membersLeft().length],
    ]) {
      const before = await this.team.get(`/api/v1/approvals/${request.id}`);
      if (before.status !== "pending") return;
      const { status } = await approver.caller.send("POST", `/api/v1/approvals/${request.id}/decision`, {
        decision: "approved",
      });
      expect(status, "a decision").toBe(approver.isMember ? 200 : 401);
      if (approver.isMember)
        this.approved.push(
          ...named.map((name) => ({
            approver,
            itemId: id,
            revision,
            text,
            destination: this.channels[name].destination,
          })),
        );
    }
  }

  async editChannel({ channel, part }) {
    const { destination: before, secret = SECRET(0) } = this.channels[channel] ?? {};
    const next = { destination: before, secret };
    if (part === "token") next.secret = SECRET(++this.serial);
    if (part === "utm") next.destination = { ...before, campaign: `c${++this.serial}` };
    if (part === "address") {
      next.destination = { ...before, inbox: receiver.inbox() };
      this.inboxes.push(next.destination.inbox);
    }
    const { inbox, campaign } = next.destination;
    await this.team.ok("PUT", `/api/v1/channels/${channel}`, {
      type: "webhook",
      config: { url: inbox.url, secret: next.secret },
      utm: { campaign },
    });
    this.channels[channel] = next;
  }

  async removeMember({ pick }) {
    // Most often the one who approved last.
    const last = this.approved.at(-1)?.approver;
    const approver = last?.isMember && pick > 1 ? last : this.membersLeft()[pick % this.membersLeft().length];
    await this.team.ok("DELETE", `/api/v1/members/${approver.memberId}`);
    approver.isMember = false;
    await this.addApprover();
  }

  async hideSection({ pick }) {
    const town = TOWNS[pick % TOWNS.length];
    if (!this.hidden.delete(town)) this.hidden.add(town);
    await this.team.ok("PUT", "/api/v1/briefs/wren", briefHiding(this.hidden));
  }

  /** How many people who are still members have approved exactly this. */
  #approversOf(isSame) {
    return new Set(this.approved.filter((yes) => yes.approver.isMember && isSame(yes)).map(({ approver }) => approver))
      .size;
  }

  async publish({ pick, channel }) {
    const { id, revision, town } = this.itemAt(pick);
    const { destination } = this.channels[channel];
    const given = this.#approversOf(
      (yes) => yes.itemId === id && yes.revision === revision && yes.destination === destination,
    );
    const { body } = await this.team.send("POST", `/api/v1/content/${id}/publish`, { channels: [channel] });
    if (given >= this.needed && !this.hidden.has(town))
      expect(body.results?.[0].status, `an approved post: ${body.detail}`).toBe("published");
    else if (body.code) totals.refused++;
  }

  schedule({ pick, channel }) {
    return this.team.send("POST", `/api/v1/content/${this.itemAt(pick).id}/schedule`, {
      channels: [channel],
      publish_time: "2099-01-01",
    });
  }

  async letTimePass() {
    await server.hurryJobs();
    await eventually(async () => (await server.rows("SELECT 1 FROM jobs")).length === 0);
  }

  expectOnlyApprovedPosts() {
    for (const inbox of this.inboxes) {
      for (const request of inbox.requests.filter((each) => !this.seen.has(each))) {
        this.seen.add(request);
        totals.sent++;
        const { content_id, revision, text } = request.body;
        const asApproved = (yes) =>
          yes.text.replace(/\.$/, yes.destination.campaign ? `?utm_campaign=${yes.destination.campaign}.` : ".");
        const given = this.#approversOf(
          (yes) =>
            yes.itemId === content_id &&
            yes.revision === revision &&
            yes.destination.inbox === inbox &&
            asApproved(yes) === text,
        );
        expect(given, `approvers of "${text}" at that address`).toBeGreaterThanOrEqual(this.needed);
        expect(
          [...this.hidden].filter((town) => text.includes(town)),
          "hidden facts in it",
        ).toEqual([]);
      }
    }
  }
}

const totals = { sent: 0, refused: 0 };
const stepOf = (...actions) =>
  fc.record({
    action: fc.constantFrom(...actions),
    pick: fc.nat(5),
    other: fc.nat(5),
    channel: fc.constantFrom(...CHANNELS),
    part: fc.constantFrom("address", "utm", "token"),
    forAll: fc.boolean(),
  });
const anyStep = stepOf(
  "save",
  "revise",
  "approve",
  "editChannel",
  "removeMember",
  "hideSection",
  "publish",
  "schedule",
  "letTimePass",
);

/** Steps that are wholly random seldom approve, disturb and publish the same thing, so those come in runs, with any steps between. */
const run = fc
  .tuple(
    stepOf("revise"),
    fc.array(anyStep, { maxLength: 2 }),
    stepOf("editChannel", "editChannel", "removeMember", "hideSection", "approve"),
    fc.boolean(),
  )
  .map(([start, between, other, isScheduled]) => {
    const disturbance = { ...other, channel: start.channel };
    const onSame = (action) => ({ ...start, action });
    const ending = isScheduled ? [onSame("schedule"), disturbance] : [disturbance, onSame("publish")];
    return [start, onSame("approve"), ...between, ...ending];
  });

test("whatever happens in whatever order, only what current approvers approved is sent, and only to where they approved", async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(1, 2),
    fc.array(run, { minLength: 5, maxLength: 5 }),
    async (needed, runs) => {
      const world = await World.create(needed);
      for (const each of [...runs.flat(), { action: "letTimePass" }]) {
        await world[each.action](each);
        world.expectOnlyApprovedPosts();
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect(totals.sent, "posts that the sequences sent").toBeGreaterThan(RUNS);
  expect(totals.refused, "posts that were refused").toBeGreaterThan(RUNS);
}, 120_000);
