import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { createFact, withdrawFact } from "../../../features/facts/confirm.ts";
import { type ListedFact, listFacts } from "../../../features/facts/search.ts";
import { putSource } from "../../../features/sources/sources.ts";
import { brandChoices } from "../choices.ts";
import { query, Screens } from "../screens.ts";
import { FACTS_INTRO, factTabs } from "../ui/fact-tabs.tsx";
import { ActionButton, Filters, Input, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Badge, counted, Empty, NextPage, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import type { Visit } from "../visit.tsx";

const ORIGINS = [
  ["", "Everywhere"],
  ["fact", "Confirmed by a person"],
  ["section", "Briefs"],
  ["source", "Sources"],
] as const;
const STATES = [
  ["confirmed", "True today"],
  ["expired", "Expired"],
  ["replaced", "Replaced"],
  ["withdrawn", "Withdrawn"],
] as const;

function FactOriginCell({ fact, visit }: { fact: ListedFact; visit: Visit }): JSX.Element {
  const { origin, brand_voice_id, confirmed_by, confirmed_at, proposed_by, expires_at } = fact;
  if (origin.kind === "fact") {
    return (
      <>
        <p>
          {confirmed_by ? `Confirmed by ${confirmed_by}` : `Proposed by ${proposed_by}`} for {brand_voice_id}
        </p>
        <p class="muted">{confirmed_at && <Time at={confirmed_at} />}</p>
        <p class="muted">
          {expires_at && (
            <>
              Until <Time at={expires_at} />
            </>
          )}
        </p>
      </>
    );
  }
  const isBrief = origin.kind === "section";
  const href = isBrief ? `/console/briefs/${brand_voice_id}` : `/console/sources/${origin.id}`;
  const name = isBrief ? `Brief ${brand_voice_id}` : `Source ${origin.id}`;
  return (
    <>
      <p>{isBrief || visit.can(putSource) ? <a href={href}>{name}</a> : name}</p>
      <p class="muted">{isBrief ? origin.id : origin.place}</p>
      {!brand_voice_id && <p class="muted">Only where a draft names it</p>}
    </>
  );
}

function Uses({ used_by, use_count }: ListedFact): JSX.Element {
  if (use_count === 0) return <span class="muted">None</span>;
  return (
    <details>
      <summary>{counted(use_count, "item")}</summary>
      {used_by.map(({ id, title, status }) => (
        <p>
          <a href={`/console/board/${id}`}>{title}</a> <StatusBadge status={status} />
        </p>
      ))}
      {use_count > used_by.length && <p class="muted">And {use_count - used_by.length} earlier.</p>}
    </details>
  );
}

async function factsPage(visit: Visit): Promise<JSX.Element> {
  const status = visit.query.get("status") || "confirmed";
  const [brands, { items, next_cursor }] = await Promise.all([
    brandChoices(visit),
    query(visit, listFacts, { status }),
  ]);
  const withdraw = ({ id, origin, status: state }: ListedFact): Child =>
    origin.kind === "fact" &&
    state === "confirmed" &&
    visit.can(withdrawFact) && (
      <ActionButton
        action={`/console/facts/${id}/withdraw`}
        danger
        confirm="Withdraw this fact? Whatever rests on it is checked again."
      >
        Withdraw
      </ActionButton>
    );
  const wording = ({ text, scope, withheld }: ListedFact): Child => (
    <p>
      {text} {scope !== "public" && <StatusBadge status={scope} />}{" "}
      {withheld && <Badge tone="error">Not used: it repeats hidden words</Badge>}
    </p>
  );
  return (
    <Page
      title="Facts"
      intro={FACTS_INTRO}
      actions={
        visit.can(createFact) &&
        brands.length > 0 && (
          <a class="button primary" href="/console/facts/new">
            Add a fact
          </a>
        )
      }
    >
      {await factTabs(visit, "/facts")}
      <Filters label="Search">
        <Input name="q" label="Words" type="search" value={visit.query.get("q")} />
        <Select
          name="brand_voice_id"
          label="Brand"
          options={[["", "All"], ...brands]}
          value={visit.query.get("brand_voice_id")}
        />
        <Select name="origin" label="From" options={ORIGINS} value={visit.query.get("origin")} />
        <Select name="status" label="State" options={STATES} value={status} />
      </Filters>
      <Panel>
        <Table
          rows={items}
          empty={
            <Empty title="No facts found">
              Add a source, or choose “This is true” beside an open claim in a draft.
            </Empty>
          }
          columns={[
            ["Fact", wording],
            ["From", (fact) => <FactOriginCell fact={fact} visit={visit} />],
            ["Used by", (fact) => <Uses {...fact} />],
            ["", withdraw],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

export const facts = new Screens();
facts.page("/facts", factsPage);
facts.action(
  "/facts/:id/withdraw",
  factsPage,
  withdrawFact,
  "/facts",
  "Withdrawn. Whatever rested on it is being checked again.",
);
