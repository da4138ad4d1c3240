import { TEAM_CAPABILITIES, type TeamCapability } from "../../platform/permissions.ts";

export const ROLE_NAMES = ["owner", "editor", "reviewer", "viewer"] as const;
export type Role = (typeof ROLE_NAMES)[number];

/** A role is a preset of team capabilities. */
export const ROLES: Readonly<Record<Role, readonly TeamCapability[]>> = {
  owner: TEAM_CAPABILITIES,
  editor: ["MANAGE_CONTENT", "VIEW_ANALYTICS", "VIEW_COMPANIES", "MANAGE_COMPANIES", "API_ACCESS", "USE_TOOLS"],
  reviewer: ["MANAGE_CONTENT", "VIEW_ANALYTICS", "VIEW_COMPANIES", "APPROVE_CONTENT"],
  viewer: ["VIEW_ANALYTICS", "VIEW_COMPANIES"],
};

/** Enough to read briefs and write drafts, and not to approve, read private sections or manage anything. */
export const AI_CAPABILITIES = [
  "MANAGE_CONTENT",
  "VIEW_COMPANIES",
  "VIEW_ANALYTICS",
  "API_ACCESS",
  "USE_TOOLS",
] as const;
