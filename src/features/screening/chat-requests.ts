import { type ChatMessage, type ChatRequest, type ToolCall, textOf } from "../../models/chat.ts";
import { estimateTokens } from "../../models/prompts.ts";
import type { ProxyGuards } from "../access/settings.ts";
import { abuseIn, isWeakSign } from "./abuse.ts";
import { blocked, type Fault } from "./faults.ts";
import { tokenBudgetFaults } from "./guardrail.ts";
import {
  type AsyncRewrite,
  oncePerPiece,
  type Piece,
  type Rewrite,
  rewriteMessageText,
  rewritePieces,
  rewritePiecesAsync,
} from "./json-walker.ts";
import { withMasks } from "./masker.ts";
import type { Screen } from "./screen.ts";

type Parts = Extract<ChatMessage["content"], unknown[]>;

/** Pictures and sound cannot be read here, and their bytes are not tokens. */
const MEDIA = /^(?:image_url|input_audio|file)$/;

function tokensIn({ messages, tools }: ChatRequest): number {
  return estimateTokens(
    JSON.stringify([messages, tools], (key, value: unknown) => (MEDIA.test(key) ? undefined : value)),
  );
}

function refuseIfAny(faults: readonly Fault[]): void {
  if (faults.length > 0) throw blocked("The request", faults);
}

function isFromApp({ role }: ChatMessage): boolean {
  return role === "system" || role === "developer";
}

/** The screen on one request to the proxy. Where the proxy's switches and the guardrail differ, the stricter holds. */
export class RequestScreen {
  wasMasked = false;
  readonly #screen: Screen;
  readonly #guards: ProxyGuards;
  readonly #deadline: number;

  constructor(screen: Screen, guards: ProxyGuards) {
    this.#screen = screen;
    this.#guards = guards;
    this.#deadline = Date.now() + guards.max_latency_ms;
  }

  /** Every message, part, tool argument and tool description, masked. Throws if one is blocked or the time budget runs out. */
  async admit(request: ChatRequest): Promise<ChatRequest> {
    // First, because it is what bounds the work of the others.
    refuseIfAny(tokenBudgetFaults(tokensIn(request), this.#tokenBudget()));
    const screened: ChatMessage[] = [];
    for (const message of request.messages) screened.push(await this.#message(message));
    const asApp: Rewrite = (piece) => this.#piece(piece, true);
    const tools = rewritePieces(request.tools, asApp);
    const prediction = rewritePieces(request.prediction, asApp);
    const messages = await Promise.all(screened.map((message) => this.#pastProvider(message)));
    return { ...request, messages, tools, prediction };
  }

  #tokenBudget(): number {
    const { guardrail } = this.#screen;
    const ofProxy = this.#guards.token_budget ? this.#guards.max_tokens : Number.POSITIVE_INFINITY;
    return guardrail.id ? Math.min(ofProxy, guardrail.rules.max_input_tokens) : ofProxy;
  }

  #piece(piece: Piece, isApps: boolean): string {
    const personal = this.#screen.guardrail.personalDataIn(piece, this.#guards.mask_personal_data);
    refuseIfAny(personal.faults);
    if (piece.numberKey === undefined) refuseIfAny(this.#faultsIn(piece.text, isApps));
    if (Date.now() > this.#deadline) {
      const message = `Its checks took more than ${this.#guards.max_latency_ms} ms.`;
      refuseIfAny([{ rule: "guardrail.latency_budget", message }]);
    }
    this.wasMasked ||= personal.found.length > 0;
    return withMasks(piece.text, personal.found);
  }

  #faultsIn(text: string, isApps: boolean): Fault[] {
    const { guardrail } = this.#screen;
    const abuse = abuseIn(text, {
      injection: this.#guards.screen_injection || guardrail.rules.injection,
      moderation: this.#guards.moderate || guardrail.rules.moderation,
    });
    // An app's instructions may name a blocked word, if only to forbid it.
    return isApps ? abuse.filter((fault) => !isWeakSign(fault)) : [...abuse, ...guardrail.blockedWordingIn(text)];
  }

  async #message(message: ChatMessage): Promise<ChatMessage> {
    const { role, content, tool_calls, tool_call_id, ...others } = message;
    // A message's only part comes up again as its joined text.
    const screenOnce = oncePerPiece((piece) => this.#piece(piece, isFromApp(message)));
    const rewrite: AsyncRewrite = async (piece) => screenOnce(piece);
    const screenCall = async (call: ToolCall): Promise<ToolCall> => ({
      ...call,
      function: call.function && {
        ...call.function,
        arguments: await rewriteMessageText(call.function.arguments ?? "", rewrite),
      },
    });
    return {
      ...(await rewritePiecesAsync(others, rewrite)),
      role,
      tool_call_id,
      content:
        typeof content === "string"
          ? await rewriteMessageText(content, rewrite)
          : content && (await screenParts(content, rewrite)),
      tool_calls: tool_calls && (await Promise.all(tool_calls.map(screenCall))),
    };
  }

  /** A guardrail at Bedrock is asked once for each message's text. */
  async #pastProvider(message: ChatMessage): Promise<ChatMessage> {
    const given = textOf(message);
    if (isFromApp(message) || !given.trim()) return message;
    const { text, faults } = await this.#screen.guardrail.askProvider(given, "INPUT");
    refuseIfAny(faults);
    if (text === given) return message;
    this.wasMasked = true;
    return { ...message, content: Array.isArray(message.content) ? withText(message.content, text) : text };
  }
}

async function screenParts(given: Parts, rewrite: AsyncRewrite): Promise<Parts> {
  const isMedia = (part: Parts[number]): boolean => MEDIA.test(part.type) && !part.text;
  const parts = await Promise.all(given.map((part) => (isMedia(part) ? part : rewritePiecesAsync(part, rewrite))));
  // The model reads the parts as one text, so something may be split between them.
  const joined = textOf({ content: parts });
  const masked = await rewriteMessageText(joined, rewrite);
  return masked === joined ? parts : withText(parts, masked);
}

/** The parts, with one text in place of all theirs. */
function withText(parts: Parts, text: string): Parts {
  return [{ type: "text", text }, ...parts.filter((part) => part.text === undefined)];
}
