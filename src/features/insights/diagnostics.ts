import { z } from "zod";
import { hasBedrockCredentials } from "../../models/bedrock/client.ts";
import { listBedrockGuardrails } from "../../models/bedrock/guardrails.ts";
import { findModel } from "../../models/configured.ts";
import { collect } from "../../models/model.ts";
import type { Context } from "../../platform/context.ts";
import { toAppError } from "../../platform/errors.ts";
import { defineOperation } from "../../platform/operation.ts";
import { probeIdentityProvider } from "../access/oidc.ts";
import { requireDeploymentOwner } from "../access/workspaces.ts";

type Probe = [service: string, setting: string, run: (() => Promise<unknown>) | false | undefined];

function probesOf({ env }: Context): Probe[] {
  const model = findModel(env);
  const hello = { system: "Be brief.", messages: [{ role: "user", text: "Say ok." }] as const, maxTokens: 16 };
  const { embed, image } = model ?? {};
  const modelSetting = "BEDROCK_MODEL_ID or OPENAI_BASE_URL";
  return [
    [
      "Storage",
      "",
      () => Promise.all([env.DB.prepare("SELECT 1").first(), env.FILES.head("probe"), env.VIEWS.get("probe")]),
    ],
    ["Model", modelSetting, model && ((): Promise<unknown> => model.complete(hello))],
    ["Model streaming", modelSetting, model && ((): Promise<unknown> => collect(model.stream(hello)))],
    ["Embeddings", "EMBEDDING_MODEL_ID", embed && ((): Promise<unknown> => embed("ok"))],
    // An image costs far more than the other calls, so only a model that was named is tried.
    [
      "Images",
      "IMAGE_MODEL_ID",
      !!env.IMAGE_MODEL_ID && image && ((): Promise<unknown> => image("A plain grey square.", "1:1")),
    ],
    [
      "Bedrock guardrails",
      "AWS credentials",
      hasBedrockCredentials(env) && ((): Promise<unknown> => listBedrockGuardrails(env)),
    ],
    ["Identity provider", "OIDC_ISSUER", !!env.OIDC_ISSUER && ((): Promise<unknown> => probeIdentityProvider(env))],
  ];
}

const Result = z.object({
  service: z.string(),
  status: z.enum(["ok", "failed", "not_configured"]),
  detail: z.string(),
});

export const runDiagnostics = defineOperation({
  name: "run_diagnostics",
  description:
    "Make one small real call to each configured service, and explain any failure. Only the deployment's owner can.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/diagnostics" },
  input: z.strictObject({}),
  output: z.object({ ok: z.boolean(), results: z.array(Result) }),
  async handler(_, ctx) {
    requireDeploymentOwner(ctx);
    const results: z.infer<typeof Result>[] = [];
    for (const [service, setting, run] of probesOf(ctx)) {
      const start = Date.now();
      const problem = run
        ? await (async (): Promise<unknown> => run())().then(
            () => undefined,
            (error: unknown) => toAppError(error, ctx.requestId).message,
          )
        : undefined;
      if (run)
        results.push({
          service,
          status: problem ? "failed" : "ok",
          detail: problem ?? `Answered in ${Date.now() - start} ms.`,
        });
      else results.push({ service, status: "not_configured", detail: `Set ${setting} to use it.` });
    }
    return { ok: results.every(({ status }) => status !== "failed"), results };
  },
});
