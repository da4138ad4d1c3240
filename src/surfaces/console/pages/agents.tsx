import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { deleteAgent, listAgentVersions, putAgent, rollBackAgent } from "../../../features/agents/manage.ts";
import { type AgentDetail, getAgent, listAgents } from "../../../features/agents/read.ts";
import { allCapabilities } from "../../../features/generation/catalog.ts";
import { idFromName } from "../../../formats/templates.ts";
import { brandChoices, guardrailChoices } from "../choices.ts";
import { param, query, Screens, send } from "../screens.ts";
import { baseVersion } from "../ui/documents.tsx";
import { ActionButton, Button, Choices, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, Facts, NextPage, Panel, Table, Time } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const rate = (share: number | null): string => (share === null ? "No runs yet" : `${Math.round(share * 100)}%`);

async function agentForm(visit: Visit, agent?: z.output<typeof AgentDetail>): Promise<JSX.Element> {
  const [brands, guardrails] = await Promise.all([brandChoices(visit), guardrailChoices(visit)]);
  const hidden = { if_match: baseVersion(visit, agent?.version ?? 0) };
  return (
    <Form action={`/console/agents${agent ? `/${agent.id}` : ""}`} hidden={hidden}>
      <div class="pair">
        <Input name="name" label="Name" value={agent?.name} required />
        <Select name="brand_voice_id" label="Brief" options={[["", "None"], ...brands]} value={agent?.brand_voice_id} />
        <Select
          name="guardrail_id"
          label="Guardrail"
          options={[["", "As each capability has"], ...guardrails]}
          value={agent?.guardrail_enabled ? agent.guardrail_id : ""}
        />
        <Input
          name="guardrail_version"
          label="Bedrock guardrail version"
          placeholder="The newest"
          value={agent?.guardrail_version}
        />
        <Input name="model" label="Model" placeholder="The server's own" value={agent?.model} />
        <Input
          name="timeout_seconds"
          label="Seconds for each call"
          type="number"
          value={agent?.timeout_seconds ?? 120}
        />
      </div>
      <div class="pair">
        <Input
          name="tools"
          label="Tools it may call in a chat"
          value={agent?.tools.join()}
          hint="With commas between. A name may end in *."
        />
        <Select
          name="memory"
          label="Memory"
          value={String(agent?.memory ?? "")}
          options={[
            ["", "Each chat's own turns"],
            ["true", "Across chats"],
            ["false", "None"],
          ]}
        />
      </div>
      <TextArea name="system_prompt" label="Instructions" value={agent?.system_prompt} rows={6} />
      <Choices
        name="capabilities"
        legend="It may run"
        options={allCapabilities()
          .filter(({ needs }) => !needs.includes("agent"))
          .map(({ slug, name }) => [slug, name])}
        checked={agent?.capabilities}
      />
      <Button primary>{agent ? "Save" : "Create agent"}</Button>
    </Form>
  );
}

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listAgents);
  return (
    <Page title="Agents" intro="Standing instructions, with their own brief, capabilities and guardrail.">
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No agents">Give an agent a goal, and it plans and runs its capabilities.</Empty>}
          columns={[
            ["Name", ({ id, name }) => <a href={`/console/agents/${id}`}>{name}</a>],
            ["Capabilities", ({ capabilities }) => capabilities.length],
            ["Success rate", ({ success_rate }) => rate(success_rate)],
            ["Changed", ({ updated_at }) => <Time at={updated_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {visit.can(putAgent) && <Panel title="New agent">{await agentForm(visit)}</Panel>}
    </Page>
  );
}

async function agentPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const agent = await visit.call(getAgent, { id });
  const page = {
    title: agent.name,
    parent: ["/console/agents", "Agents"] as const,
    intro: (
      <>
        Success rate: {rate(agent.success_rate)} · <a href={`/console/agents/${id}/chat`}>Chat with it</a>
      </>
    ),
  };
  if (!visit.can(putAgent))
    return (
      <Page {...page}>
        <Panel>
          <Facts
            items={[
              ["Instructions", agent.system_prompt],
              ["Capabilities", agent.capabilities.join(", ")],
              ["Guardrail", agent.guardrail_id ?? "None"],
            ]}
          />
        </Panel>
      </Page>
    );
  return (
    <Page
      {...page}
      actions={
        <ActionButton action={`/console/agents/${id}/delete`} danger confirm={`Delete ${agent.name}?`}>
          Delete
        </ActionButton>
      }
    >
      <Panel>{await agentForm(visit, agent)}</Panel>
      <Panel title="Versions">
        <Table
          rows={(await visit.call(listAgentVersions, { id })).items}
          columns={[
            ["Version", ({ version }) => version],
            ["Instructions", ({ system_prompt }) => system_prompt.slice(0, 160)],
            [
              "Saved",
              ({ author, created_at }) => (
                <>
                  <Time at={created_at} />
                  <p class="muted">{author}</p>
                </>
              ),
            ],
            [
              "",
              ({ version }) =>
                version !== agent.version && (
                  <ActionButton action={`/console/agents/${id}/rollback`} hidden={{ version }}>
                    Use these instructions
                  </ActionButton>
                ),
            ],
          ]}
        />
      </Panel>
    </Page>
  );
}

export const agents = new Screens();
agents.page("/agents", listPage);
agents.form("/agents", listPage, async (visit) =>
  goTo(
    visit,
    `/console/agents/${(await send(visit, putAgent, { id: idFromName(visit.form.get("name") ?? ""), if_match: "0" })).id}`,
    "The agent is created.",
  ),
);
agents.page("/agents/:id", agentPage);
agents.action("/agents/:id", agentPage, putAgent, "/agents/:id", "Saved as a new version.");
agents.action("/agents/:id/rollback", agentPage, rollBackAgent, "/agents/:id", "Those instructions are current again.");
agents.action("/agents/:id/delete", agentPage, deleteAgent, "/agents", "The agent is deleted.");
