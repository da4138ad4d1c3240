import { forget } from "../platform/cache.ts";
import type { Context } from "../platform/context.ts";
import { listenTo, type Topic } from "../platform/hub.ts";
import type { Principal } from "../platform/permissions.ts";

export const HEARTBEAT_MS = 30_000;
const LIFETIME_MS = 5 * 60_000;

interface Watcher {
  /** `principal` is the caller's rights as they are now. The topic `access` comes only when those have changed. */
  onChange(topics: Topic[], principal: Principal): void;
  onHeartbeat?(): void;
  /** Called once, when time is up, the session ends or the credential stops working. */
  onEnd(): void;
}

/** Follows a workspace's changes for one open stream. Returns the function that stops it. */
export async function watch(ctx: Context, watcher: Watcher, session?: string): Promise<() => void> {
  const socket = await listenTo(ctx.env, ctx.principal.workspaceId, session);
  let { principal } = ctx;
  let isOver = false;
  const stop = (): void => {
    if (isOver) return;
    isOver = true;
    clearInterval(heartbeat);
    clearTimeout(lifetime);
    if (socket.readyState === WebSocket.READY_STATE_OPEN) socket.close(1000);
    watcher.onEnd();
  };
  const recheck = async (): Promise<void> => {
    const before = principal.capabilities.join();
    principal = (await ctx.recheck?.()) ?? principal;
    if (!isOver && principal.capabilities.join() !== before) watcher.onChange(["access"], principal);
  };
  const heartbeat = setInterval(() => {
    watcher.onHeartbeat?.();
    recheck().catch(stop);
  }, HEARTBEAT_MS);
  const untilExpiry = principal.expiresAt ? Date.parse(principal.expiresAt) - Date.now() : LIFETIME_MS;
  const lifetime = setTimeout(stop, Math.min(LIFETIME_MS, untilExpiry));
  socket.addEventListener("message", ({ data }) => {
    const topics = JSON.parse(String(data)) as Topic[];
    // The write may have been in another isolate, and the client is about to read again.
    forget(topics);
    if (topics.includes("access")) recheck().catch(stop);
    watcher.onChange(
      topics.filter((topic) => topic !== "access"),
      principal,
    );
  });
  // A revocation between the request's own check and this point would otherwise wait for a heartbeat.
  recheck().catch(stop);
  socket.addEventListener("close", stop);
  socket.addEventListener("error", stop);
  return stop;
}
