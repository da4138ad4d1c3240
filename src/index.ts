import { runDueChores } from "./features/insights/maintenance.ts";
import { JOB_KINDS } from "./features/registry.ts";
import { discardBody } from "./platform/body.ts";
import { flushCounts, isFlushDue } from "./platform/counters.ts";
import type { Env } from "./platform/env.ts";
import { AppError } from "./platform/errors.ts";
import { runNextJob } from "./platform/jobs.ts";
import { log, logFailure } from "./platform/log.ts";
import { settingProblems } from "./platform/settings.ts";
import { trace } from "./platform/tracing.ts";
import { app } from "./surfaces/app.ts";
import { problemResponse, runtimeFor } from "./surfaces/http.ts";

export { LibraryObject } from "./features/library/object.ts";
export { Hub } from "./platform/hub.ts";

const MAX_LOCAL_JOBS = 20;
let runningJobs = 0;
let problems: string[] | undefined;

export default {
  async fetch(request, env, execution): Promise<Response> {
    problems ??= settingProblems(env);
    if (problems.length > 0)
      return problemResponse(new AppError("misconfigured", problems.join(" ")), crypto.randomUUID());
    const waitUntil = (work: Promise<unknown>): void => execution.waitUntil(work);
    // The path is left out, since a link's secret is in it.
    const response = await trace(
      { env, waitUntil },
      request.headers.get("traceparent"),
      request.method,
      { "http.request.method": request.method },
      async (attributes) => {
        const answer = await app.fetch(request, env, execution);
        attributes["http.response.status_code"] = answer.status;
        return answer;
      },
    );
    if (response.status >= 500)
      log("error", "a request failed", {
        request_id: response.headers.get("x-request-id"),
        method: request.method,
        status: response.status,
      });
    if (response.status >= 400) await discardBody(request).catch(() => undefined);
    if (isFlushDue()) waitUntil(flushCounts(env));
    return response;
  },

  async queue(batch, env, execution): Promise<void> {
    const runtime = runtimeFor(env, execution);
    runningJobs += batch.messages.length;
    const run = (): Promise<void> =>
      runNextJob(runtime, JOB_KINDS)
        .catch(logFailure("a job", runtime.requestId))
        .finally(() => runningJobs--);
    const work = Promise.all(batch.messages.map(run)).then(() => flushCounts(env));
    // Cloudflare runs batches side by side. The local queue waits for each, so there a slow job would hold up all others.
    if (env.PUBLIC_NETWORK && runningJobs <= MAX_LOCAL_JOBS) runtime.waitUntil(work);
    else await work;
  },

  scheduled: (_, env, execution) => runDueChores(runtimeFor(env, execution)),
} satisfies ExportedHandler<Env, string>;
