import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { apiNames } from "../support/api-names.js";
import { scratchFolder, startServer } from "../support/start.js";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/released/${name}`, import.meta.url));

test("no route, tool, field or export that was released has gone", async () => {
  const present = new Set(await apiNames());
  expect(
    readFileSync(fixture("api-0.1.txt"), "utf8")
      .trim()
      .split("\n")
      .flatMap((line) =>
        line
          .split(" ")
          .slice(1)
          .map((name) => `${line.split(" ")[0]} ${name}`),
      )
      .filter((name) => !present.has(name)),
  ).toEqual([]);
});

test("a data folder made by 0.1 opens whole", async () => {
  const data = scratchFolder();
  execFileSync("tar", ["-xzf", fixture("data-0.1.tar.gz"), "-C", data]);
  const server = await startServer({}, {}, data);
  try {
    for (const [path, reply] of Object.entries(JSON.parse(readFileSync(`${data}/replies.json`, "utf8"))))
      expect(await server.owner.get(path), path).toMatchObject(reply);
    const cards = Object.values((await server.owner.get("/api/v1/kanban")).columns).flatMap(({ items }) => items);
    expect(
      new Set(cards.map(({ errors, verdict, open_claims }) => `${errors > 0} ${verdict} ${open_claims}`)),
      "no card is verified",
    ).toEqual(new Set(["false needs_review null", "true blocked null"]));
    expect((await server.owner.get("/api/v1/facts?origin=source")).items, "its source's facts").toMatchObject([
      { text: "A report." },
    ]);
    expect((await server.owner.get("/api/v1/audit/verification")).ok).toBe(true);
  } finally {
    await server.stop();
  }
});

describe("the links and approvals that 0.1 stored", () => {
  const data = scratchFolder();
  execFileSync("tar", ["-xzf", fixture("approvals-0.1.tar.gz"), "-C", data]);
  const records = JSON.parse(readFileSync(`${data}/records.json`, "utf8"));
  let server;
  beforeAll(async () => {
    server = await startServer({}, {}, data);
  });
  afterAll(() => server.stop());

  const page = (path, init) => fetch(server.url + path, init);
  const schedule = async (id, channel, publish_time) => {
    const { body } = await server.owner.send("POST", `/api/v1/content/${id}/schedule`, {
      channels: [channel],
      publish_time,
    });
    return body.code ?? body.scheduled_jobs[0].status;
  };
  const theirLinks = ["approvalLink", "guestLink", "invitation"];

  test("still work, the guest's decisions among them", async () => {
    for (const name of theirLinks) expect((await page(records[name])).status, name).toBe(200);
    expect(await (await page(records.feedPost)).text(), "a post's parameters").toContain("utm_source=feed");
    expect(await schedule(records.approvedItem, "site", "2099-02-01"), "an approved item").toBe("scheduled");

    const readPlan = async () => (await server.owner.get(`/api/v1/plans/${records.plan}`)).assets;
    const assets = await readPlan();
    expect(
      assets.map((asset) => asset.partner_b_approval),
      "the guest's decisions",
    ).toEqual(["approved", "rejected", "pending", "pending"]);
    expect(await schedule(assets[0].id, "feed", "2099-02-01"), "what the guest approved").toBe("scheduled");
    expect(await schedule(assets[1].id, "feed", "2099-02-01"), "what the guest rejected").toBe("approval_required");
    await page(`${records.guestLink}/${assets[2].id}/2`, {
      method: "POST",
      body: new URLSearchParams({ decision: "approved" }),
    });
    expect((await readPlan())[2].partner_b_approval, "a new decision at the old link").toBe("approved");
  });

  test("give away no source that a blog post inherited from an internal revision", async () => {
    const ai = await server.owner.keyWith(["MANAGE_CONTENT"]);
    expect(JSON.stringify(await ai.get(`/api/v1/content/${records.onceInternal}`))).not.toContain("Gannet");
  });

  test("end with their maker, whom the audit log names", async () => {
    const { left_behind } = await server.owner.ok("DELETE", `/api/v1/members/${records.member}`);
    const listed = left_behind.map(({ id }) => id);
    expect(listed, "what they leave").toEqual(
      expect.arrayContaining([records.share, records.webhook, records.scheduledPost]),
    );
    for (const name of theirLinks) expect((await page(records[name])).status, name).toBe(404);
    expect((await page(records.ownersLink)).status, "another's link").toBe(200);
    expect((await server.owner.get("/api/v1/webhooks")).items, "their webhook").toMatchObject([{ ended: true }]);
    expect(await schedule(records.approvedItem, "feed", "2099-02-01"), "what they approved").toBe("approval_required");
  });

  test("cover a channel only as it was", async () => {
    await server.owner.ok("PUT", "/api/v1/channels/site", {
      type: "webhook",
      config: { url: "https://site.example/in" },
    });
    expect(await schedule(records.scheduledItem, "site", "2099-03-01"), "saved unchanged").toBe("scheduled");
    await server.owner.ok("PUT", "/api/v1/channels/site", {
      type: "webhook",
      config: { url: "https://other.example/in" },
    });
    expect(await schedule(records.scheduledItem, "site", "2099-04-01"), "changed").toBe("approval_required");
  });
});
