import { z } from "zod";
import type { ChatMessage } from "../../models/chat.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { brandPrompt } from "../briefs/prompts.ts";
import { stageTurn } from "../memory/extract.ts";
import { recall, recentTurns } from "../memory/store.ts";
import { AnswerScreen } from "../screening/answers.ts";
import { Screen } from "../screening/screen.ts";
import { runLoop, type Turn } from "./loop.ts";
import { type Agent, requireAgent } from "./records.ts";
import { runRemotely } from "./runtime.ts";

async function conversation({ ctx, agent, sources }: Turn, sessionId: string, prompt: string): Promise<ChatMessage[]> {
  const [turns, memories, brand] = await Promise.all([
    agent.memory === false ? [] : recentTurns(ctx, agent.id, sessionId),
    agent.memory ? recall(ctx, prompt) : [],
    agent.brand_voice_id && brandPrompt(ctx.env, ctx.principal.workspaceId, agent.brand_voice_id),
  ]);
  sources.push(...[...turns, ...memories].map(({ text }) => text));
  const remembered =
    memories.length > 0 &&
    fenced("what you remember of this user", memories.map(({ kind, text }) => `- ${kind}: ${text}`).join("\n"));
  return [
    { role: "system", content: [agent.system_prompt, brand || IS_DATA, remembered].filter(Boolean).join("\n\n") },
    ...turns.flatMap(({ text, reply }) => [
      { role: "user", content: text },
      { role: "assistant", content: reply },
    ]),
    { role: "user", content: prompt },
  ];
}

async function screensOf(
  { env, principal }: Context,
  agent: Agent,
  sources: string[],
): Promise<Pick<Turn, "guardrail" | "answerScreen">> {
  const { screen } = await Screen.forModel(
    env,
    principal.workspaceId,
    { brandVoiceId: agent.brand_voice_id },
    { slug: "chat", agent },
  );
  const { guardrail } = screen;
  // Only a guardrail can let personal data out.
  return { guardrail, answerScreen: new AnswerScreen(screen, { mask: !guardrail.id, moderate: false, sources }) };
}

export const invokeAgent = defineOperation({
  name: "invoke_agent",
  description:
    "Send an agent a prompt. It uses its tools as you, and never with more rights. Accept: text/event-stream streams the answer.",
  effect: "write",
  needs: ["API_ACCESS"],
  route: { method: "POST", path: "/api/v1/agents/:id/invoke" },
  input: z.strictObject({
    id: Id,
    prompt: z.string().trim().min(1).max(50_000),
    session_id: Id.optional().describe("Continue this conversation."),
  }),
  output: z.object({
    session_id: z.string(),
    text: z.string(),
    stop_reason: z.enum(["end_turn", "max_tokens", "max_steps"]),
    tool_calls: z.array(z.object({ name: z.string(), ok: z.boolean() })),
    usage: z.object({ input_tokens: z.int(), output_tokens: z.int() }),
  }),
  async handler({ id, prompt: given, session_id = newId("chat") }, ctx) {
    const agent = await requireAgent(ctx.env, ctx.principal.workspaceId, id);
    const sources = [given];
    const timeout = AbortSignal.timeout(agent.timeout_seconds * 1000);
    let text = "";
    const turn: Turn = {
      ctx,
      agent,
      sources,
      toolCalls: [],
      usage: { input_tokens: 0, output_tokens: 0 },
      ...(await screensOf(ctx, agent, sources)),
      signal: AbortSignal.any([timeout, ...(ctx.disconnected ? [ctx.disconnected] : [])]),
      say(piece): void {
        text += piece;
        if (piece) ctx.onText?.(piece);
      },
    };
    const audit = (outcome: string): { action: string; subject: string; detail: Record<string, unknown> } => ({
      action: "agent.invoked",
      subject: id,
      detail: { outcome, version: agent.version, tools: turn.toolCalls.length, ...turn.usage },
    });
    try {
      const prompt = await turn.guardrail.input(given);
      const stop_reason = agent.runtime_arn
        ? await runRemotely(turn, agent.runtime_arn, prompt, session_id)
        : await runLoop(turn, await conversation(turn, session_id, prompt));
      await commit(
        ctx,
        { audit: audit(stop_reason) },
        ...(agent.memory === false || text === "" ? [] : [await stageTurn(ctx, agent, session_id, prompt, text)]),
      );
      return { session_id, text, stop_reason, tool_calls: turn.toolCalls, usage: turn.usage };
    } catch (thrown) {
      const error = turn.signal.aborted
        ? new AppError(
            "upstream_timeout",
            timeout.aborted ? `The agent did not finish within ${agent.timeout_seconds} s.` : "The caller left.",
          )
        : thrown;
      await commit(ctx, { audit: audit(error instanceof AppError ? error.code : "internal_error") });
      throw error;
    }
  },
});
