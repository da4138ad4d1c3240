import { getCookie, setCookie } from "hono/cookie";
import type { Child } from "hono/jsx";
import { MAX_REQUEST_BYTES, readBytes } from "../../platform/body.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { type Http, runtimeOf } from "../http.ts";
import { Doorway } from "./ui/layout.tsx";
import { Notice } from "./ui/parts.tsx";
import { type PageState, PageStateContext } from "./ui/state.ts";

export interface PageOptions {
  status?: number;
  /** Another origin that this page's forms may be redirected to. */
  formTarget?: string;
}

export async function htmlPage(
  c: Http,
  state: PageState,
  content: Child,
  { status = 200, formTarget = "" }: PageOptions = {},
): Promise<Response> {
  const page = <PageStateContext.Provider value={state}>{content}</PageStateContext.Provider>;
  const policy = `default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' https:; connect-src 'self'; form-action 'self' ${formTarget}; frame-ancestors 'none'; base-uri 'none'`;
  return c.html(`<!doctype html>${await page.toString()}`, status as 200, {
    "content-security-policy": policy,
    "x-frame-options": "DENY",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "x-robots-tag": "noindex",
    "cache-control": "no-store",
  });
}

export function errorPage(c: Http, thrown: unknown): Promise<Response> {
  const { status, message } = toAppError(thrown, runtimeOf(c).requestId);
  const content = (
    <Doorway title={status === 404 ? "Not found" : status === 403 ? "Not allowed" : "That did not work"}>
      <Notice tone="error">{message}</Notice>
      <a href="/console">Go to the console</a>
    </Doorway>
  );
  return htmlPage(c, { path: c.req.path }, content, { status });
}

/** Over https the name has the prefix that stops a neighbouring subdomain from setting it. */
function cookieName(c: Http, name: string): string {
  return `${runtimeOf(c).origin.startsWith("https:") ? "__Host-" : ""}briefgate_${name}`;
}

export function readCookie(c: Http, name: string): string | undefined {
  return getCookie(c, cookieName(c, name));
}

/** An empty value deletes it. Lax rather than Strict, because an AI client sends people here from another site. */
export function writeCookie(c: Http, name: string, value: string, seconds: number): void {
  const secure = runtimeOf(c).origin.startsWith("https:");
  setCookie(c, cookieName(c, name), value, {
    path: "/",
    httpOnly: true,
    sameSite: "Lax",
    secure,
    maxAge: value ? seconds : 0,
  });
}

export interface Submitted {
  form: URLSearchParams;
  /** The file that was chosen, if the form has a file field. */
  upload?: { name: string; bytes: Uint8Array };
}

/** Reads a form, and refuses one that another site sent. */
export async function readForm(c: Http, maxBytes = MAX_REQUEST_BYTES): Promise<Submitted> {
  const origin = c.req.header("origin");
  const site = c.req.header("sec-fetch-site");
  const isOwn = site
    ? site === "same-origin" || site === "none"
    : origin === undefined || origin === runtimeOf(c).origin || origin === new URL(c.req.url).origin;
  if (!isOwn) throw new AppError("forbidden", "This form was sent from another site.");
  const body = new Response(await readBytes(c.req.raw, maxBytes), {
    headers: { "content-type": c.req.header("content-type") ?? "" },
  });
  const data = await body
    .formData()
    .catch(() => Promise.reject(new AppError("malformed_request", "The form could not be read.")));
  const submitted: Submitted = { form: new URLSearchParams() };
  for (const [name, value] of data) {
    // Browsers send every line break as CRLF, whatever the text had.
    if (typeof value === "string") submitted.form.append(name, value.replaceAll("\r\n", "\n"));
    else if (value.name) submitted.upload = { name: value.name, bytes: new Uint8Array(await value.arrayBuffer()) };
  }
  return submitted;
}

/** A path on this site, so that a link cannot use signing in to send someone elsewhere. */
export function localPath(wanted: string | null | undefined): string {
  return wanted && /^\/(?:console|oauth\/authorize)(?:[/?][!-~]*)?$/.test(wanted) ? wanted : "/console";
}
