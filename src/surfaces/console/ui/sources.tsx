import type { JSX } from "hono/jsx/jsx-runtime";
import { listSites } from "../../../features/sites/operations.ts";
import type { Scope } from "../../../formats/scope.ts";
import type { Choice } from "../choices.ts";
import type { Visit } from "../visit.tsx";
import { FACT_SCOPES } from "./facts.tsx";
import { Select } from "./forms.tsx";
import { Tabs } from "./parts.tsx";

export function SourceTabs({ visit, current }: { visit: Visit; current: "/sources" | "/sites" }): JSX.Element | null {
  const tabs = [
    ["/console/sources", "Files"],
    ["/console/sites", "Websites"],
  ] as const;
  return visit.can(listSites) ? <Tabs tabs={tabs} current={`/console${current}`} label="Sources" /> : null;
}

/** Where a source counts, and who may read what is drawn from it. */
export function PlacingFields({
  brands,
  brand,
  scope,
}: {
  brands: readonly Choice[];
  brand: string | undefined;
  scope?: Scope;
}): JSX.Element {
  const options = [
    ...brands.map(([id, name]): Choice => [id, `Every draft of ${name}`]),
    ["", "Only drafts that name it"] as const,
  ];
  return (
    <>
      <Select name="brand_voice_id" label="It counts for" options={options} value={brand} />
      <Select name="scope" label="Its facts may appear in" options={FACT_SCOPES} value={scope} />
    </>
  );
}
