import type { JSX } from "hono/jsx/jsx-runtime";
import { updateWorkspace } from "../../../features/access/update-workspace.ts";
import { listCapabilities } from "../../../features/generation/catalog.ts";
import { listMappings, mapGuardrail, unmapGuardrail } from "../../../features/generation/mappings.ts";
import { deleteGuardrail, listGuardrails, putGuardrail, syncGuardrails } from "../../../features/guardrails/manage.ts";
import { notFound } from "../../../platform/errors.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { guardrailChoices } from "../choices.ts";
import { linesOf, param, Screens, send, switches } from "../screens.ts";
import { ActionButton, Button, Checkbox, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Panel, StatusBadge, spoken, Table } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const SWITCHES = {
  injection: "Block prompts that look like an injection",
  moderation: "Block abuse, threats and profanity",
  strict_grounding: "Treat grounding warnings as errors",
  judge: "Ask the model about open claims",
} as const;
const KINDS: Readonly<Record<string, string>> = { builtin: "Built in", custom: "Your own", bedrock: "Bedrock" };

async function listPage(visit: Visit): Promise<JSX.Element> {
  requireCapability(visit.ctx.principal, putGuardrail.needs);
  const [{ guardrails }, capabilities, choices] = await Promise.all([
    visit.call(listGuardrails),
    visit.call(listCapabilities),
    guardrailChoices(visit),
  ]);
  const { workspace } = visit;
  return (
    <Page
      title="Guardrails"
      intro="An agent's own guardrail applies first, then the capability's, then the default. The brief's check always runs."
      actions={<ActionButton action="/console/guardrails-sync">Sync from Bedrock</ActionButton>}
    >
      <Panel>
        <Table
          rows={guardrails}
          columns={[
            ["Name", ({ guardrail_id, name }) => <a href={`/console/guardrails/${guardrail_id}`}>{name}</a>],
            ["Kind", ({ kind }) => KINDS[kind]],
            [
              "Personal data",
              ({ kind, rules }) => (kind === "bedrock" ? "As set in Bedrock" : spoken(rules.personal_data)),
            ],
            ["Status", ({ status }) => <StatusBadge status={status} />],
          ]}
        />
        <Form action="/console/guardrails" class="filters">
          <Input name="id" label="Id for a new one" required />
          <Button>Create</Button>
        </Form>
      </Panel>
      <Panel title="For the whole workspace">
        <Form action="/console/guardrails-default">
          <div class="pair">
            <Select
              name="default_guardrail_id"
              label="Default guardrail"
              options={[["", "None"], ...choices]}
              value={workspace.default_guardrail_id}
            />
            <Input
              name="monthly_credit_cap"
              label="Most credits in a month"
              type="number"
              placeholder="No cap"
              value={workspace.monthly_credit_cap}
            />
          </div>
          <Checkbox
            name="require_guardrails"
            label="Never call a model without a guardrail"
            checked={workspace.require_guardrails}
          />
          <Button primary>Save</Button>
        </Form>
      </Panel>
      <Panel title="For each capability">
        <Table
          rows={capabilities.items.filter(({ default_tier }) => default_tier)}
          columns={[
            ["Capability", ({ name }) => name],
            ["Suggested", ({ default_tier }) => default_tier],
            [
              "Guardrail",
              ({ slug, name, guardrail_id }) => (
                <Form action={`/console/guardrails-mapping/${slug}`} class="filters">
                  <Select
                    name="guardrail_id"
                    label={`Guardrail for ${name}`}
                    bare
                    options={[["", "The default"], ...choices]}
                    value={guardrail_id}
                  />
                  <Button>Set</Button>
                </Form>
              ),
            ],
          ]}
        />
      </Panel>
    </Page>
  );
}

async function guardrailPage(visit: Visit): Promise<JSX.Element> {
  requireCapability(visit.ctx.principal, putGuardrail.needs);
  const id = param(visit);
  const guardrail = (await visit.call(listGuardrails)).guardrails.find(({ guardrail_id }) => guardrail_id === id);
  if (!guardrail) throw notFound("guardrail", id);
  const { name, kind, rules } = guardrail;
  const remove = (
    <ActionButton action={`/console/guardrails/${id}/delete`} danger confirm="Discard these rules?">
      {kind === "builtin" ? "Reset" : "Delete"}
    </ActionButton>
  );
  return (
    <Page
      title={name}
      parent={["/console/guardrails", "Guardrails"]}
      intro={kind === "bedrock" && "These rules run here, before Bedrock's own."}
      actions={remove}
    >
      <Form action={`/console/guardrails/${id}`} class="panel narrow">
        <div class="pair">
          <Select
            name="personal_data"
            label="Personal data"
            options={[
              ["mask", "Mask it"],
              ["block", "Block it"],
              ["allow", "Leave it to the brief's check"],
            ]}
            value={rules.personal_data}
          />
          <Input name="max_input_tokens" label="Most tokens in a prompt" type="number" value={rules.max_input_tokens} />
        </div>
        {Object.entries(SWITCHES).map(([key, label]) => (
          <Checkbox name={key} label={label} checked={rules[key as keyof typeof SWITCHES]} />
        ))}
        <TextArea
          name="blocked_words"
          label="Blocked words"
          hint="One to a line."
          value={rules.blocked_words.join("\n")}
        />
        <TextArea
          name="blocked_topics"
          label="Blocked topics"
          hint="One to a line, with the phrases that give it away: Investment advice: stock tip, buy shares"
          value={rules.blocked_topics.map((topic) => `${topic.name}: ${topic.phrases.join(", ")}`).join("\n")}
        />
        <div>
          <Button primary>Save</Button>
        </div>
      </Form>
    </Page>
  );
}

export const guardrails = new Screens();
guardrails.page("/guardrails", listPage);
guardrails.action("/guardrails", listPage, putGuardrail, "/guardrails", "The guardrail is ready to edit.");
guardrails.action("/guardrails-sync", listPage, syncGuardrails, "/guardrails", "Synced.");
guardrails.form("/guardrails-default", listPage, async (visit) => {
  const cleared = ["default_guardrail_id", "monthly_credit_cap"]
    .filter((name) => !visit.form.get(name))
    .map((name) => [name, null]);
  await send(visit, updateWorkspace, { ...Object.fromEntries(cleared), ...switches(visit, ["require_guardrails"]) });
  return goTo(visit, "/console/guardrails", "Saved.");
});
guardrails.form("/guardrails-mapping/:slug", listPage, async (visit) => {
  const priority = (await visit.call(listMappings)).items.find(({ slug }) => slug === param(visit, "slug"))?.priority;
  await (visit.form.get("guardrail_id") ? send(visit, mapGuardrail, { priority }) : send(visit, unmapGuardrail));
  return goTo(visit, "/console/guardrails", "Saved.");
});
guardrails.page("/guardrails/:id", guardrailPage);
guardrails.form("/guardrails/:id", guardrailPage, async (visit) => {
  const blocked_topics = linesOf(visit, "blocked_topics")
    .map((line) => line.split(/[:,]/).filter((part) => part.trim()))
    .map(([name, ...phrases]) => ({ name, phrases }));
  await send(visit, putGuardrail, {
    ...switches(visit, Object.keys(SWITCHES)),
    blocked_words: linesOf(visit, "blocked_words"),
    blocked_topics,
  });
  return goTo(visit, visit.c.req.path, "Saved.");
});
guardrails.action("/guardrails/:id/delete", guardrailPage, deleteGuardrail, "/guardrails", "Done.");
