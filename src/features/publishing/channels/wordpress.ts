import { z } from "zod";
import { escapeHtml } from "../../../formats/safe-html.ts";
import { idFromName } from "../../../formats/templates.ts";
import { Name } from "../../../platform/fields.ts";
import { callChannel, defineChannel, SendFailure } from "../channel.ts";

const Created = z.object({ link: z.url({ protocol: /^https?$/ }) });

export const wordpress = defineChannel({
  type: "wordpress",
  config: z.strictObject({
    url: z.url().max(2000).describe("The site's address."),
    username: Name,
    application_password: Name,
  }),
  renewable: ["application_password"],
  // It has no idempotency key, but a post can be looked up by its slug.
  isRepeatable: true,
  destination: ({ url }) => new URL(url).host,
  async send({ title, html }, { url, username, application_password }, attempt) {
    const posts = `${url.replace(/\/+$/, "")}/wp-json/wp/v2/posts`;
    const headers = {
      authorization: `Basic ${Buffer.from(`${username}:${application_password}`).toString("base64")}`,
      "content-type": "application/json",
    };
    const slug = `${idFromName(title)}-${attempt.key.slice(-8)}`.replace(/-+/g, "-").replace(/^-/, "");
    if (attempt.maybeSent) {
      const { data: found } = z
        .array(Created)
        .safeParse((await callChannel(attempt, `${posts}?slug=${slug}&status=any`, { headers })).json);
      if (!found) throw new SendFailure("lost", "WordPress's list of posts could not be read.");
      if (found[0]) return found[0].link;
    }
    // WordPress reads a title as HTML, and square brackets as shortcodes.
    const body = JSON.stringify({
      title: escapeHtml(title),
      content: html.replaceAll("[", "&#91;"),
      status: "publish",
      slug,
    });
    const { data: created } = Created.safeParse(
      (await callChannel(attempt, posts, { method: "POST", headers, body })).json,
    );
    if (!created) throw new SendFailure("lost", "The reply is not a WordPress post. Check the site's address.");
    return created.link;
  },
});
