import type { TeamCapability } from "../../platform/permissions.ts";
import { oneOf, type Sql, sql } from "../../platform/sql.ts";
import { ROLE_NAMES, ROLES } from "./roles.ts";

/**
 * True unless this member has been removed or their role has lost the capability. It is tested whenever a link, webhook,
 * invitation or decision is used, so nothing outlasts the rights that it was made with. An unknown maker passes.
 */
export function stillHolds(memberId: Sql | string | null, capability: TeamCapability): Sql {
  const roles = ROLE_NAMES.filter((role) => ROLES[role].includes(capability));
  return sql`NOT EXISTS (
    SELECT 1 FROM members maker WHERE maker.id = ${memberId} AND (maker.removed_at IS NOT NULL OR maker.role NOT IN ${oneOf(roles)}))`;
}

/** For a row of `members`: they have no way in but their invitation. */
export const IS_ONLY_INVITED = sql`(
  password_hash IS NULL AND oidc_subject IS NULL AND NOT EXISTS (SELECT 1 FROM keys WHERE member_id = members.id AND revoked_at IS NULL))`;
