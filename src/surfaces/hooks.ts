import { Hono } from "hono";
import { decideByCallback } from "../features/webhooks/callbacks.ts";
import { handleSlackClick } from "../features/webhooks/slack.ts";
import { readBytes } from "../platform/body.ts";
import { type AppEnv, runtimeOf } from "./http.ts";

/** Slack sends the whole message back with each click. */
const MAX_BYTES = 1024 * 1024;

/** Calls from other servers, which prove themselves by signing the body. */
export const hooks = new Hono<AppEnv>().basePath("/hooks");

hooks.post("/slack/:workspace", async (c) => {
  await handleSlackClick(
    runtimeOf(c),
    c.req.param("workspace"),
    c.req.raw.headers,
    await readBytes(c.req.raw, MAX_BYTES),
  );
  return c.body(null, 200);
});

hooks.post("/:webhook/approvals/:approval", async (c) => {
  const { webhook, approval } = c.req.param();
  const { id, status } = await decideByCallback(
    runtimeOf(c),
    webhook,
    approval,
    c.req.raw.headers,
    await readBytes(c.req.raw, MAX_BYTES),
  );
  return c.json({ id, status });
});
