import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { createPlan, getPlan, regeneratePlan } from "../../../features/partners/plans.ts";
import { createPartnerLink, getRelationship, updateRelationship } from "../../../features/partners/relationships.ts";
import { param, Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, Input } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, Facts, Panel, ShownOnce, StatusBadge, spoken, Table, Time } from "../ui/parts.tsx";
import { ScoreChart } from "../ui/scores.tsx";
import { Verdict } from "../ui/verdict.tsx";
import { goTo, show, type Visit } from "../visit.tsx";

const MOVES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  invited: { active: "Accept", declined: "Decline", ended: "End" },
  active: { paused: "Pause", ended: "End" },
  paused: { active: "Resume", ended: "End" },
};

async function relationshipPage(visit: Visit, created?: Child): Promise<JSX.Element> {
  const {
    relationship: { id, status, partner_a, partner_b },
    match_scores,
    prediction,
    plans,
  } = await visit.call(getRelationship, { id: param(visit) });
  const base = `/console/relationships/${id}`;
  const actions = [
    partner_b.outside && <ActionButton action={`${base}/link`}>Make their link</ActionButton>,
    ...Object.entries(MOVES[status] ?? {}).map(([next, label]) => (
      <ActionButton
        action={base}
        hidden={{ status: next }}
        confirm={next === "ended" ? "End this relationship?" : undefined}
      >
        {label}
      </ActionButton>
    )),
  ];
  return (
    <Page
      title={`${partner_a.company_name} and ${partner_b.company_name}`}
      parent={["/console/partners", "Partners"]}
      intro={<StatusBadge status={status} />}
      actions={actions}
    >
      {created}
      <div class="split">
        <Panel title="Plans">
          <Table
            rows={plans}
            empty={
              <Empty title="No plans">
                {status === "active" ? "Make one below." : "A plan needs an active relationship."}
              </Empty>
            }
            columns={[
              ["Plan", (plan) => <a href={`/console/plans/${plan.id}`}>{spoken(plan.type)}</a>],
              ["Made", ({ created_at }) => <Time at={created_at} />],
            ]}
          />
          {status === "active" && (
            <Form action={`${base}/plans`}>
              <div class="pair">
                <Input name="type" label="Campaign" placeholder="Product launch" required />
                <Input name="duration_weeks" label="Weeks" type="number" value={4} required />
              </div>
              <Input name="objectives" label="Aim" />
              <Button primary>Make a plan</Button>
            </Form>
          )}
        </Panel>
        <Panel title="Match">
          <ScoreChart scores={match_scores} prediction={prediction} />
        </Panel>
      </div>
    </Page>
  );
}

async function planPage(visit: Visit): Promise<JSX.Element> {
  const { plan, calendar, assets, merged_voice: voice } = await visit.call(getPlan, { id: param(visit) });
  const { partner_a, partner_b } = (await visit.call(getRelationship, { id: plan.relationship_id })).relationship;
  const { do: wanted, avoid, conflicts_resolved } = voice.messaging_guidelines;
  return (
    <Page
      title={spoken(plan.type)}
      parent={[`/console/relationships/${plan.relationship_id}`, voice.co_branding_guidelines.attribution_format]}
      intro={plan.objectives.join(" ")}
    >
      <Panel title="Calendar">
        <Table
          rows={assets}
          columns={[
            ["Asset", ({ id, title }) => <a href={`/console/board/${id}`}>{title}</a>],
            ["Due", ({ id }) => calendar.find(({ asset_id }) => asset_id === id)?.date],
            ["Check", (asset) => <Verdict {...asset} />],
            [partner_a.company_name, (asset) => <StatusBadge status={asset.partner_a_approval} />],
            [partner_b.company_name, (asset) => <StatusBadge status={asset.partner_b_approval} />],
            [
              "Posts",
              ({ publications }) => publications.map(({ channel, status }) => `${channel}: ${status}`).join(", "),
            ],
          ]}
        />
        <Form action={`/console/plans/${plan.id}`} class="filters">
          <Input name="focus" label="Focus" value={plan.focus} />
          <Input name="tone_adjustment" label="Change of tone" value={plan.tone_adjustment} />
          <Button>Rewrite what is not approved</Button>
        </Form>
      </Panel>
      <Panel title="Merged voice" intro="Both briefs' bans and limits apply too.">
        <Facts
          items={[
            ...Object.entries({
              Tone: voice.harmonized_tone,
              "Shared pains": voice.shared_pain_points,
              Goals: voice.combined_goals,
              Do: wanted,
              Avoid: avoid,
              Offer: voice.joint_value_propositions,
            }).map(([label, lines]) => [label, lines.join(" · ")] as const),
            ...conflicts_resolved.map((conflict) => ["Conflict", `${conflict.do}: ${conflict.resolution}`] as const),
            ["Name order", voice.co_branding_guidelines.company_mention_order],
          ]}
        />
      </Panel>
    </Page>
  );
}

const toPlan = (visit: Visit, { plan_id, note }: { plan_id: string; note?: string | undefined }): Response =>
  goTo(visit, `/console/plans/${plan_id}`, note ?? "The assets are being written.");

export const plans = new Screens();
plans.page("/relationships/:id", relationshipPage);
plans.page("/plans/:id", planPage);
plans.action("/relationships/:id", relationshipPage, updateRelationship, "/relationships/:id", "Done.");
plans.form("/relationships/:id/link", relationshipPage, async (visit) =>
  show(
    visit,
    await relationshipPage(
      visit,
      <ShownOnce title="Send them this link." text={(await send(visit, createPartnerLink)).url} />,
    ),
  ),
);
plans.form("/relationships/:id/plans", relationshipPage, async (visit) =>
  toPlan(visit, await send(visit, createPlan, { objectives: visit.form.get("objectives") || [] })),
);
plans.form("/plans/:id", planPage, async (visit) => toPlan(visit, await send(visit, regeneratePlan)));
