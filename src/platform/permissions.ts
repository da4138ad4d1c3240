import { AppError } from "./errors.ts";

/** The first layer: what a credential may do at all. */
export const TOKEN_SCOPES = [
  "mcp:full",
  "mcp:tools",
  "mcp:tools:read",
  "mcp:tools:write",
  "mcp:resources",
  "mcp:prompts",
] as const;
export type TokenScope = (typeof TOKEN_SCOPES)[number];

/** The second layer: what its holder may do in the workspace. */
export const TEAM_CAPABILITIES = [
  "MANAGE_CONTENT",
  "VIEW_ANALYTICS",
  "VIEW_COMPANIES",
  "MANAGE_COMPANIES",
  "API_ACCESS",
  "APPROVE_CONTENT",
  "USE_TOOLS",
  "MANAGE_WORKSPACE",
] as const;
export type TeamCapability = (typeof TEAM_CAPABILITIES)[number];

export interface Principal {
  kind: "key" | "person" | "token";
  /** The credential's id. Rate limits, sessions and audit rows follow it. */
  id: string;
  name: string;
  workspaceId: string;
  workspaceSlug: string;
  memberId: string;
  /** The credentials that made this one. */
  lineage: readonly string[];
  scopes: readonly TokenScope[];
  capabilities: readonly TeamCapability[];
  /** For policies: a key's own tags, a member's role, or the claims of an outside token. */
  tags: Readonly<Record<string, string>>;
  expiresAt: string | null;
}

export type Access = "read" | "write" | "resources" | "prompts";

/** The narrowest scope for each kind of access comes first. */
const SCOPES_FOR: Readonly<Record<Access, readonly [TokenScope, ...TokenScope[]]>> = {
  read: ["mcp:tools:read", "mcp:tools:write", "mcp:tools", "mcp:full"],
  write: ["mcp:tools:write", "mcp:tools", "mcp:full"],
  resources: ["mcp:resources", "mcp:full"],
  prompts: ["mcp:prompts", "mcp:full"],
};

export function scopesAllow(scopes: readonly TokenScope[], access: Access): boolean {
  return SCOPES_FOR[access].some((scope) => scopes.includes(scope));
}

/** Whether `held` allows everything that `wanted` does. */
export function scopesCover(held: readonly TokenScope[], wanted: readonly TokenScope[]): boolean {
  return (Object.keys(SCOPES_FOR) as Access[]).every(
    (access) => !scopesAllow(wanted, access) || scopesAllow(held, access),
  );
}

/** Any one of `anyOf` is enough, and an empty list asks for nothing. */
export function holds(principal: Principal, ...anyOf: readonly TeamCapability[]): boolean {
  return anyOf.length === 0 || anyOf.some((capability) => principal.capabilities.includes(capability));
}

export function requireScope(principal: Principal, access: Access): void {
  if (scopesAllow(principal.scopes, access)) return;
  const [scope] = SCOPES_FOR[access];
  throw new AppError("insufficient_scope", `Insufficient scope: this needs ${scope}.`, { extra: { scope } });
}

export function requireCapability(principal: Principal, anyOf: readonly TeamCapability[], purpose = "this"): void {
  if (!holds(principal, ...anyOf)) {
    throw new AppError(
      "forbidden",
      `Insufficient permission: ${purpose} needs the team capability ${anyOf.join(" or ")}.`,
    );
  }
}
