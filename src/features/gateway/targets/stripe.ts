import { z } from "zod";
import { AppError, invalidField } from "../../../platform/errors.ts";
import { Token } from "../../../platform/fields.ts";
import { isRecord } from "../../../platform/validate.ts";
import { requireReachable } from "../auth.ts";
import { defineTarget, exchange, formOf, type HttpReply, type Json, type Link, resultOf } from "../target-type.ts";
import { STRIPE_TOOLS, type StripeBinding } from "./stripe-tools.ts";

const API_VERSION = "2026-12-16.endive";
const Operations = z.array(z.enum(STRIPE_TOOLS.map(({ name }) => name)));
const WRITES = STRIPE_TOOLS.filter(({ annotations }) => !annotations?.readOnlyHint).map(({ name }) => name);

const Config = z.strictObject({
  api_key: Token,
  url: z.url().default("https://api.stripe.com"),
  blocked_operations: Operations.default(["cancel_subscription"]),
  approval_operations: Operations.default(WRITES),
  refund_caps: z
    .record(z.string().regex(/^[a-z]{3}$/), z.int().min(0))
    .default({ usd: 10_000, eur: 10_000, gbp: 10_000 })
    .describe(
      "The most that one charge may be refunded in all, in minor units. A currency with no cap cannot be refunded.",
    ),
});
type Config = z.output<typeof Config>;

const PERSONAL =
  /^(?:card|card_present|source|sources|(?:billing|payment_method|customer)_details|shipping|address|name|email|phone|tax_ids|client_secret|metadata|fingerprint|last4|receipt_(?:email|url)|customer_(?:name|email|phone|address|shipping)|(?:individual|business)_name|destination_details)$/;

function withoutPersonalData(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (key, item: unknown) =>
    PERSONAL.test(key) && item !== null ? "[REDACTED]" : item,
  );
}

/** One lost reply is worth a second try, since the key makes it safe. */
function request(
  { api_key, url }: Config,
  link: Link,
  method: string,
  path: string,
  fields: Json = {},
  key = "",
): Promise<HttpReply> {
  link.secrets.add(api_key);
  const form = String(new URLSearchParams(formOf(fields)));
  const isPost = method === "POST";
  const address = `${url.replace(/(?:\/v1)?\/*$/, "")}/v1${path}${!isPost && form ? `?${form}` : ""}`;
  const headers = {
    authorization: `Bearer ${api_key}`,
    "stripe-version": API_VERSION,
    ...(isPost && { "content-type": "application/x-www-form-urlencoded", "idempotency-key": key }),
  };
  const send = (): Promise<HttpReply> => exchange(link, address, { method, headers, body: isPost ? form : undefined });
  return send().catch(() => scheduler.wait(300).then(send));
}

const Charge = z.object({ id: z.string(), currency: z.string(), amount: z.int(), amount_refunded: z.int() });

/** The currency and the remainder come from Stripe, never from the caller. The amount is then fixed, so what is approved is what is sent. */
async function cappedRefund(
  config: Config,
  link: Link,
  { charge: named, payment_intent, ...args }: Json,
): Promise<Json> {
  if (!named === !payment_intent) throw invalidField("charge", "Give either charge or payment_intent.");
  const intent = payment_intent
    ? (await request(config, link, "GET", `/payment_intents/${payment_intent}`)).body
    : undefined;
  const { status, body } = await request(
    config,
    link,
    "GET",
    `/charges/${named ?? (isRecord(intent) && intent.latest_charge)}`,
  );
  const { data: charge } = Charge.safeParse(body);
  if (!charge)
    throw new AppError("target_rule", `Stripe gave no such charge (HTTP ${status}), so the cap could not be checked.`);
  const cap = config.refund_caps[charge.currency];
  const remainder = charge.amount - charge.amount_refunded;
  const amount = typeof args.amount === "number" ? args.amount : remainder;
  if (cap === undefined)
    throw new AppError("target_rule", `There is no refund cap for ${charge.currency}, so it cannot be refunded.`);
  if (charge.amount_refunded + amount > cap)
    throw new AppError(
      "target_rule",
      `This would bring the charge's refunds to ${charge.amount_refunded + amount}, over the cap of ${cap} (${charge.currency}, in minor units).`,
    );
  if (amount < 1 || amount > remainder)
    throw new AppError("target_rule", `Only ${remainder} of this charge is left to refund.`);
  return { ...args, ...(named ? { charge: named } : { payment_intent }), amount };
}

export const stripe = defineTarget({
  config: Config,
  isRepeatable: true,
  prepare: async (config, { env }) => ({
    config,
    destination: requireReachable(env, config.url, undefined),
    tools: STRIPE_TOOLS.filter(({ name }) => !config.blocked_operations.includes(name)),
  }),

  rules: async (config, { name, args }, link) => ({
    args: name === "create_refund" ? await cappedRefund(config, link, args) : args,
    approval: config.approval_operations.includes(name) ? `Stripe's ${name} needs a person's approval.` : undefined,
  }),

  async call(config, { name, definition, args: { id, idempotency_key: _, ...fields }, key }, link) {
    const { method, path } = definition.binding as StripeBinding;
    const more = name === "create_payment" ? { confirm: true, off_session: true } : {};
    const { status, body } = await request(
      config,
      link,
      method,
      path.replace(":id", String(id)),
      { ...fields, ...more },
      key,
    );
    return resultOf({ status, body: status === 401 ? "Stripe refused the target's key." : withoutPersonalData(body) });
  },
});
