import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Runtime } from "../../platform/context.ts";
import { sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { VERSION } from "../../platform/version.ts";

export interface PublicView {
  body: Uint8Array;
  /** Changes when the bytes do. */
  tag: string;
}

const views = new BoundedCache<PublicView>(8 * 1024 * 1024);
/** A view that expires is rendered again from R2. */
const KV_TTL_SECONDS = 30 * 86_400;

/** A view is named by the files that it is made from and the release that rendered it, so it never goes stale. */
export function viewKey(file: string, format: string, parentFile?: string | null): string {
  return `${file} ${format} ${VERSION} ${parentFile ?? ""}`;
}

/** A public view: from this isolate, from KV, or else rendered. */
export async function cachedView(runtime: Runtime, key: string, render: () => Promise<string>): Promise<PublicView> {
  const cached = views.get(key);
  if (cached) return cached;
  const stored = await runtime.env.VIEWS.get(key, "arrayBuffer").catch(logFailure("reading a view", runtime.requestId));
  return stored ? remember(key, new Uint8Array(stored)) : storeView(runtime, key, await render());
}

export function storeView(runtime: Runtime, key: string, text: string): PublicView {
  const put = runtime.env.VIEWS.put(key, text, { expirationTtl: KV_TTL_SECONDS });
  runtime.waitUntil(put.catch(logFailure("storing a view", runtime.requestId)));
  return remember(key, new TextEncoder().encode(text));
}

function remember(key: string, body: Uint8Array): PublicView {
  return views.set(key, { body, tag: sha256(body).slice(0, 16) }, body.length);
}

export function spareHeadKey(workspaceSlug: string, briefId: string): string {
  return `current ${workspaceSlug}/${briefId}`;
}

/** Before a brief is replaced or deleted, so that a later outage cannot bring the old one back. */
export function dropSpareHead({ env, requestId }: Runtime, workspaceSlug: string, briefId: string): Promise<unknown> {
  return env.VIEWS.delete(spareHeadKey(workspaceSlug, briefId)).catch(
    logFailure("dropping a brief's version", requestId),
  );
}
