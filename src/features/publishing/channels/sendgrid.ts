import { z } from "zod";
import { Name, Token } from "../../../platform/fields.ts";
import { callChannel, defineChannel } from "../channel.ts";

const Address = z.string().trim().toLowerCase().pipe(z.email());

export const sendgrid = defineChannel({
  type: "sendgrid",
  config: z.strictObject({
    api_key: Token,
    from: Address,
    from_name: Name.optional(),
    to: z.array(Address).min(1).max(1000),
    unsubscribe_group_id: z.int().positive().optional(),
    url: z.url().default("https://api.sendgrid.com"),
  }),
  renewable: ["api_key"],
  printed: ["from_name"],
  isRepeatable: false,
  destination: ({ from, to }) => `From ${from}, to a list of ${new Set(to).size}`,
  async send({ subject, text, html }, { api_key, from, from_name, to, unsubscribe_group_id: group_id, url }, attempt) {
    await callChannel(attempt, new URL("/v3/mail/send", url).href, {
      method: "POST",
      headers: { authorization: `Bearer ${api_key}`, "content-type": "application/json" },
      body: JSON.stringify({
        // One each, so that no recipient sees another.
        personalizations: [...new Set(to)].map((email) => ({ to: [{ email }] })),
        from: { email: from, name: from_name },
        subject,
        content: [
          { type: "text/plain", value: text || subject },
          { type: "text/html", value: html || "<p></p>" },
        ],
        asm: group_id && { group_id },
      }),
    });
    return undefined;
  },
});
