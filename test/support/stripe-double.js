import { setTimeout as sleep } from "node:timers/promises";
import { listen, sendJson } from "./loopback.js";

/**
 * Stripe's charges, refunds and subscription items, by its documented rules. Each POST takes the next of `faults`: a status
 * refuses it, and "drop" does the work and loses the reply. A refund takes a moment to show, as it does there.
 */
export async function startStripe() {
  const charges = new Map();
  const replies = new Map();
  const double = { posts: [], faults: [], item: undefined };

  async function change(path, fields) {
    if (path !== "/v1/refunds") {
      const quantity = Number(fields.quantity ?? (fields.price ? 1 : double.item.quantity));
      return [200, Object.assign(double.item, fields, { quantity })];
    }
    await sleep(50);
    if (fields.reason === "fraudulent") return [400, { error: { code: "charge_disputed" } }];
    charges.get(fields.charge).amount_refunded += Number(fields.amount);
    return [200, { id: `re_${replies.size}`, amount: Number(fields.amount), status: "succeeded" }];
  }

  const server = await listen(async (request, response) => {
    const id = request.url.split("/").at(-1);
    if (request.method === "GET") return sendJson(response, 200, charges.get(id) ?? double.item);
    const key = request.headers["idempotency-key"];
    const fields = Object.fromEntries(new URLSearchParams(String(request.body)));
    double.posts.push({ key, fields });
    const fault = double.faults.shift();
    if (typeof fault === "number")
      return sendJson(response, fault, { error: { code: fault === 409 ? "idempotency_key_in_use" : "rate_limit" } });
    if (!replies.has(key)) replies.set(key, change(request.url, fields));
    const [status, body] = await replies.get(key);
    return fault === "drop" ? response.destroy() : sendJson(response, status, body);
  });

  return Object.assign(double, server, {
    /** Starts a test with a new charge of 50,000 cents. */
    newCharge(...faults) {
      const charge = { id: `ch_${charges.size}`, currency: "usd", amount: 50_000, amount_refunded: 0 };
      charges.set(charge.id, charge);
      Object.assign(double, { posts: [], faults });
      return charge;
    },
  });
}
