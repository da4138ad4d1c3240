import { ChatRequest, type Chunk, type Completion, textOf } from "../../models/chat.ts";
import { requireChat } from "../../models/configured.ts";
import type { Context } from "../../platform/context.ts";
import type { AppError } from "../../platform/errors.ts";
import { chargeRateLimit } from "../../platform/operation.ts";
import { type Access, requireCapability, requireScope } from "../../platform/permissions.ts";
import { parseInput } from "../../platform/validate.ts";
import { workspaceOf } from "../access/settings.ts";
import { brandPrompt } from "../briefs/prompts.ts";
import { AnswerScreen } from "../screening/answers.ts";
import { RequestScreen } from "../screening/chat-requests.ts";
import { isBlock } from "../screening/faults.ts";
import { Screen } from "../screening/screen.ts";
import { RequestLog } from "./log.ts";
import { screenCompletion, screenStream } from "./output.ts";

const TIMEOUT_MS = 600_000;

export async function admit(caller: Context, access: Access): Promise<Context> {
  const ctx = await chargeRateLimit(caller);
  requireScope(ctx.principal, access);
  requireCapability(ctx.principal, ["API_ACCESS"], "the chat proxy");
  return ctx;
}

/** One chat request through the guards and the back end. `disconnected` aborts when the client has gone. */
export async function proxyChat(
  ctx: Context,
  body: unknown,
  brandVoiceId: string | undefined,
  disconnected: AbortSignal,
): Promise<Completion | AsyncGenerator<Chunk>> {
  const { env } = ctx;
  const { workspaceId } = ctx.principal;
  const given = parseInput(ChatRequest, body);
  const { proxy_guards: guards } = await workspaceOf(env, workspaceId);
  const log = new RequestLog(ctx, textOf(given.messages.at(-1) ?? {}));
  const ended = (error?: unknown): void =>
    log.write(error && !isBlock(error) ? "failed" : error ? "blocked" : "passed", error);
  try {
    const { screen } = await Screen.forModel(env, workspaceId, { brandVoiceId }, { slug: "chat" });
    const requestScreen = new RequestScreen(screen, guards);
    const request = await requestScreen.admit(given);
    // What the app itself supplies can support a claim. What its user types cannot.
    const sources = request.messages.filter(({ role }) => role !== "user" && role !== "assistant").map(textOf);
    const answerScreen = new AnswerScreen(screen, {
      mask: guards.mask_personal_data,
      moderate: guards.moderate,
      sources,
    });
    if (brandVoiceId)
      request.messages = withInstructions(request.messages, await brandPrompt(env, workspaceId, brandVoiceId));
    log.guarded(() => requestScreen.wasMasked || answerScreen.wasMasked);
    const backend = requireChat(env, given.model === env.BEDROCK_MODEL_ID ? "bedrock" : "openai");
    const signal = AbortSignal.any([disconnected, AbortSignal.timeout(TIMEOUT_MS)]);
    let block: AppError | undefined;
    const onBlock = (error: AppError): void => {
      block = error;
    };
    if (!request.stream) {
      const completion = await screenCompletion(await backend.complete(request, signal), answerScreen, onBlock);
      ended(block);
      return { ...completion, briefgate: block?.details.extra };
    }
    const chunks = screenStream(await backend.stream(request, signal), answerScreen, onBlock);
    return (async function* logged(): AsyncGenerator<Chunk> {
      let failure: unknown;
      try {
        for await (const chunk of chunks) yield { ...chunk, briefgate: block?.details.extra };
      } catch (error) {
        failure = error;
        throw error;
      } finally {
        ended(failure ?? block);
      }
    })();
  } catch (error) {
    ended(error);
    throw error;
  }
}

/** Some chat templates take only one system message. */
function withInstructions(messages: ChatRequest["messages"], instructions: string): ChatRequest["messages"] {
  const [first, ...rest] = messages;
  return first?.role === "system"
    ? [{ ...first, content: `${textOf(first)}\n\n${instructions}` }, ...rest]
    : [{ role: "system", content: instructions }, ...messages];
}
