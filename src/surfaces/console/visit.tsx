import { timingSafeEqual } from "node:crypto";
import { html } from "hono/html";
import type { Child } from "hono/jsx";
import type { z } from "zod";
import { personOf } from "../../features/access/sessions.ts";
import { type Workspace, workspaceOf } from "../../features/access/settings.ts";
import { MAX_SOURCE_BYTES } from "../../formats/limits.ts";
import { withRoomFor } from "../../platform/body.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { sha256 } from "../../platform/ids.ts";
import { chargeRateLimit, invoke, mayCall, type Operation } from "../../platform/operation.ts";
import type { Principal } from "../../platform/permissions.ts";
import { type Http, runtimeOf } from "../http.ts";
import {
  errorPage,
  htmlPage,
  type PageOptions,
  readCookie,
  readForm,
  type Submitted,
  writeCookie,
} from "./browser.tsx";
import type { Refusal } from "./ui/state.ts";

/** One request from a signed-in person. */
export interface Visit extends Submitted {
  c: Http;
  ctx: Context;
  workspace: Workspace;
  csrf: string;
  query: URLSearchParams;
  /** Set when the page is shown again because its form was refused. */
  refusal?: Refusal;
  call<Input extends z.ZodObject, Output extends z.ZodType>(
    operation: Operation<Input, Output>,
    input?: Record<string, unknown>,
  ): Promise<z.output<Output>>;
  can(operation: Operation): boolean;
}

/** A source at its limit, and the rest of its form. */
const MAX_FORM_BYTES = MAX_SOURCE_BYTES + 1024 * 1024;

async function visitOf(c: Http, caller: Context, csrf: string): Promise<Visit> {
  const isPost = c.req.method === "POST";
  const hasFile = c.req.header("content-type")?.startsWith("multipart/");
  const submitted = isPost ? await readForm(c, hasFile ? MAX_FORM_BYTES : undefined) : { form: new URLSearchParams() };
  if (isPost && !timingSafeEqual(Buffer.from(sha256(submitted.form.get("csrf") ?? "")), Buffer.from(sha256(csrf)))) {
    throw new AppError(
      "forbidden",
      "This form is from an earlier sign-in. Go back, copy what you typed, and reload the page.",
    );
  }
  const ctx = await chargeRateLimit(caller);
  return {
    c,
    ctx,
    workspace: await workspaceOf(ctx.env, ctx.principal.workspaceId),
    csrf,
    query: new URL(c.req.url).searchParams,
    ...submitted,
    call: (operation, input = {}) => invoke(operation, input, ctx),
    can: (operation) => mayCall(ctx.principal, operation),
  };
}

/** A handler for signed-in people. Others are sent to sign in, and a POST must carry this session's token. */
export function asPerson(handle: (visit: Visit) => Promise<Response>): (c: Http) => Promise<Response> {
  return async (c) => {
    const { pathname, search } = new URL(c.req.url);
    try {
      const runtime = runtimeOf(c);
      const session = readCookie(c, "session");
      const recheck = (): Promise<Principal> => personOf(runtime, session);
      const ctx = { ...runtime, principal: await recheck(), recheck };
      return await withRoomFor(c.req.raw, MAX_FORM_BYTES, async () =>
        handle(await visitOf(c, ctx, sha256(`csrf ${session}`))),
      );
    } catch (error) {
      // A refusal is an ordinary answer to a script, which shows it in the page.
      if (c.req.header("x-fragment")) return c.json({ problem: toAppError(error, runtimeOf(c).requestId).message });
      if (!(error instanceof AppError && error.code === "unauthorized")) return errorPage(c, error);
      return c.redirect(
        `/console/sign-in${c.req.method === "GET" ? `?${new URLSearchParams({ next: pathname + search })}` : ""}`,
        303,
      );
    }
  };
}

export function show(
  { c, ctx, workspace, csrf, refusal }: Visit,
  content: Child,
  options: PageOptions = {},
): Promise<Response> {
  const flash = readCookie(c, "flash");
  if (flash) writeCookie(c, "flash", "", 0);
  const state = { path: c.req.path, person: ctx.principal, workspaceName: workspace.name, csrf, flash, refusal };
  return htmlPage(c, state, content, { status: refusal?.error.status, ...options });
}

/** Pieces of a page for its script, by the id of the element that each one fills. */
export async function fragment({ c }: Visit, pieces: Readonly<Record<string, Child>>): Promise<Response> {
  const rendered = await Promise.all(
    Object.entries(pieces).map(async ([id, piece]) => [id, String(await html`${piece}`)]),
  );
  return c.json(Object.fromEntries(rendered), 200, { "cache-control": "no-store" });
}

/** Redirects after a change, with a message for the next page to show once. */
export function goTo({ c }: Pick<Visit, "c">, path: string, flash?: string): Response {
  if (flash) writeCookie(c, "flash", flash.slice(0, 800), 30);
  return c.redirect(path, 303);
}
