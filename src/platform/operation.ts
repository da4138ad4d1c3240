import type { z } from "zod";
import { LostRace, retryingRaces } from "./commit.ts";
import type { Context } from "./context.ts";
import { AppError } from "./errors.ts";
import { once } from "./idempotency.ts";
import {
  type Access,
  holds,
  type Principal,
  requireCapability,
  requireScope,
  scopesAllow,
  type TeamCapability,
} from "./permissions.ts";
import { credentialWindows, spend } from "./rate-limit.ts";
import { span } from "./tracing.ts";
import { parseInput } from "./validate.ts";

export interface Route {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** `:name` parts fill the input's fields of that name. */
  path: string;
  status?: 201 | 202;
  /** The body is a file of at most this many bytes, given to the input as `file`. */
  maxFileBytes?: number;
}

/** One thing that a caller can do. REST, OpenAPI, MCP and the console all derive from this declaration. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  name: string;
  /** Written for a model as much as for a person: what it does, and when to use it. */
  description: string;
  effect: "read" | "write";
  /** The caller must hold one of these. */
  needs: readonly TeamCapability[];
  route: Route;
  /** Present on operations that are also MCP tools. */
  tool?: {
    title: string;
    idempotent?: boolean;
    openWorld?: boolean;
    needsPartners?: boolean;
    /** What the result's text holds, as JSON, where the whole result would waste a model's attention. */
    digest?(result: z.output<Output>, input: z.input<Input>): object;
  };
  input: Input;
  output: Output;
  /** It runs again from the start if its commit loses a race, so it must do nothing else that lasts before that. */
  handler(input: z.output<Input>, ctx: Context): Promise<z.input<Output>>;
}

export function defineOperation<Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> {
  return operation;
}

export interface Options {
  /** A further test of the parsed input, which throws to refuse the call. */
  requireAllowed?: ((input: Record<string, unknown>) => Promise<void>) | undefined;
  /** Resources and prompts mirror operations, under scopes of their own. */
  access?: Access;
  idempotencyKey?: string | undefined;
}

export function mayCall(principal: Principal, operation: Operation, access: Access = operation.effect): boolean {
  return scopesAllow(principal.scopes, access) && holds(principal, ...operation.needs);
}

/** Counts calls against the credential's rate limit. The context that it returns will not be charged again. */
export async function chargeRateLimit(ctx: Context, calls = 1): Promise<Context> {
  if (ctx.isRateLimitCharged) return ctx;
  await spend(ctx.env, ctx.principal.id, credentialWindows(ctx.env), calls);
  return { ...ctx, isRateLimitCharged: true };
}

/** Every surface enters here: rate limit, authorize, validate, run, and drop whatever the output does not declare. */
export async function invoke<Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
  raw: unknown,
  caller: Context,
  { access = operation.effect, idempotencyKey, requireAllowed }: Options = {},
): Promise<z.output<Output>> {
  const charged = await chargeRateLimit(caller);
  requireScope(charged.principal, access);
  requireCapability(charged.principal, operation.needs, operation.name);
  const input = parseInput(operation.input, raw);
  await requireAllowed?.(input);
  const run = async (ctx: Context): Promise<z.output<Output>> => {
    try {
      return operation.output.parse(
        await span(
          operation.name,
          { "briefgate.request_id": ctx.requestId, "briefgate.workspace": ctx.principal.workspaceSlug },
          () => retryingRaces(() => operation.handler(input, ctx)),
        ),
      );
    } catch (error) {
      throw error instanceof LostRace
        ? new AppError("conflict", "Others are changing the same record. Try again.")
        : error;
    }
  };
  if (!idempotencyKey || operation.effect === "read") return run(charged);
  return (await once(charged, idempotencyKey, [operation.name, input], run)) as z.output<Output>;
}
