import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { Evidence } from "../../../checks/types.ts";
import { confirmFact, withdrawFact } from "../../../features/facts/confirm.ts";
import { listConflicts } from "../../../features/facts/conflicts.ts";
import { listFacts } from "../../../features/facts/search.ts";
import { SCOPES } from "../../../formats/scope.ts";
import { brandChoices } from "../choices.ts";
import { type FactOutcome, needsRuling, outcomeInWords, submitFact } from "../fact-forms.ts";
import { query, Screens } from "../screens.ts";
import { FACTS_INTRO, factTabs } from "../ui/fact-tabs.tsx";
import { FactFields, QuotedFact, WhichStands } from "../ui/facts.tsx";
import { ActionButton, Button, Filters, Form, Select } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Notice, Panel, Table } from "../ui/parts.tsx";
import { fragment, goTo, show, type Visit } from "../visit.tsx";

/** With `outcome`, it asks which of two facts stands. */
async function newFactPage(visit: Visit, outcome?: FactOutcome): Promise<JSX.Element> {
  const { form } = visit;
  const scope = SCOPES.find((name) => name === form.get("scope")) ?? "public";
  return (
    <Page title={outcome ? "Which fact stands?" : "Add a fact"} parent={["/console/facts", "Facts"]}>
      <div class="narrow">
        <Panel>
          <Form action="/console/facts/new" hidden={{ id: outcome ? undefined : (form.get("id") ?? undefined) }}>
            {!outcome && !form.has("id") && (
              <Select name="brand_voice_id" label="Brand" options={await brandChoices(visit)} />
            )}
            <FactFields
              visit={visit}
              text={form.get("text") ?? ""}
              scope={scope}
              expiresAt={form.get("expires_at") ?? undefined}
            />
            {outcome ? (
              <WhichStands {...outcome} />
            ) : (
              <Button primary>{visit.can(confirmFact) ? "Confirm" : "Propose"}</Button>
            )}
          </Form>
        </Panel>
      </div>
    </Page>
  );
}

async function proposalsPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listFacts, { status: "proposed" });
  return (
    <Page title="Facts" intro={FACTS_INTRO}>
      {await factTabs(visit, "/facts/proposals")}
      {items.length === 0 && (
        <Panel>
          <Empty title="No proposals are waiting">
            An AI or a writer can propose a fact. It supports nothing until a person confirms it here.
          </Empty>
        </Panel>
      )}
      <div class="stack narrow">
        {items.map(({ id, text, scope, expires_at, brand_voice_id, proposed_by }) => (
          <Panel title={`For ${brand_voice_id}`} intro={`Proposed by ${proposed_by}`}>
            {visit.can(confirmFact) ? (
              <Form action={`/console/facts/${id}/confirm`} hidden={{ id }}>
                <FactFields visit={visit} text={text} scope={scope} expiresAt={expires_at} />
                <div class="row">
                  <Button primary>Confirm</Button>
                  <Button danger formaction={`/console/facts/${id}/turn-down`}>
                    Turn down
                  </Button>
                </div>
              </Form>
            ) : (
              <p>{text}</p>
            )}
          </Panel>
        ))}
      </div>
      <NextPage cursor={next_cursor} query={visit.query} />
    </Page>
  );
}

async function conflictsPage(visit: Visit): Promise<JSX.Element> {
  const brands = await brandChoices(visit);
  const brand_voice_id = visit.query.get("brand_voice_id") || brands[0]?.[0];
  const { items, is_complete } = brand_voice_id
    ? await visit.call(listConflicts, { brand_voice_id })
    : { items: [], is_complete: true };
  const side = (fact: Evidence, other: Evidence): Child => (
    <div class="stack">
      <QuotedFact {...fact} />
      {visit.can(confirmFact) && (
        <ActionButton
          action="/console/facts/conflicts"
          hidden={{ brand_voice_id, text: fact.text, stands: "new", conflict: other.fact_id }}
        >
          This one stands
        </ActionButton>
      )}
    </div>
  );
  return (
    <Page title="Facts" intro={FACTS_INTRO}>
      {await factTabs(visit, "/facts/conflicts")}
      <Filters label="Compare">
        <Select name="brand_voice_id" label="Brand" options={brands} value={brand_voice_id} />
      </Filters>
      {!is_complete && <Notice>The sources are long, so only the shortest were compared in full with the rest.</Notice>}
      <Panel>
        <Table
          rows={items}
          empty={
            <Empty title="No conflicts found">
              A brand's brief, its sources and its confirmed facts are compared with one another.
            </Empty>
          }
          columns={[
            ["One says", ({ facts: [first, second] }) => side(first, second)],
            ["Another says", ({ facts: [first, second] }) => side(second, first)],
          ]}
        />
      </Panel>
    </Page>
  );
}

/** Asks which fact stands if that is open, and otherwise goes back with what happened. */
function thenBackTo(path: (visit: Visit) => string): (visit: Visit) => Promise<Response> {
  return async (visit) => {
    const outcome = await submitFact(visit);
    return needsRuling(visit, outcome)
      ? show(visit, await newFactPage(visit, outcome))
      : goTo(visit, path(visit), outcomeInWords(outcome));
  };
}

export const factReview = new Screens();
factReview.page("/facts/new", (visit) => newFactPage(visit));
factReview.form(
  "/facts/new",
  (visit) => newFactPage(visit),
  thenBackTo(() => "/console/facts"),
);
factReview.page("/facts/proposals", proposalsPage);
factReview.form(
  "/facts/:id/confirm",
  proposalsPage,
  thenBackTo(() => "/console/facts/proposals"),
);
factReview.action("/facts/:id/turn-down", proposalsPage, withdrawFact, "/facts/proposals", "Turned down.");
factReview.page("/facts/conflicts", conflictsPage);
factReview.form(
  "/facts/conflicts",
  conflictsPage,
  thenBackTo(
    ({ form }) =>
      `/console/facts/conflicts?${new URLSearchParams({ brand_voice_id: form.get("brand_voice_id") ?? "" })}`,
  ),
);
factReview.raw("POST", "/facts/from-draft", async (visit) => {
  const outcome = await submitFact(visit);
  if (needsRuling(visit, outcome)) return fragment(visit, { "fact-outcome": <WhichStands {...outcome} /> });
  // With nothing to say, the script closes the dialog and checks the draft again.
  const hasNews = outcome.status === "proposed" || outcome.warnings.length > 0;
  return fragment(visit, { "fact-outcome": hasNews ? <Notice tone="warning">{outcomeInWords(outcome)}</Notice> : "" });
});
