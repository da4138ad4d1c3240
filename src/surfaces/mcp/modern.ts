import { createMcpHandler, InMemoryServerEventBus, type Server } from "@modelcontextprotocol/server";
import type { Context } from "../../platform/context.ts";
import { isRecord } from "../../platform/validate.ts";
import { HEARTBEAT_MS, watch } from "../watch.ts";
import { listsChangedBy } from "./changes.ts";
import { wantsEvents, withPermissions } from "./legacy.ts";

/** A POST from a client of revision 2026-07-28. The SDK's bus knows no workspace, so each stream gets its own. */
export async function postModern(
  request: Request,
  body: unknown,
  ctx: Context,
  newServer: () => Server,
): Promise<Response> {
  const bus = new InMemoryServerEventBus();
  const responseMode = wantsEvents(request) ? "auto" : "json";
  const handler = createMcpHandler(newServer, {
    legacy: "reject",
    bus,
    keepAliveMs: HEARTBEAT_MS,
    responseMode,
    logger: {},
  });
  const isListen = isRecord(body) && body.method === "subscriptions/listen";
  const stop = isListen
    ? await watch(ctx, {
        onChange(topics, principal) {
          for (const list of listsChangedBy(topics, principal)) bus.publish({ kind: `${list}_list_changed` });
        },
        onEnd: () => void handler.close(),
      })
    : undefined;
  const answer = await handler.fetch(request, { parsedBody: body });
  if (stop && bus.listenerCount === 0) stop();
  if (stop) request.signal.addEventListener("abort", stop);
  const isDiscovery =
    isRecord(body) &&
    body.method === "server/discover" &&
    answer.ok &&
    answer.headers.get("content-type")?.includes("json");
  const response = isDiscovery
    ? Response.json(withPermissions(await answer.json(), ctx))
    : new Response(answer.body, answer);
  response.headers.set("x-request-id", ctx.requestId);
  if (response.headers.get("content-type") === "text/event-stream")
    response.headers.set("content-encoding", "identity");
  return response;
}
