import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { deletePolicy, listPolicies, putPolicy, putPolicyEngine } from "../../../features/gateway/policy/manage.ts";
import { draftPolicy, replayCalls } from "../../../features/gateway/policy/trials.ts";
import { type Comparison, inputIs, PolicyStatement, tagIs } from "../../../formats/policy-builder.ts";
import { invalidField } from "../../../platform/errors.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { gatewayTabs, tagsField } from "../gateway.tsx";
import { Screens, send } from "../screens.ts";
import { ActionButton, Button, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { counted, Empty, Notice, Panel, spoken, Table, Time } from "../ui/parts.tsx";
import { goTo, show, type Visit } from "../visit.tsx";

const COMPARISONS: readonly (readonly [Comparison, string])[] = [
  ["<=", "is at most"],
  [">", "is more than"],
  ["==", "is"],
  ["!=", "is not"],
  ["like", "matches, with * for anything"],
];

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items } = await visit.call(listPolicies);
  const isEnforced = visit.workspace.policy_mode === "ENFORCE";
  const mode = (
    <ActionButton
      action="/console/policy-mode"
      hidden={{ mode: isEnforced ? "LOG_ONLY" : "ENFORCE" }}
      confirm={isEnforced ? "Calls that policy denies will go through. Continue?" : undefined}
    >
      {isEnforced ? "Only log" : "Enforce"}
    </ActionButton>
  );
  return (
    <Page
      title="Gateway"
      parent={["/console/targets", "Targets"]}
      intro="A call needs a permit, and any forbid wins."
      actions={mode}
    >
      {gatewayTabs("policies")}
      {!isEnforced && <Notice tone="warning">Policy is only logged. Calls that it denies still go through.</Notice>}
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No policies">So no target's tool can be called. Make one below.</Empty>}
          columns={[
            ["Policy", ({ name }) => <a href={`/console/policy?name=${name}`}>{name}</a>],
            ["Description", ({ description }) => description],
            ["Saved", ({ updated_at }) => <Time at={updated_at} />],
            [
              "",
              ({ name }) => (
                <ActionButton action={`/console/policies/${name}/delete`} danger confirm={`Delete ${name}?`}>
                  Delete
                </ActionButton>
              ),
            ],
          ]}
        />
      </Panel>
      <Panel title="New policy" actions={<a href="/console/policy">Write Cedar</a>}>
        <Form action="/console/policy-form">
          <div class="pair">
            <Select
              name="effect"
              label="Effect"
              options={[
                ["permit", "Permit"],
                ["approval", "Permit once a person approves"],
                ["forbid", "Forbid"],
              ]}
            />
            <Input name="actions" label="Tools or targets" hint="Names, with commas between." required />
            <Input name="tags" label="Only for callers tagged" placeholder="team=support" />
          </div>
          <div class="pair">
            <Input name="argument" label="Only when the argument" placeholder="amount" />
            <Select name="comparison" label="Test" options={COMPARISONS} />
            <Input name="value" label="Value" hint="Write 10.0 if the argument can have decimals." />
          </div>
          <Button primary>Review it</Button>
        </Form>
      </Panel>
      <Panel title="Or say it in a sentence" intro="This needs a model. You read the result before it is saved.">
        <Form action="/console/policy-draft" class="filters">
          <Input name="sentence" label="What to permit or forbid" required />
          <Button>Draft it</Button>
        </Form>
      </Panel>
    </Page>
  );
}

function statementFrom(visit: Visit): string {
  const field = (name: string): string => visit.form.get(name)?.trim() ?? "";
  const [first = "", ...others] = field("actions").split(/\s*,\s*/);
  const start =
    field("effect") === "forbid"
      ? PolicyStatement.forbid()
      : PolicyStatement.permit(
          field("effect") === "approval" ? { approval: "Policy asks for a person's approval." } : {},
        );
  const conditions = Object.entries(tagsField(visit)).map(([name, value]) => tagIs(name, value));
  const text = field("value");
  const comparison = COMPARISONS.find(([sign]) => sign === field("comparison"))?.[0] ?? "==";
  if (/^-?(?:\d{12,}[.\d]*|\d+\.\d{5,})$/.test(text) && comparison !== "like")
    throw invalidField("value", "Use at most 11 digits, and 4 after the point.");
  const value = /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : /^(?:true|false)$/.test(text) ? text === "true" : text;
  if (field("argument"))
    conditions.push(
      inputIs(field("argument"), comparison, comparison === "like" ? text : value, { decimal: text.includes(".") }),
    );
  return String(
    conditions.reduce((statement, condition) => statement.when(condition), start.onActions(first, ...others)),
  );
}

async function editor(visit: Visit, drafted?: string, outcome?: Child): Promise<JSX.Element> {
  const saved = (await visit.call(listPolicies)).items.find(({ name }) => name === visit.query.get("name"));
  const value = (name: "name" | "description" | "definition" | "validation_mode"): string | undefined =>
    visit.form.get(name) ?? saved?.[name];
  return (
    <Page title={value("name") || "New policy"} parent={["/console/policies", "Policies"]}>
      {outcome}
      <Form action="/console/policy" class="panel">
        <div class="pair">
          <Input name="name" label="Name" value={value("name")} required />
          <Input name="description" label="Description" value={value("description")} />
          <Select
            name="validation_mode"
            label="If it does not fit the tools"
            value={value("validation_mode")}
            options={[
              ["FAIL_ON_ANY_FINDINGS", "Refuse it"],
              ["IGNORE_ALL_FINDINGS", "Save it anyway"],
            ]}
          />
        </div>
        <TextArea name="definition" label="Cedar" code rows={10} value={drafted ?? value("definition")} required />
        <div class="row">
          <Button primary>Save policy</Button>
          <Button name="replay" value="true">
            What would this have done?
          </Button>
        </div>
      </Form>
    </Page>
  );
}

async function replayed(visit: Visit): Promise<JSX.Element> {
  const { replayed: count, changes } = await send(visit, replayCalls);
  return (
    <Panel title={`${changes.length} of the last ${counted(count, "call")} would be decided differently`}>
      {changes.length > 0 && (
        <Table
          rows={changes}
          columns={[
            ["Tool", ({ tool }) => tool],
            ["Caller", ({ caller }) => caller],
            ["When", ({ created_at }) => <Time at={created_at} />],
            ["Now", ({ before }) => spoken(before)],
            ["With this", ({ after }) => spoken(after)],
          ]}
        />
      )}
    </Panel>
  );
}

export const policies = new Screens();
policies.page("/policies", listPage);
policies.page("/policy", editor);
policies.form("/policy", editor, async (visit) => {
  if (visit.form.has("replay")) return show(visit, await editor(visit, undefined, await replayed(visit)));
  await send(visit, putPolicy);
  return goTo(visit, "/console/policies", "The policy is saved.");
});
policies.form("/policy-form", listPage, async (visit) => {
  requireCapability(visit.ctx.principal, putPolicy.needs);
  return show(visit, await editor(visit, statementFrom(visit)));
});
policies.form("/policy-draft", listPage, async (visit) =>
  show(visit, await editor(visit, (await send(visit, draftPolicy)).definition)),
);
policies.action("/policy-mode", listPage, putPolicyEngine, "/policies", "Saved.");
policies.action("/policies/:name/delete", listPage, deletePolicy, "/policies", "The policy is deleted.");
