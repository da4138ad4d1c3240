import { z } from "zod";
import { Token } from "../../../platform/fields.ts";
import { callChannel, defineChannel, type Post } from "../channel.ts";

const MAX_LENGTH = 3000;

/** LinkedIn silently cuts a post at a reserved character that is not escaped. A hashtag keeps its sign. */
function commentaryOf({ wholeText }: Post): string {
  return wholeText.replace(/[\\|{}@[\]()<>*_~]|(?<=\S)#|#(?![\p{L}\p{N}])/gu, "\\$&");
}

export const linkedin = defineChannel({
  type: "linkedin",
  config: z.strictObject({
    author: z.string().regex(/^urn:li:(?:person|organization):[\w-]+$/, "Use a URN such as urn:li:organization:123."),
    access_token: Token,
    version: z
      .string()
      .regex(/^\d{6}$/, "Use YYYYMM.")
      .default("202610")
      .describe("LinkedIn retires each version after about a year."),
    url: z.url().default("https://api.linkedin.com"),
  }),
  renewable: ["access_token", "version"],
  isRepeatable: false,
  destination: ({ author }) => author,
  tooLong: (post) =>
    commentaryOf(post).length > MAX_LENGTH
      ? `It is ${commentaryOf(post).length} characters, and LinkedIn takes ${MAX_LENGTH}.`
      : undefined,
  async send(post, { author, access_token, version, url }, attempt) {
    const { headers } = await callChannel(attempt, new URL("/rest/posts", url).href, {
      method: "POST",
      headers: {
        authorization: `Bearer ${access_token}`,
        "content-type": "application/json",
        "x-restli-protocol-version": "2.0.0",
        "linkedin-version": version,
      },
      body: JSON.stringify({
        author,
        commentary: commentaryOf(post),
        visibility: "PUBLIC",
        distribution: { feedDistribution: "MAIN_FEED" },
        lifecycleState: "PUBLISHED",
      }),
    });
    const id = headers.get("x-restli-id");
    return id ? `https://www.linkedin.com/feed/update/${id}` : undefined;
  },
});
