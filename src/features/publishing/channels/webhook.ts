import { z } from "zod";
import { signedHeaders } from "../../../platform/signatures.ts";
import { callChannel, defineChannel } from "../channel.ts";

const Reply = z.object({ url: z.url({ protocol: /^https?$/ }).max(2000) });

export const webhook = defineChannel({
  type: "webhook",
  config: z.strictObject({
    url: z.url().max(2000),
    secret: z
      .string()
      .regex(
        /^whsec_(?:[A-Za-z0-9+/]{4}){6,30}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/,
        "Use whsec_ and 24 or more characters of base64.",
      )
      .optional()
      .describe("Signs each post as a Standard Webhook."),
  }),
  renewable: ["secret"],
  isRepeatable: true,
  destination: ({ url }) => new URL(url).host,
  async send({ content_id, revision, brand_voice_id, title, markdown, isPlainText, html }, { url, secret }, attempt) {
    const format = isPlainText ? "text" : "markdown";
    const body = JSON.stringify({
      id: attempt.key,
      content_id,
      revision,
      brand_voice_id,
      title,
      text: markdown,
      format,
      html,
    });
    const headers = {
      "content-type": "application/json",
      "idempotency-key": attempt.key,
      "webhook-id": attempt.key,
      ...(secret && signedHeaders([secret], attempt.key, body)),
    };
    return Reply.safeParse((await callChannel(attempt, url, { method: "POST", headers, body })).json).data?.url;
  },
});
