import { z } from "zod";
import { readerOf } from "../../checks/rulebook.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import type { Change } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { sql } from "../../platform/sql.ts";
import { historyEntry, type Item, readItems } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { mayLeak } from "../screening/faults.ts";
import { destinationsOf } from "./destinations.ts";
import { approvalRulesOf } from "./item-rules.ts";
import { checkForOutsiders, notesOn } from "./outsiders.ts";
import { approversPerRequest } from "./own-items.ts";
import type { Approval } from "./records.ts";
import type { Outline, SubjectKind } from "./subject.ts";

/** The item that a request is about, at whatever revision it now is. */
export async function itemOfRequest(env: Env, { workspace_id, subject_id }: Approval): Promise<Item | undefined> {
  const [item] = await readItems(env, workspace_id, sql`c.id = ${subject_id}`);
  return item;
}

/** The widest audience that the request is for: its channels', or else the item's own. */
export async function readerFor(env: Env, { channels: named }: Approval, item: Item): Promise<Scope> {
  if (!named) return readerOf(item.content_type);
  const channels = await destinationsOf(env, item);
  return named
    .map((id) => channels.find((channel) => channel.id === id)?.reader ?? "public")
    .reduce((widest, reader) => (canRead(widest, reader) ? reader : widest));
}

export const CoveredChannel = z.object({
  channel: z.string(),
  goes_to: z.string().nullable().describe("Null for a partner's channel, and for one that has changed."),
  changed: z.boolean().describe("It has changed or gone since the request was made, and is covered no longer."),
});

export async function coveredChannels(
  env: Env,
  approval: Approval,
  item: Item,
): Promise<z.infer<typeof CoveredChannel>[]> {
  const present = await destinationsOf(env, item);
  const isHosts = item.host_id === approval.workspace_id;
  return Object.entries(approval.stamps).map(([channel, stamp]) => {
    const unchanged = present.find((destination) => destination.id === channel && destination.stamp === stamp);
    return { channel, goes_to: unchanged && isHosts ? unchanged.description : null, changed: !unchanged };
  });
}

export const contentSubject: SubjectKind = {
  async required(env, approval): Promise<number> {
    const item = await itemOfRequest(env, approval);
    return item ? approvalRulesOf(item).required(env, item, approval) : approversPerRequest(env, approval.workspace_id);
  },

  async outline(env, approval): Promise<Outline> {
    const named = { type: "content", id: approval.subject_id, revision: approval.revision, notes: [] };
    const item = await itemOfRequest(env, approval);
    if (item?.revision !== approval.revision)
      return { ...named, withheld: "The draft has changed since this request was made." };
    const audience = await readerFor(env, approval, item);
    if (item.content_type === "internal" && audience === "private")
      return { ...named, withheld: "The draft is internal, so it can be read and approved only in the console." };
    // An outsider is never a private reader, and an override lets no leak out.
    const isPitch = readerOf(item.content_type) === "pitch-shareable" && audience !== "public";
    const reader = isPitch ? "pitch-shareable" : "public";
    const fullCheck = await checkItem(env, item, { reader });
    if (fullCheck.findings.some(mayLeak))
      return {
        ...named,
        withheld: "The draft may hold private facts, so it can be read and approved only in the console.",
      };
    const check = checkForOutsiders(fullCheck, item, reader);
    // Only the ids: an outsider is not told whom a channel reaches.
    const destinations = (await coveredChannels(env, approval, item))
      .filter(({ changed }) => !changed)
      .map(({ channel }) => channel);
    return { ...named, title: item.title, text: item.text, destinations, notes: notesOn(check, item), check };
  },

  async onDecision(ctx, approval, decision): Promise<Change[]> {
    const { subject_id: id, revision } = approval;
    const noted = {
      writes: [historyEntry(ctx, { id, revision }, decision.decision, decision.comment ?? undefined)],
      audit: [],
    };
    const item = await itemOfRequest(ctx.env, approval);
    if (item?.revision !== revision) return [noted];
    return [noted, ...(await approvalRulesOf(item).onDecision(ctx, item, approval, decision))];
  },
};
