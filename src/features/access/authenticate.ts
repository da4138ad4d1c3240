import { retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { sha256 } from "../../platform/ids.ts";
import type { Principal } from "../../platform/permissions.ts";
import { sql } from "../../platform/sql.ts";
import { loadCredential, principals, requireCurrent } from "./credentials.ts";
import { principalOfGrantToken } from "./grants.ts";
import { isMachineToken, principalOfMachineToken } from "./machine-tokens.ts";
import { principalOfOutsideToken } from "./oidc.ts";
import { claimDeployment } from "./workspaces.ts";

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(\S+) *$/i.exec(request.headers.get("authorization") ?? "")?.[1];
}

/** The caller that a bearer credential stands for. Throws `unauthorized` for any that is unknown, revoked or expired. */
export async function authenticate(
  runtime: Runtime,
  bearer: string | undefined,
  surface: "api" | "mcp",
): Promise<Principal> {
  if (!bearer) throw new AppError("unauthorized", 'Send a key as "Authorization: Bearer <key>".');
  const hash = sha256(bearer);
  return requireCurrent(await principals.get(`${surface} ${hash}`, () => identify(runtime, bearer, hash, surface)));
}

async function identify(
  runtime: Runtime,
  bearer: string,
  hash: string,
  surface: "api" | "mcp",
): Promise<Principal | undefined> {
  // What we grant to MCP clients works on MCP only.
  if (/^eyJ[\w-]+\.[\w-]+\.[\w-]+$/.test(bearer)) {
    if (!isMachineToken(bearer)) return principalOfOutsideToken(runtime, bearer);
    return surface === "mcp" ? principalOfMachineToken(runtime, bearer) : undefined;
  }
  if (/^grant_\w+:/.test(bearer)) return surface === "mcp" ? principalOfGrantToken(runtime, bearer) : undefined;
  const load = (): Promise<Principal | undefined> => loadCredential(runtime, sql`k.hash = ${hash} AND k.kind = 'key'`);
  const known = await load();
  if (known || hash !== sha256(runtime.env.BRIEFGATE_OWNER_KEY ?? "")) return known;
  await retryingRaces(() => claimDeployment(runtime, bearer));
  return load();
}
