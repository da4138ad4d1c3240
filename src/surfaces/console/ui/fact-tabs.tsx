import type { JSX } from "hono/jsx/jsx-runtime";
import { listFacts } from "../../../features/facts/search.ts";
import { listOutdated } from "../../../features/outdated/list.ts";
import type { Visit } from "../visit.tsx";
import { Tabs } from "./parts.tsx";

export const FACTS_INTRO = "Everything that a claim can rest on: briefs, sources, and what your team has confirmed.";

export async function factTabs(visit: Visit, current: string): Promise<JSX.Element> {
  const { items, next_cursor } = await visit.call(listFacts, { status: "proposed" });
  const waiting = items.length > 0 ? ` (${items.length}${next_cursor ? "+" : ""})` : "";
  const tabs = [
    ["/console/facts", "All facts"],
    ["/console/facts/proposals", `Proposals${waiting}`],
    ["/console/facts/conflicts", "Conflicts"],
    ...(visit.can(listOutdated) ? [["/console/outdated", "Out of date"] as const] : []),
  ] as const;
  return <Tabs tabs={tabs} current={`/console${current}`} label="Facts" />;
}
