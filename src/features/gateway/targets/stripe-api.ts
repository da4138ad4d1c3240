import type { z } from "zod";
import { AppError } from "../../../platform/errors.ts";
import { exchange, formOf, type HttpReply, isOutage, type Json, type Link, targetBusy } from "../target-type.ts";

export interface StripeAccount {
  api_key: string;
  url: string;
}

interface StripeRequest {
  method: string;
  path: string;
  fields?: Json;
  /** The idempotency key. Every try is sent under it. */
  key?: string;
}

const API_VERSION = "2026-12-16.endive";
const WAITS_MS = [300, 1000];
const TOO_MANY_REQUESTS = 429;
/** Its first request with the key is still running. */
const KEY_IN_USE = 409;
const ADVICE = "Make the same call again, unchanged. A new idempotency_key could do it twice.";

function isTemporary({ status, headers }: HttpReply): boolean {
  return (
    status === TOO_MANY_REQUESTS ||
    status === KEY_IN_USE ||
    (status >= 400 && headers.get("stripe-should-retry") === "true")
  );
}

function sendOnce(
  { api_key, url }: StripeAccount,
  link: Link,
  { method, path, fields = {}, key = "" }: StripeRequest,
): Promise<HttpReply> {
  link.secrets.add(api_key);
  const form = String(new URLSearchParams(formOf(fields)));
  const isPost = method === "POST";
  const address = `${url.replace(/(?:\/v1)?\/*$/, "")}/v1${path}${!isPost && form ? `?${form}` : ""}`;
  const headers = {
    authorization: `Bearer ${api_key}`,
    "stripe-version": API_VERSION,
    ...(isPost && { "content-type": "application/x-www-form-urlencoded", "idempotency-key": key }),
  };
  return exchange(link, address, { method, headers, body: isPost ? form : undefined });
}

/** Stripe's answer. A temporary error is tried again, and is thrown if it lasts, so that it is never stored as the result. */
export async function callStripe(account: StripeAccount, link: Link, request: StripeRequest): Promise<HttpReply> {
  let mayHaveRun = false;
  for (let tries = 0; ; tries++) {
    const wait = WAITS_MS[tries];
    const outcome = await sendOnce(account, link, request).catch((error: unknown) =>
      error instanceof AppError && isOutage(error) ? error : Promise.reject(error),
    );
    if (outcome instanceof AppError) {
      mayHaveRun = request.method !== "GET";
      if (wait === undefined)
        throw new AppError(outcome.code, `${outcome.message} ${ADVICE}`, { extra: { may_have_run: mayHaveRun } });
    } else {
      if (!isTemporary(outcome)) return outcome;
      mayHaveRun ||= request.method !== "GET" && outcome.status !== TOO_MANY_REQUESTS;
      if (wait === undefined || outcome.headers.get("stripe-should-retry") === "false")
        throw targetBusy(`Stripe is busy (HTTP ${outcome.status}). ${ADVICE}`, mayHaveRun);
    }
    await scheduler.wait(wait);
  }
}

/** Reads a record that a rule depends on. */
export async function lookUp<Value>(
  account: StripeAccount,
  link: Link,
  path: string,
  shape: z.ZodType<Value>,
  purpose: string,
): Promise<Value> {
  const { status, body } = await callStripe(account, link, { method: "GET", path });
  const { data } = shape.safeParse(body);
  if (data === undefined)
    throw new AppError("target_rule", `Stripe gave nothing for ${path} (HTTP ${status}), so ${purpose}.`);
  return data;
}
