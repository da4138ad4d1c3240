import { z } from "zod";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Token } from "../../platform/fields.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { signFor } from "./signing.ts";
import { exchange, formOf, type Link } from "./target-type.ts";

const oauth = {
  token_url: z.url().max(2000),
  client_id: Token,
  client_secret: Token,
  scope: Token.optional(),
  audience: Token.optional(),
};

export const Auth = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("header"),
    name: z
      .string()
      .regex(/^[\w-]{1,64}$/)
      .default("Authorization"),
    value: Token,
  }),
  z.strictObject({ type: z.literal("bearer"), token: Token }),
  z.strictObject({ type: z.literal("client_credentials"), ...oauth }),
  z.strictObject({ type: z.literal("token_exchange"), ...oauth }),
  z.strictObject({ type: z.literal("jwt") }),
]);
export type Auth = z.infer<typeof Auth>;
type OAuth = Extract<Auth, { token_url: string }>;

export function requireReachable(env: Env, url: string, auth: Auth | undefined): string {
  requireFetchable(env, url);
  if (auth && "token_url" in auth) requireFetchable(env, auth.token_url, "auth.token_url");
  return new URL(url).host;
}

const Granted = z.object({ access_token: Token, expires_in: z.coerce.number().positive().catch(300) });
const tokens = new BoundedCache<{ token: string; renewAt: number }>(1000);
/** A token is renewed once this much of its life has gone. */
const RENEW_AT = 0.8;

function tokenKey(auth: Auth, { stamp, caller }: Link): string {
  return auth.type === "token_exchange" ? `${stamp} ${caller?.person} ${caller?.agent}` : stamp;
}

/** The subject of an exchange is a token that we sign. The caller's own never leaves. */
async function grantedToken(auth: OAuth, link: Link): Promise<string> {
  const known = tokens.get(tokenKey(auth, link));
  if (known && Date.now() < known.renewAt) return known.token;
  const { token_url, client_id, client_secret, scope, audience } = auth;
  const grant =
    auth.type === "client_credentials"
      ? { grant_type: "client_credentials" }
      : {
          grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
          subject_token_type: "urn:ietf:params:oauth:token-type:jwt",
          subject_token: await signFor(link, token_url),
        };
  const { status, body } = await exchange(link, token_url, {
    method: "POST",
    headers: {
      authorization: `Basic ${btoa([client_id, client_secret].map(encodeURIComponent).join(":"))}`,
      "content-type": "application/x-www-form-urlencoded",
      accept: "application/json",
    },
    body: String(new URLSearchParams(formOf({ ...grant, scope, audience }))),
  });
  const { data } = Granted.safeParse(body);
  if (!data)
    throw new AppError(
      "upstream_error",
      `The target's token endpoint gave no token (HTTP ${status}). Check its client id, secret and scope.`,
    );
  return tokens.set(tokenKey(auth, link), {
    token: data.access_token,
    renewAt: Date.now() + data.expires_in * 1000 * RENEW_AT,
  }).token;
}

/** After a 401, so that the next call does not send a token that was revoked. */
export function forgetToken(auth: Auth | undefined, link: Link): void {
  if (auth) tokens.delete(tokenKey(auth, link));
}

export async function authHeaders(auth: Auth | undefined, url: string, link: Link): Promise<Record<string, string>> {
  if (!auth) return {};
  if (auth.type === "header") {
    link.secrets.add(auth.value.replace(/^(?:Bearer|Basic|Token) +/i, ""));
    return { [auth.name.toLowerCase()]: auth.value };
  }
  const token =
    auth.type === "bearer"
      ? auth.token
      : auth.type === "jwt"
        ? await signFor(link, url)
        : await grantedToken(auth, link);
  link.secrets.add(token);
  return { authorization: `Bearer ${token}` };
}
