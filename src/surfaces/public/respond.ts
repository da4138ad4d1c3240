import { createHash } from "node:crypto";
import type { PublicView } from "../../features/documents/public-views.ts";
import { PAGE_STYLE } from "../../formats/page-style.ts";
import type { Representation } from "./negotiate.ts";

const STYLE_HASH = createHash("sha256").update(PAGE_STYLE).digest("base64");
export const PAGE_POLICY = `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; img-src https: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

export const OPEN_TO_ALL = {
  "access-control-allow-origin": "*",
  "access-control-expose-headers": "ETag, Link",
} as const;

export const PREFLIGHT = {
  ...OPEN_TO_ALL,
  "access-control-allow-methods": "GET, HEAD, OPTIONS",
  "access-control-allow-headers": "Accept, If-None-Match",
  "access-control-max-age": "86400",
} as const;

/** For anything behind a secret link. */
export const UNLISTED = {
  "cache-control": "no-store",
  "x-robots-tag": "noindex, nofollow",
  "referrer-policy": "no-referrer",
} as const;

export function contentHeaders({ contentType }: Pick<Representation<unknown>, "contentType">): Record<string, string> {
  const headers = { "content-type": contentType, vary: "Accept", "x-content-type-options": "nosniff" };
  return contentType.startsWith("text/html") ? { ...headers, "content-security-policy": PAGE_POLICY } : headers;
}

/** A `Link` header to the other formats of the same path. */
export function alternates(
  offers: readonly Representation<unknown>[],
  chosen: Representation<unknown>,
  path: string,
  resolved: boolean,
): string {
  const base = `${path}?${resolved ? "resolved=true&" : ""}format=`;
  return offers
    .filter((offer) => offer !== chosen)
    .map(
      ({ name, contentType }) => `<${base}${name}>; rel="alternate"; type="${contentType.replace(/; charset.*/, "")}"`,
    )
    .join(", ");
}

/** Caches must ask again each time, so that a section that is hidden goes at once. A 304 keeps that cheap. */
export function viewResponse(
  request: Request,
  view: PublicView,
  version: number,
  chosen: Representation<unknown>,
  link: string,
): Response {
  const etag = `"${version}-${view.tag}-${chosen.name}"`;
  const headers = {
    ...contentHeaders(chosen),
    ...OPEN_TO_ALL,
    etag,
    link,
    "cache-control": "public, max-age=0, must-revalidate",
  };
  const known = request.headers.get("if-none-match");
  const isUnchanged = known !== null && (known.includes(etag) || known.trim() === "*");
  if (isUnchanged) return new Response(null, { status: 304, headers });
  return new Response(view.body, {
    headers: request.method === "HEAD" ? { ...headers, "content-length": String(view.body.length) } : headers,
  });
}
