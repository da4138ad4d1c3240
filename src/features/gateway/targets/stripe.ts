import { z } from "zod";
import { Token } from "../../../platform/fields.ts";
import { requireReachable } from "../auth.ts";
import { defineTarget, type Invocation, type Json, type Link, type RuledCall, resultOf } from "../target-type.ts";
import { callStripe, lookUp } from "./stripe-api.ts";
import { cappedRefund } from "./stripe-refunds.ts";
import { STRIPE_TOOLS, StripeBinding } from "./stripe-tools.ts";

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

/** Stripe sets the quantity to 1 when the price changes without one. A metered item has none. */
async function withQuantityKept(config: Config, link: Link, args: Json): Promise<Json> {
  if (args.price === undefined || args.quantity !== undefined) return args;
  const Item = z.object({ id: z.string(), quantity: z.int().nullish() });
  const { quantity } = await lookUp(
    config,
    link,
    `/subscription_items/${args.id}`,
    Item,
    "its quantity could not be kept",
  );
  return typeof quantity === "number" ? { ...args, quantity } : args;
}

async function madeExact(config: Config, call: Invocation, link: Link): Promise<RuledCall> {
  if (call.name === "create_refund") return cappedRefund(config, config.refund_caps, call, link);
  if (call.name === "change_subscription_item") return { args: await withQuantityKept(config, link, call.args) };
  return { args: call.args };
}

export const stripe = defineTarget({
  config: Config,
  isRepeatable: true,
  // Setting a subscription to what it was set to earlier in the day is no repeat, if it has been changed in between.
  mustNotRepeat: (name, args) => name.startsWith("create_") || args.idempotency_key !== undefined,
  ruleFields: ["blocked_operations", "approval_operations", "refund_caps"],
  prepare: async (config, { env }) => ({
    config,
    destination: requireReachable(env, config.url, undefined),
    tools: STRIPE_TOOLS.filter(({ name }) => !config.blocked_operations.includes(name)),
  }),

  rules: async (config, call, link) => ({
    ...(await madeExact(config, call, link)),
    approval: config.approval_operations.includes(call.name)
      ? `Stripe's ${call.name} needs a person's approval.`
      : undefined,
  }),

  async call(config, { name, definition, args: { id, idempotency_key: _, ...fields }, key }, link) {
    const { method, path } = StripeBinding.parse(definition.binding);
    const more = name === "create_payment" ? { confirm: true, off_session: true } : {};
    const { status, body } = await callStripe(config, link, {
      method,
      path: path.replace(":id", String(id)),
      fields: { ...fields, ...more },
      key,
    });
    return resultOf({
      status,
      body:
        status === 401
          ? "Stripe refused the target's key. An owner must save the target with a working one."
          : withoutPersonalData(body),
    });
  },
});
