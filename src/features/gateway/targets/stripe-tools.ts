import { z } from "zod";
import type { Json, OfferedTool } from "../target-type.ts";

export const StripeBinding = z.object({
  method: z.enum(["GET", "POST", "DELETE"]),
  /** `:id` is filled from the argument of that name. */
  path: z.string(),
});

const id = (prefix: string): Json => ({ type: "string", pattern: `^(${prefix})_[A-Za-z0-9_-]+$` });
const amount = { type: "integer", minimum: 1, description: "In the currency's minor unit, such as cents." };
const paging = { limit: { type: "integer", minimum: 1, maximum: 100 }, starting_after: { type: "string" } };
const repeatKey = {
  idempotency_key: {
    type: "string",
    maxLength: 200,
    description:
      "Identical payments and refunds run once a day. Give a new key only to repeat one on purpose, never after an error.",
  },
};

function tool(
  name: string,
  description: string,
  route: string,
  properties: Json,
  required: string[] = [],
): OfferedTool {
  const [method, path] = route.split(" ");
  const isRead = method === "GET";
  return {
    name,
    description,
    inputSchema: {
      type: "object",
      properties: { ...properties, ...(!isRead && repeatKey) },
      required,
      additionalProperties: false,
    },
    annotations: { readOnlyHint: isRead },
    binding: { method, path },
  };
}

export const STRIPE_TOOLS: readonly OfferedTool[] = [
  tool("get_charge", "Look up a charge.", "GET /charges/:id", { id: id("ch|py") }, ["id"]),
  tool("list_charges", "List charges, newest first.", "GET /charges", { customer: id("cus"), ...paging }),
  tool("get_customer", "Look up a customer. Personal details are left out.", "GET /customers/:id", { id: id("cus") }, [
    "id",
  ]),
  tool("get_payment_intent", "Look up a payment.", "GET /payment_intents/:id", { id: id("pi") }, ["id"]),
  tool("list_subscriptions", "List subscriptions.", "GET /subscriptions", { customer: id("cus"), ...paging }),
  tool(
    "create_payment",
    "Charge a customer's saved payment method.",
    "POST /payment_intents",
    {
      amount,
      currency: { type: "string", pattern: "^[a-z]{3}$" },
      customer: id("cus"),
      payment_method: id("pm|card"),
      description: { type: "string", maxLength: 500 },
    },
    ["amount", "currency", "customer", "payment_method"],
  ),
  tool(
    "create_refund",
    "Refund a charge or a payment. With no amount, all that remains is refunded.",
    "POST /refunds",
    {
      charge: id("ch|py"),
      payment_intent: id("pi"),
      amount,
      reason: { type: "string", enum: ["duplicate", "fraudulent", "requested_by_customer"] },
    },
  ),
  tool(
    "update_subscription",
    "End a subscription at the end of its period, or undo that.",
    "POST /subscriptions/:id",
    { id: id("sub"), cancel_at_period_end: { type: "boolean" } },
    ["id", "cancel_at_period_end"],
  ),
  tool(
    "change_subscription_item",
    "Change the price or quantity of a subscription's item. With no quantity, it keeps the one it has.",
    "POST /subscription_items/:id",
    { id: id("si"), price: id("price"), quantity: { type: "integer", minimum: 1 } },
    ["id"],
  ),
  tool("cancel_subscription", "Cancel a subscription at once.", "DELETE /subscriptions/:id", { id: id("sub") }, ["id"]),
];
