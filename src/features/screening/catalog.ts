import { z } from "zod";
import type { Document } from "../../checks/facts/documents.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Scope } from "../../formats/scope.ts";
import { jsonColumn } from "../../platform/columns.ts";
import { now } from "../../platform/ids.ts";
import { readTogether, sql } from "../../platform/sql.ts";
import { type BriefHead, briefHeadsQuery } from "../briefs/load.ts";
import { DocumentRow, ScopeName } from "../documents/store.ts";
import type { InLibrary } from "../library/calls.ts";
import type { Text } from "../library/stacks.ts";
import { summaryOf } from "../sources/records.ts";
import { textOfSource } from "../sources/texts.ts";
import { isStanding, stampQuery } from "./holdings.ts";

/** An older fact that a confirmed one stands against. */
export const Replaced = z.object({ fact_id: z.string(), text: z.string() });

const StandingFact = z.object({
  id: z.string(),
  brand_voice_id: z.string(),
  text: z.string(),
  scope: ScopeName,
  replaces: jsonColumn(z.array(Replaced)),
});
export type StandingFact = z.infer<typeof StandingFact>;

/** A source or a confirmed fact. */
export interface Holding {
  text: Text;
  scope: Scope;
  brand: string | undefined;
}

/** All that a workspace holds at one moment. It is read inside its library only. */
export interface Catalog {
  stamp: string;
  briefs: BriefHead[];
  sources: Holding[];
  facts: (Holding & { fact: StandingFact })[];
}

const catalogs = new BoundedCache<Catalog>(10_000);

export function documentOfFact({ id, text }: Pick<StandingFact, "id" | "text">): Document {
  return { origin: { kind: "fact", id }, markdown: text };
}

function holdingOfFact(fact: StandingFact): Catalog["facts"][number] {
  const document = documentOfFact(fact);
  const text = { key: fact.id, origin: document.origin, bytes: fact.text.length, load: async () => document };
  return { text, scope: fact.scope, brand: fact.brand_voice_id, fact };
}

/** One that is at least as new as the caller's `stamp`. Without one, the newest. */
export async function catalogOf({ env, workspaceId }: InLibrary, stamp?: string): Promise<Catalog> {
  const known = catalogs.get(workspaceId);
  if (known && known.stamp === stamp) return known;
  const at = now();
  const [[stamped], briefs, sources, facts] = await readTogether(
    env,
    stampQuery(workspaceId, at),
    briefHeadsQuery(workspaceId),
    sql`SELECT * FROM documents WHERE workspace_id = ${workspaceId} AND kind = 'source' ORDER BY id`.as(DocumentRow),
    sql`SELECT * FROM facts WHERE workspace_id = ${workspaceId} AND ${isStanding(at)} ORDER BY id`.as(StandingFact),
  );
  const catalog = {
    stamp: stamped?.stamp ?? "",
    briefs,
    sources: sources.map((row) => ({
      text: textOfSource(env, row),
      scope: row.scope,
      brand: summaryOf(row).brand_voice_id,
    })),
    facts: facts.map(holdingOfFact),
  };
  return catalogs.set(workspaceId, catalog, 1 + (briefs.length + sources.length + facts.length) / 2);
}
