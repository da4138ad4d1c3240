import { rmSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { serve } from "../support/command.js";
import { listen } from "../support/loopback.js";
import { startReceiver } from "../support/receiver.js";
import { scratchFolder } from "../support/start.js";

const [cwd, receiver] = [scratchFolder(), await startReceiver()];
let unanswered = 0;
const silent = await listen(() => unanswered++);
const start = (...args) =>
  serve(args, {
    cwd,
    env: { OUTBOUND_ALLOW: `${receiver.host},${silent.host}`, RATE_LIMIT_PER_MINUTE: "9000", RATE_LIMIT_BURST: "3000" },
  });
let server;
afterAll(async () => {
  await Promise.all([server?.stop(), receiver.close(), silent.close()]);
  rmSync(cwd, { recursive: true, force: true });
});

test("after kill -9, a scheduled post goes out once, and one that was being sent is left to a person", async () => {
  server = await start();
  const [{ owner, ai, url }, inbox] = [server, receiver.inbox()];
  await owner.ok("PUT", "/api/v1/channels/site", { type: "webhook", config: { url: inbox.url } });
  await owner.ok("PUT", "/api/v1/channels/social", {
    type: "linkedin",
    config: { url: silent.url, author: "urn:li:person:1", access_token: "t" },
  });
  const { id } = await ai.save("Hello there.", { brand_voice_id: "fernhill" });
  await owner.approve(id);
  const schedule = (channel, inMs) =>
    ai.post(`/api/v1/content/${id}/schedule`, {
      channels: [channel],
      publish_time: new Date(Date.now() + inMs).toISOString(),
    });
  await schedule("social", 0);
  await eventually(() => unanswered);
  await schedule("site", 4000);
  await server.stop("SIGKILL");
  expect(inbox.requests).toEqual([]);

  // The same port, which is free only if workerd died with the command.
  server = await start("--port", new URL(url).port);
  const statuses = async () =>
    (await server.owner.get("/api/v1/publications")).items.map(({ status }) => status).join();
  await eventually(async () => (await statuses()) === "outcome_unknown,published", 50_000);
  expect([unanswered, inbox.requests.length]).toEqual([1, 1]);
}, 90_000);
