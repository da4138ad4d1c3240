import { z } from "zod";
import { guard } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";

const thisMonth = (): string => now().slice(0, 7);

function used({ principal }: Acting): Sql {
  return sql`coalesce((SELECT used FROM credit_usage WHERE workspace_id = ${principal.workspaceId} AND month = ${thisMonth()}), 0)`;
}

export async function creditsUsed(ctx: Acting): Promise<number> {
  return (await sql`SELECT ${used(ctx)} AS used`.as(z.object({ used: z.number() })).first(ctx.env))?.used ?? 0;
}

/** Throws if the month's cap leaves no room. Returns the writes that charge, which keep to the cap under concurrency. */
export async function requireCredits(ctx: Acting, credits: number): Promise<Sql[]> {
  const { monthly_credit_cap: cap, id } = await workspaceOf(ctx.env, ctx.principal.workspaceId);
  if (credits === 0) return [];
  if (cap !== null && (await creditsUsed(ctx)) + credits > cap) {
    throw new AppError(
      "credit_cap_reached",
      `This costs ${credits} credits, which would pass the monthly cap of ${cap}. Raise monthly_credit_cap, or wait for next month.`,
    );
  }
  const charge = sql`INSERT INTO credit_usage VALUES (${id}, ${thisMonth()}, ${credits}) ON CONFLICT DO UPDATE SET used = used + excluded.used`;
  return cap === null ? [charge] : [charge, guard(sql`${used(ctx)} <= ${cap}`)];
}
