import { z } from "zod";
import { brokenStream } from "../../models/model.ts";
import { eventDataOf } from "../../models/transport.ts";
import { readBytes } from "../../platform/body.ts";
import { AppError } from "../../platform/errors.ts";
import { sha256 } from "../../platform/ids.ts";
import { awsEndpoint } from "../../platform/settings.ts";
import { workspaceSigner } from "../access/aws-credentials.ts";
import { identityOf } from "../access/identity.ts";
import { SentenceBuffer } from "../chat/sentence-buffer.ts";
import type { StopReason, Turn } from "./loop.ts";

const Delta = z
  .object({ event: z.object({ contentBlockDelta: z.object({ delta: z.object({ text: z.string() }) }) }) })
  .transform(({ event }) => event.contentBlockDelta.delta.text);
const Result = z.object({ result: z.string() }).transform(({ result }) => result);
const Text = z.union([z.string(), Delta, Result]);
const MAX_REPLY_BYTES = 1024 * 1024;

function textIn(data: string): string {
  let value: unknown = data;
  try {
    value = JSON.parse(data);
  } catch {
    // Plain text is its own value.
  }
  if (z.object({ error: z.union([z.string(), z.object({})]) }).safeParse(value).success) throw brokenStream();
  return Text.safeParse(value).data ?? "";
}

/** Relays an AgentCore Runtime through the same screen. No error repeats its ARN or its own words. */
export async function runRemotely(
  { ctx: { env, principal }, answerScreen, signal, say }: Turn,
  arn: string,
  prompt: string,
  sessionId: string,
): Promise<StopReason> {
  const region = arn.split(":")[3] ?? "";
  const signer = await workspaceSigner(env, principal.workspaceId, "bedrock-agentcore", region);
  const url = `${awsEndpoint(env, "bedrock-agentcore", region)}/runtimes/${encodeURIComponent(arn)}/invocations?qualifier=DEFAULT`;
  // Bound to the person, so that naming another's session does not join it.
  const session = sha256(`${principal.workspaceId} ${identityOf(principal).id} ${sessionId}`);
  const headers = {
    "content-type": "application/json",
    accept: "text/event-stream, application/json",
    "x-amzn-bedrock-agentcore-runtime-session-id": session,
  };
  const response = await signer
    .fetch(url, { method: "POST", headers, body: JSON.stringify({ prompt }), signal, redirect: "manual" })
    .catch(() => undefined);
  if (!response?.ok)
    throw new AppError(
      "upstream_error",
      `The agent's runtime answered ${response?.status ?? "nothing"}. The workspace's credentials need bedrock-agentcore:InvokeAgentRuntime.`,
    );
  const buffer = new SentenceBuffer(answerScreen.answer, answerScreen.hasBrand);
  const isStream = response.headers.get("content-type")?.includes("event-stream");
  for await (const data of isStream
    ? eventDataOf(response)
    : [Buffer.from(await readBytes(response, MAX_REPLY_BYTES)).toString()])
    for await (const piece of buffer.push(textIn(data))) say(piece);
  say(await buffer.end());
  return "end_turn";
}
