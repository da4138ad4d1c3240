import { z } from "zod";
import { workspaceOf } from "../../access/settings.ts";
import { defineChannel } from "../channel.ts";

/** The record of the publication is the post, so there is nothing to send. */
export const feed = defineChannel({
  type: "feed",
  config: z.strictObject({}),
  renewable: [],
  isRepeatable: true,
  destination: () => "A public page and Atom feed for each brand",
  send: async ({ brand_voice_id, content_id }, _, { env, origin, workspaceId }) =>
    `${origin}/b/${(await workspaceOf(env, workspaceId)).slug}/${brand_voice_id}/feed/${content_id}`,
});
