import { AsyncLocalStorage } from "node:async_hooks";
import { randomBytes } from "node:crypto";
import type { Runtime } from "./context.ts";
import { logFailure } from "./log.ts";
import { VERSION } from "./version.ts";

/** Names, ids and counts. Never a user's or a model's text. */
export type Attributes = Record<string, string | number | undefined>;

/** The spans of one request or job, which are sent together once none is open. */
interface Batch extends Pick<Runtime, "env" | "waitUntil"> {
  traceId: string;
  open: number;
  finished: object[];
}

const current = new AsyncLocalStorage<{ batch: Batch; spanId: string | undefined }>();

function encoded(attributes: Attributes): object[] {
  return Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : [{ key, value: typeof value === "number" ? { intValue: String(Math.round(value)) } : { stringValue: value } }],
  );
}

async function exportSpans({ env, finished }: Batch): Promise<void> {
  const given = (env.OTEL_EXPORTER_OTLP_HEADERS ?? "").split(",").flatMap((pair) => {
    const parts = /^\s*([^=]+)=(.*)$/.exec(pair)?.slice(1);
    return parts ? [parts.map((part) => decodeURIComponent(part.trim()))] : [];
  });
  const resource = { attributes: encoded({ "service.name": "briefgate", "service.version": VERSION }) };
  const response = await fetch(`${env.OTEL_EXPORTER_OTLP_ENDPOINT?.replace(/\/$/, "")}/v1/traces`, {
    method: "POST",
    headers: [["content-type", "application/json"], ...given],
    body: JSON.stringify({
      resourceSpans: [{ resource, scopeSpans: [{ scope: { name: "briefgate" }, spans: finished.splice(0) }] }],
    }),
    signal: AbortSignal.timeout(10_000),
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The collector answered HTTP ${response.status}.`);
}

/** Runs `work` as a span, if a trace is being kept. It may add to the attributes as it goes. */
export async function span<T>(
  name: string,
  attributes: Attributes,
  work: (attributes: Attributes) => Promise<T>,
): Promise<T> {
  const parent = current.getStore();
  if (!parent) return work(attributes);
  const { batch } = parent;
  const spanId = randomBytes(8).toString("hex");
  const start = Date.now();
  batch.open++;
  try {
    return await current.run({ batch, spanId }, work, attributes);
  } catch (error) {
    attributes["error.type"] = String((error as { code?: unknown }).code ?? "internal_error");
    throw error;
  } finally {
    const times = { startTimeUnixNano: `${start}000000`, endTimeUnixNano: `${Date.now()}000000` };
    const kind = attributes["http.request.method"] ? 2 : attributes["gen_ai.request.model"] ? 3 : 1;
    batch.finished.push({
      traceId: batch.traceId,
      spanId,
      parentSpanId: parent.spanId,
      name,
      kind,
      ...times,
      attributes: encoded(attributes),
      status: { code: attributes["error.type"] ? 2 : 0 },
    });
    if (--batch.open === 0) batch.waitUntil(exportSpans(batch).catch(logFailure("exporting a trace", batch.traceId)));
  }
}

/** Begins a trace, or continues the one that a W3C `traceparent` names. With no collector set it costs nothing. */
export function trace<T>(
  { env, waitUntil }: Pick<Runtime, "env" | "waitUntil">,
  traceparent: string | null | undefined,
  name: string,
  attributes: Attributes,
  work: (attributes: Attributes) => Promise<T>,
): Promise<T> {
  if (!env.OTEL_EXPORTER_OTLP_ENDPOINT) return work(attributes);
  const [, traceId = randomBytes(16).toString("hex"), spanId] =
    /^00-([\da-f]{32})-([\da-f]{16})-/.exec(traceparent ?? "") ?? [];
  return current.run({ batch: { env, waitUntil, traceId, open: 0, finished: [] }, spanId }, () =>
    span(name, attributes, work),
  );
}

export function currentTraceparent(): string | undefined {
  const at = current.getStore();
  return at && `00-${at.batch.traceId}-${at.spanId}-01`;
}
