import { z } from "zod";
import { AppError, invalidField } from "../../../platform/errors.ts";
import { newId, now } from "../../../platform/ids.ts";
import { daysAgo, type Retention } from "../../../platform/retention.ts";
import { type Sql, sql } from "../../../platform/sql.ts";
import type { Invocation, Json, Link, Release, RuledCall } from "../target-type.ts";
import { lookUp, type StripeAccount } from "./stripe-api.ts";

const Charge = z.object({ id: z.string(), currency: z.string(), amount: z.int(), amount_refunded: z.int() });
type Charge = z.infer<typeof Charge>;

const UNCHECKED = "the cap could not be checked";

async function chargeOf(account: StripeAccount, link: Link, { charge, payment_intent }: Json): Promise<Charge> {
  if (!charge === !payment_intent) throw invalidField("charge", "Give either charge or payment_intent.");
  const Payment = z.object({ latest_charge: z.string() });
  const id =
    charge ?? (await lookUp(account, link, `/payment_intents/${payment_intent}`, Payment, UNCHECKED)).latest_charge;
  return lookUp(account, link, `/charges/${id}`, Charge, UNCHECKED);
}

function ofCharge({ workspaceId }: Link, { id }: Charge): Sql {
  return sql`FROM refund_reservations WHERE workspace_id = ${workspaceId} AND charge = ${id}`;
}

/** Stripe's figure may or may not have caught up with the reservations, so only what it shows beyond them all is from elsewhere. */
function refundedElsewhere(link: Link, charge: Charge): Sql {
  return sql`(SELECT max(coalesce(max(refunded_elsewhere), 0), ${charge.amount_refunded} - coalesce(sum(amount), 0)) ${ofCharge(link, charge)})`;
}

/** All of a charge that is refunded or on its way to be. */
function committedTotal(link: Link, charge: Charge): Sql {
  return sql`(${refundedElsewhere(link, charge)} + (SELECT coalesce(sum(amount), 0) ${ofCharge(link, charge)}))`;
}

/** Stripe keeps a key for a day. Within that, sending it again cannot make a second refund. */
function reservedUnder(link: Link, charge: Charge, key: string): Sql {
  return sql`(SELECT amount ${ofCharge(link, charge)} AND key = ${key} AND created_at > ${daysAgo(1)})`;
}

function overCap(total: number, cap: number, { currency }: Charge): AppError {
  return new AppError(
    "target_rule",
    `This would bring the charge's refunds to ${total}, over the cap of ${cap} (${currency}, in minor units). Refund less, or have an owner raise refund_caps.`,
  );
}

async function standingOf(
  link: Link,
  charge: Charge,
  key: string,
): Promise<{ committed: number; reserved: number | null }> {
  const standing =
    await sql`SELECT ${committedTotal(link, charge)} AS committed, ${reservedUnder(link, charge, key)} AS reserved`
      .as(z.object({ committed: z.number(), reserved: z.number().nullable() }))
      .first(link.env);
  if (!standing) throw new Error("The database gave no total for a charge.");
  return standing;
}

/** One statement tests the cap and takes the amount, so refunds at the same moment cannot both fit. */
async function reserve(link: Link, charge: Charge, key: string, amount: number, cap: number): Promise<Release> {
  const id = newId("rsv");
  const taken = await sql`
    INSERT INTO refund_reservations
    SELECT ${id}, ${link.workspaceId}, ${charge.id}, ${key}, ${amount}, ${refundedElsewhere(link, charge)}, ${now()}
    WHERE ${reservedUnder(link, charge, key)} IS NULL AND ${committedTotal(link, charge)} + ${amount} <= ${cap}`.run(
    link.env,
  );
  if (taken === 0) {
    const { committed, reserved } = await standingOf(link, charge, key);
    if (reserved === null) throw overCap(committed + amount, cap, charge);
  }
  // An earlier try's reservation has another id, and stays: that try may have run.
  return () => sql`DELETE FROM refund_reservations WHERE id = ${id}`.run(link.env);
}

/** The currency and the remainder come from Stripe, never from the caller. The amount is then fixed, so what is approved is what is sent. */
export async function cappedRefund(
  account: StripeAccount,
  caps: Readonly<Record<string, number>>,
  { args, key }: Invocation,
  link: Link,
): Promise<RuledCall> {
  const charge = await chargeOf(account, link, args);
  const cap = caps[charge.currency];
  if (cap === undefined)
    throw new AppError("target_rule", `There is no refund cap for ${charge.currency}, so it cannot be refunded.`);
  const { committed, reserved } = await standingOf(link, charge, key);
  const remainder = charge.amount - charge.amount_refunded;
  const amount = reserved ?? (typeof args.amount === "number" ? args.amount : remainder);
  // A second try of one refund is already counted.
  if (reserved === null) {
    if (committed + amount > cap) throw overCap(committed + amount, cap, charge);
    if (amount < 1 || amount > remainder)
      throw new AppError("target_rule", `Only ${remainder} of this charge is left to refund.`);
  }
  return { args: { ...args, amount }, reserve: () => reserve(link, charge, key, amount, cap) };
}

/** A charge's rows go together, once Stripe's own figure has long had them all. */
export const reservationRetention: Retention = () => [
  sql`
    DELETE FROM refund_reservations WHERE (workspace_id, charge) IN (
      SELECT workspace_id, charge FROM refund_reservations GROUP BY workspace_id, charge HAVING max(created_at) < ${daysAgo(1)})`,
];
