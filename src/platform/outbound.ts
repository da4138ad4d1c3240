import { readBytes } from "./body.ts";
import type { Env } from "./env.ts";
import { AppError } from "./errors.ts";
import { isAllowListed, outboundProblem } from "./outbound-rule.ts";
import { VERSION } from "./version.ts";

export interface Outbound {
  method?: string;
  headers?: HeadersInit;
  body?: string | Uint8Array | null;
  signal?: AbortSignal | null;
  timeoutMs?: number;
  /** Reading more of the reply than this fails. */
  maxBytes: number;
  /** Asked before each redirect is followed. If not, the redirect itself is the reply. */
  mayFollow?: (url: string) => Promise<boolean>;
}

const DEFAULT_TIMEOUT_MS = 10_000;
const MAX_REDIRECTS = 5;

/** Refuses a URL when it is saved, rather than when it is first used. */
export function requireFetchable(env: Env, address: string, field = "url"): void {
  const message = outboundProblem(address, env.OUTBOUND_ALLOW);
  if (message) throw new AppError("url_not_allowed", `${field}: ${message}`, { errors: [{ field, message }] });
}

/**
 * The one way to fetch a URL that a user gave. The rule is applied again at each redirect, and the time limit covers the body.
 * Only a GET follows redirects, and it leaves its headers behind when it changes origin.
 */
export async function fetchOutbound(
  env: Env,
  address: string,
  { maxBytes, timeoutMs = DEFAULT_TIMEOUT_MS, mayFollow, ...init }: Outbound,
): Promise<{ response: Response; url: string }> {
  const signal = AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(init.signal ? [init.signal] : [])]);
  let headers = new Headers(init.headers);
  let url = address;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    requireFetchable(env, url, hops === 0 ? "url" : "redirect");
    const target = new URL(url);
    if (!headers.has("user-agent")) headers.set("user-agent", `Briefgate/${VERSION}`);
    const request = new Request(url, { ...init, headers, signal, redirect: "manual" });
    // A public name can resolve to a private address. Cloudflare cannot reach one; locally this binding refuses to.
    const network = isAllowListed(target, env.OUTBOUND_ALLOW) ? undefined : env.PUBLIC_NETWORK;
    const response = await (network ? network.fetch(request) : fetch(request)).catch(() => {
      throw unreachable(target.host, signal.aborted, timeoutMs);
    });
    const location =
      response.status >= 300 && response.status < 400 && request.method === "GET"
        ? response.headers.get("location")
        : null;
    const next = location && URL.canParse(location, url) ? new URL(location, url).href : location;
    if (!next || (mayFollow && !(await mayFollow(next)))) return { response: capped(response, maxBytes), url };
    await response.body?.cancel();
    url = next;
    if (!url.startsWith(`${target.origin}/`)) headers = new Headers({ accept: headers.get("accept") ?? "*/*" });
  }
  throw new AppError("upstream_error", `The URL redirects more than ${MAX_REDIRECTS} times.`);
}

function unreachable(host: string, timedOut: boolean, timeoutMs: number): AppError {
  return timedOut
    ? new AppError("upstream_timeout", `${host} did not answer within ${timeoutMs / 1000} s.`)
    : new AppError("upstream_error", `The connection to ${host} failed.`);
}

function capped(response: Response, maxBytes: number): Response {
  if (!response.body || response.status === 204 || response.status === 205 || response.status === 304) return response;
  if (
    !response.headers.has("content-encoding") &&
    Number(response.headers.get("content-length") ?? Number.NaN) <= maxBytes
  )
    return response;
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      controller.enqueue(chunk);
      if (size > maxBytes) controller.error(new RangeError("The reply is too large."));
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
}

/** Reads a reply that `fetchOutbound` began. */
export async function readReply(
  { response, url }: { response: Response; url: string },
  maxBytes: number,
): Promise<Uint8Array> {
  try {
    return await readBytes(response, maxBytes);
  } catch (error) {
    const { host } = new URL(url);
    if (error instanceof AppError || /too large/.test(String(error)))
      throw new AppError("too_large", `The reply from ${host} is larger than ${Math.round(maxBytes / 1024)} KiB.`);
    throw /timeout|abort/i.test(String(error))
      ? new AppError("upstream_timeout", `${host} did not finish its reply in time.`)
      : unreachable(host, false, 0);
  }
}

/** GETs a document. Any answer but success is an error. */
export async function download(
  env: Env,
  address: string,
  accept: string,
  maxBytes: number,
): Promise<{ bytes: Uint8Array; url: string; contentType: string }> {
  const reply = await fetchOutbound(env, address, { headers: { accept }, maxBytes });
  const { response, url } = reply;
  if (!response.ok) {
    await response.body?.cancel();
    throw new AppError("upstream_error", `${new URL(url).host} answered HTTP ${response.status}.`, {
      extra: { upstream_status: response.status },
    });
  }
  return { bytes: await readReply(reply, maxBytes), url, contentType: response.headers.get("content-type") ?? "" };
}
