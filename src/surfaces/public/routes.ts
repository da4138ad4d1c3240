import { Hono } from "hono";
import { publicHead, publicView } from "../../features/briefs/public-views.ts";
import type { BriefFormat } from "../../features/briefs/render.ts";
import { notFound } from "../../platform/errors.ts";
import { type AppEnv, runtimeOf } from "../http.ts";
import { negotiator } from "./negotiate.ts";

const chooseBrief = negotiator<BriefFormat>([
  { name: "md", format: "markdown", contentType: "text/markdown; charset=utf-8", aliases: ["text/plain"] },
  { name: "json", format: "json", contentType: "application/json" },
  { name: "vnd", format: "json", contentType: "application/vnd.brief+json;version=0.1.0" },
]);

export const publicPages = new Hono<AppEnv>();

publicPages.get("/b/:workspace/:id/brief.md", async (c) => {
  const runtime = runtimeOf(c);
  const { workspace, id } = c.req.param();
  const head = await publicHead(runtime, workspace, id);
  if (!head) throw notFound("brief", id);
  const { name, format, contentType } = chooseBrief(c.req.header("accept"), c.req.query("format"));
  const { body, tag } = await publicView(
    runtime,
    c.req.query("resolved") === "true" ? head : { ...head, parent_file: null },
    format,
  );
  return new Response(body, {
    headers: { "content-type": contentType, vary: "Accept", etag: `"${head.version}-${tag}-${name}"` },
  });
});
