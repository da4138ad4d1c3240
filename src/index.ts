import { queueDueSyncs } from "./features/gateway/sync.ts";
import { applyRetention } from "./features/insights/retention.ts";
import { JOB_KINDS } from "./features/registry.ts";
import { discardBody } from "./platform/body.ts";
import type { Env } from "./platform/env.ts";
import { AppError } from "./platform/errors.ts";
import { runNextJob, sweepJobs } from "./platform/jobs.ts";
import { logFailure } from "./platform/log.ts";
import { settingProblems } from "./platform/settings.ts";
import { app } from "./surfaces/app.ts";
import { problemResponse, runtimeFor } from "./surfaces/http.ts";

export { Hub } from "./platform/hub.ts";

let problems: string[] | undefined;

export default {
  async fetch(request, env, execution): Promise<Response> {
    problems ??= settingProblems(env);
    if (problems.length > 0)
      return problemResponse(new AppError("misconfigured", problems.join(" ")), crypto.randomUUID());
    const response = await app.fetch(request, env, execution);
    if (response.status >= 400) await discardBody(request).catch(() => undefined);
    return response;
  },

  async queue(batch, env, execution): Promise<void> {
    const runtime = runtimeFor(env, execution);
    await Promise.all(
      batch.messages.map(() => runNextJob(runtime, JOB_KINDS).catch(logFailure("a job", runtime.requestId))),
    );
  },

  async scheduled({ scheduledTime }, env, execution): Promise<void> {
    const runtime = runtimeFor(env, execution);
    await Promise.all([sweepJobs(runtime), queueDueSyncs(runtime)]);
    if (new Date(scheduledTime).getUTCMinutes() === 0) await applyRetention(env);
  },
} satisfies ExportedHandler<Env, string>;
