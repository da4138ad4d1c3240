import { z } from "zod";
import { AppError } from "../../../platform/errors.ts";
import { Id, Moment } from "../../../platform/fields.ts";
import { ChannelIds } from "../../approvals/destinations.ts";
import { getItem } from "../../content/items.ts";
import { stagePublishing } from "../../publishing/publish.ts";
import { defineCapability } from "../capability.ts";

export const publishToSocialMedia = defineCapability({
  slug: "publish_to_social_media",
  name: "Publish",
  description:
    "Queue an item that a person has approved on its channels, now or at a time. It cannot approve anything.",
  category: "publishing",
  credits: 1,
  grounded: false,
  tier: "dev",
  needs: [],
  settings: z.strictObject({
    content_id: Id,
    channels: ChannelIds.describe('Channel ids, such as "feed".'),
    publish_time: Moment.optional(),
  }),
  async run({ content_id, channels, publish_time }, { ctx, screen }) {
    const item = await getItem(ctx, content_id);
    const titleAndText = `${item.title}\n\n${item.text}`;
    const { text, faults } = await screen.guardrail.output(titleAndText);
    // Masking would send words other than those that were approved.
    if (faults.length > 0 || text !== titleAndText)
      throw new AppError(
        "guardrail_blocked",
        "The guardrail would block or mask part of this item. Edit it, and ask for approval again.",
        { extra: { findings: faults } },
      );
    const changes = await stagePublishing(ctx, item, channels, publish_time);
    const said = `Revision ${item.revision} is queued on ${changes.length} of ${channels.length} channels. Any others already have it.`;
    return { changes, assets: [{ kind: "result", title: "Queued", text: said, data: { content_id, channels } }] };
  },
});
