import { AwsClient } from "aws4fetch";
import { z } from "zod";
import { AppError } from "../../../platform/errors.ts";
import { Token } from "../../../platform/fields.ts";
import { awsEndpoint } from "../../../platform/settings.ts";
import { isRecord } from "../../../platform/validate.ts";
import { workspaceSigner } from "../../access/aws-credentials.ts";
import { defineTarget, exchange, resultOf } from "../target-type.ts";

const ARN = /^arn:aws:lambda:([a-z0-9-]+):\d{12}:function:([\w-]+)(?::[\w$-]+)?$/;
const Schema = z.record(z.string(), z.unknown());

export const lambda = defineTarget({
  config: z.strictObject({
    function_arn: z.string().regex(ARN, "Give a function's full ARN."),
    tools: z
      .array(
        z.object({
          name: z.string().min(1),
          description: z.string().optional(),
          inputSchema: Schema.default({ type: "object" }),
          outputSchema: Schema.optional(),
        }),
      )
      .min(1),
    aws: z
      .object({ access_key_id: Token, secret_access_key: Token, session_token: Token.optional() })
      .optional()
      .describe("The default is the workspace's own credentials."),
    url: z.url().optional().describe("Another endpoint for Lambda's API."),
  }),
  prepare: async (config) => ({
    config: { ...config, tools: [] },
    destination: ARN.exec(config.function_arn)?.[2] ?? "",
    tools: config.tools,
  }),

  async call({ function_arn, aws, url: endpoint }, { exposedName, args }, link) {
    const region = ARN.exec(function_arn)?.[1] ?? "";
    const signer = aws
      ? new AwsClient({
          accessKeyId: aws.access_key_id,
          secretAccessKey: aws.secret_access_key,
          sessionToken: aws.session_token,
          service: "lambda",
          region,
        })
      : await workspaceSigner(link.env, link.workspaceId, "lambda", region);
    for (const secret of [signer.secretAccessKey, signer.sessionToken]) if (secret) link.secrets.add(secret);
    const base = endpoint ?? awsEndpoint(link.env, "lambda", region);
    const url = new URL(`/2015-03-31/functions/${encodeURIComponent(function_arn)}/invocations`, base).href;
    const body = JSON.stringify(args);
    const context = btoa(JSON.stringify({ custom: { bedrockAgentCoreToolName: exposedName } }));
    const { headers } = await signer.sign(url, {
      method: "POST",
      body,
      headers: { "content-type": "application/json", "x-amz-client-context": context },
    });
    const reply = await exchange(link, url, { method: "POST", headers, body });
    // AWS's own message names the account and the role.
    if (reply.status === 429) return resultOf({ status: 429, body: "Lambda is throttling calls. Try again shortly." });
    if (reply.status >= 300)
      throw new AppError(
        "upstream_error",
        `Lambda answered HTTP ${reply.status}. The credentials need lambda:InvokeFunction on this function.`,
      );
    const answer = isRecord(reply.body) ? reply.body : {};
    if (reply.headers.has("x-amz-function-error")) return resultOf({ status: 500, body: answer.errorMessage });
    return resultOf(
      typeof answer.statusCode === "number" && "body" in answer
        ? { status: answer.statusCode, body: answer.body }
        : reply,
    );
  },
});
