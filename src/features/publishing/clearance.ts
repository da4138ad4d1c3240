import { isMask } from "../../checks/placeholders.ts";
import { guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { requireApproved } from "../approvals/item-rules.ts";
import { findBriefHead } from "../briefs/load.ts";
import type { Item } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { requirePassing } from "../content/move.ts";
import { withoutFacts } from "../screening/without-facts.ts";
import type { Post } from "./channel.ts";
import { type Channel, configOf, postFor } from "./channel-records.ts";
import { asDestination, faultInAddedText } from "./destinations.ts";

/**
 * Throws unless the item may go out on the channel now: checked for the channel's reader, approved, and short enough.
 * The guards abort a batch if the item or its approvals change before it commits.
 */
export async function clearFor(env: Env, item: Item, channel: Channel): Promise<{ post: Post; guards: Sql[] }> {
  const fullCheck = await checkItem(env, item, { reader: channel.reader });
  // A refusal is stored with the post, where people read it who may not read private facts.
  const check = channel.reader === "private" ? withoutFacts(fullCheck, item.text) : fullCheck;
  requirePassing(item, check, `go out on "${channel.id}"`);
  const masks = check.findings.filter(
    ({ rule, field, start, end }) => rule.startsWith("placeholder.") && isMask(item[field].slice(start, end)),
  );
  if (masks[0]) throw new AppError("check_failed", masks[0].message, { extra: { findings: masks } });
  // They were screened when the channel was saved, but a fact may have been hidden since.
  const fault = await faultInAddedText(
    env,
    channel,
    await configOf(env, channel),
    (await findBriefHead(env, item.workspace_id, item.brand_voice_id))?.id,
  );
  if (fault)
    throw new AppError("check_failed", `The ${fault.field} of "${channel.id}" cannot go out. ${fault.message}`);
  const post = postFor(channel, item);
  const isCurrent = guard(sql`EXISTS (SELECT 1 FROM content WHERE id = ${item.id} AND revision = ${item.revision})`);
  return { post, guards: [isCurrent, await requireApproved(env, item, check, asDestination(channel))] };
}
