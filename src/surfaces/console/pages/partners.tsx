import type { JSX } from "hono/jsx/jsx-runtime";
import { findMatches, listMatches } from "../../../features/partners/matching.ts";
import type { Profile } from "../../../features/partners/profile.ts";
import { createPartner, getPartner, listPartners, updatePartner } from "../../../features/partners/profiles.ts";
import { createRelationship, listRelationships } from "../../../features/partners/relationships.ts";
import { brandChoices } from "../choices.ts";
import { linesOf, param, query, Screens, send } from "../screens.ts";
import { ActionButton, Button, Checkbox, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, StatusBadge, Table } from "../ui/parts.tsx";
import { ScoreChart } from "../ui/scores.tsx";
import { goTo, type Visit } from "../visit.tsx";

const LISTS = {
  product_categories: "Product categories",
  target_markets: "Markets",
  value_propositions: "What it offers",
  industries: "Customers' industries",
  geographic_regions: "Customers' regions",
  technologies: "Customers' technologies",
  tone: "Tones",
  pain_points: "Customers' pains",
  goals: "Customers' goals",
  do: "Do",
  avoid: "Avoid",
} as const;

async function profileForm(visit: Visit, profile?: Profile & { id: string }): Promise<JSX.Element> {
  const voice = profile?.brand_voice;
  const lists: Partial<Record<keyof typeof LISTS, string[]>> = {
    ...profile,
    ...profile?.icp_definition,
    ...voice,
    ...voice?.target_audience,
    ...voice?.messaging_guidelines,
  };
  const [least, most] = profile?.icp_definition?.company_size_range ?? [];
  return (
    <Form action={`/console/partners${profile ? `/${profile.id}` : ""}`}>
      <div class="pair">
        <Input name="company_name" label="Company" value={profile?.company_name} />
        <Input name="industry" label="Industry" value={profile?.industry} />
        {!profile?.outside && (
          <Select
            name="brand_voice_id"
            label="Brief"
            options={[["", "None"], ...(await brandChoices(visit))]}
            value={profile?.brand_voice_id}
          />
        )}
        {!profile && <Input name="brief_url" label="Or another company's brief.md" type="url" />}
        <Input name="least" label="Smallest customer, in staff" type="number" value={least} />
        <Input name="most" label="Largest customer" type="number" value={most} />
      </div>
      <TextArea name="product_description" label="Product" rows={2} value={profile?.product_description} />
      <p class="muted">In each list, put one entry on a line.</p>
      <div class="pair">
        {Object.entries(LISTS).map(([name, label]) => (
          <TextArea name={name} label={label} rows={2} value={lists[name as keyof typeof LISTS]?.join("\n")} />
        ))}
      </div>
      {!profile?.outside && (
        <Checkbox name="listed" label="Show it to other workspaces, in the directory" checked={profile?.listed} />
      )}
      {!profile && <Checkbox name="outside" label="This is another company, with no account here" />}
      <Button primary>Save profile</Button>
    </Form>
  );
}

function profileFrom(visit: Visit): Record<string, unknown> {
  const pick = (...names: string[]): object => Object.fromEntries(names.map((name) => [name, linesOf(visit, name)]));
  const sizes = ["least", "most"].map((name) => visit.form.get(name));
  const icp = {
    ...pick("industries", "geographic_regions", "technologies"),
    company_size_range: sizes.every(Boolean) ? sizes.map(Number) : undefined,
  };
  return {
    ...pick("product_categories", "target_markets", "value_propositions"),
    listed: visit.form.has("listed"),
    icp_definition: Object.values(icp).some((value) => value?.length) ? icp : undefined,
    brand_voice: {
      ...pick("tone"),
      target_audience: pick("pain_points", "goals"),
      messaging_guidelines: pick("do", "avoid"),
    },
  };
}

async function listPage(visit: Visit): Promise<JSX.Element> {
  const [{ items, next_cursor }, relationships] = await Promise.all([
    query(visit, listPartners),
    visit.call(listRelationships),
  ]);
  return (
    <Page title="Partners" intro="Find a company to market with, and publish only what both of you approve.">
      {relationships.items.length > 0 && (
        <Panel title="Relationships">
          <Table
            rows={relationships.items}
            columns={[
              [
                "Between",
                ({ id, partner_a, partner_b }) => (
                  <a href={`/console/relationships/${id}`}>
                    {partner_a.company_name} and {partner_b.company_name}
                  </a>
                ),
              ],
              ["Status", ({ status }) => <StatusBadge status={status} />],
            ]}
          />
        </Panel>
      )}
      <Panel title="Profiles">
        <Table
          rows={items}
          empty={<Empty title="No profiles">Describe your own company first. Its matches are then ranked.</Empty>}
          columns={[
            ["Company", ({ id, company_name }) => <a href={`/console/partners/${id}`}>{company_name}</a>],
            [
              "Kind",
              ({ outside, listed }) => (outside ? "Outside company" : listed ? "Yours, in the directory" : "Yours"),
            ],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {visit.can(createPartner) && <Panel title="New profile">{await profileForm(visit)}</Panel>}
    </Page>
  );
}

async function profilePage(visit: Visit): Promise<JSX.Element> {
  const profile = await visit.call(getPartner, { id: param(visit) });
  const { id, outside } = profile;
  const matches = outside ? [] : (await visit.call(listMatches, { id, status: "all", limit: 12 })).matches;
  return (
    <Page
      title={profile.company_name}
      parent={["/console/partners", "Partners"]}
      intro="Its best matches. The outlook is a heuristic."
      actions={
        matches.length > 0 && (
          <ActionButton action={`/console/partners/${id}/match`}>Ask the model about the top five</ActionButton>
        )
      }
    >
      <div class="tiles">
        {matches.map(({ partner, scores, prediction, status }) => (
          <Panel
            title={partner.company_name}
            intro={partner.product_description}
            actions={<StatusBadge status={status} />}
          >
            <ScoreChart scores={scores} prediction={prediction} />
            <ActionButton
              action={`/console/partners/${id}/invite`}
              hidden={{ partner_a_id: id, partner_b_id: partner.id }}
            >
              Invite
            </ActionButton>
          </Panel>
        ))}
      </div>
      {visit.can(updatePartner) && <Panel title="Profile">{await profileForm(visit, profile)}</Panel>}
    </Page>
  );
}

export const partners = new Screens();
partners.page("/partners", listPage);
partners.page("/partners/:id", profilePage);
partners.form("/partners", listPage, async (visit) =>
  goTo(
    visit,
    `/console/partners/${(await send(visit, createPartner, profileFrom(visit))).id}`,
    "The profile is saved.",
  ),
);
partners.form("/partners/:id", profilePage, async (visit) =>
  goTo(visit, `/console/partners/${(await send(visit, updatePartner, profileFrom(visit))).id}`, "Saved."),
);
partners.action("/partners/:id/match", profilePage, findMatches, "/partners/:id", "The matches are up to date.");
partners.form("/partners/:id/invite", profilePage, async (visit) =>
  goTo(visit, `/console/relationships/${(await send(visit, createRelationship)).relationship_id}`, "Invited."),
);
