import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { log } from "../../platform/log.ts";

/** Removes a deleted document's bytes from R2, and its rendered views from KV. */
export const purgeJob: JobKind<{ folder: string }> = {
  kind: "purge_document",
  maxAttempts: 8,
  firstRetrySeconds: 60,
  async run({ env, payload: { folder } }: JobRun<{ folder: string }>): Promise<void> {
    for (let more = true; more; ) {
      const { objects, truncated } = await env.FILES.list({ prefix: folder });
      if (objects.length > 0) await env.FILES.delete(objects.map((object) => object.key));
      more = truncated;
    }
    const { keys } = await env.VIEWS.list({ prefix: folder });
    await Promise.all(keys.map((key) => env.VIEWS.delete(key.name)));
  },
  giveUp: async ({ payload }) => log("error", "a deleted document's files remain", payload),
};
