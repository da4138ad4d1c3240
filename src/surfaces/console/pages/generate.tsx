import type { JSX } from "hono/jsx/jsx-runtime";
import { listAgents } from "../../../features/agents/read.ts";
import { capabilityNamed, getCapability, listCapabilities } from "../../../features/generation/catalog.ts";
import { executeCapability } from "../../../features/generation/execute.ts";
import { type JsonSchema, propertiesOf } from "../../../platform/json-schema.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { inputFromText } from "../../text-input.ts";
import { brandChoices, contentTypeChoices, sourceChoices } from "../choices.ts";
import { param, Screens, send } from "../screens.ts";
import { Button, Checkbox, Choices, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Badge, counted, Notice, Panel, spoken } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const ADVANCED = /^(?:max_tokens|stream|audience_id|title)$/;

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items } = await visit.call(listCapabilities);
  return (
    <Page title="Generate" intro="Have the server do the work. Whatever it writes is checked before you see it.">
      {!items[0]?.available && (
        <Notice>
          No model is set up on this server, so most of these are off. A connected AI can still write, check and save.
        </Notice>
      )}
      <div class="tiles">
        {items.map(({ slug, name, description, credit_cost, available }) => (
          <Panel title={name} intro={description}>
            <div class="row spread last">
              {available ? (
                <a class="button" href={`/console/generate/${slug}`} aria-label={`Start: ${name}`}>
                  Start
                </a>
              ) : (
                <a href={`/console/generate/${slug}`}>What it needs</a>
              )}
              <Badge>{counted(credit_cost, "credit")}</Badge>
            </div>
          </Panel>
        ))}
      </div>
    </Page>
  );
}

/** The field for one setting, from its schema. */
function Setting({
  name,
  schema,
  required,
  visit,
  sources,
}: {
  name: string;
  schema: JsonSchema;
  required: boolean;
  visit: Visit;
  sources: readonly string[];
}): JSX.Element | null {
  const field = { name, label: spoken(name), hint: schema.description, required, value: visit.query.get(name) };
  if (name === "content_type")
    return (
      <Select
        {...field}
        hint={undefined}
        label="Kind of text"
        options={[["", "Default"], ...contentTypeChoices(visit)]}
      />
    );
  if (name === "source_ids")
    return sources.length > 0 ? <Choices name={name} legend="Sources it may use" options={sources} /> : null;
  if (schema.enum) return <Select {...field} options={[["", "Default"], ...schema.enum.map(String)]} />;
  if (schema.type === "boolean") return <Checkbox name={name} label={schema.description ?? field.label} />;
  if (/^(?:prompt|goal|text)$/.test(name))
    return <TextArea {...field} rows={5} placeholder={schema.default as string | undefined} />;
  return (
    <Input
      {...field}
      hint={schema.type === "array" ? "With commas between." : field.hint}
      type={schema.type === "integer" ? "number" : "text"}
    />
  );
}

async function formPage(visit: Visit): Promise<JSX.Element> {
  requireCapability(visit.ctx.principal, executeCapability.needs);
  const [capability, brands, sources, agents] = await Promise.all([
    visit.call(getCapability, { slug: param(visit, "slug") }),
    brandChoices(visit),
    sourceChoices(visit),
    visit.call(listAgents),
  ]);
  const schema = capability.settings_schema as JsonSchema;
  const fields = (isAdvanced: boolean): JSX.Element[] =>
    propertiesOf(schema)
      .filter(([name]) => ADVANCED.test(name) === isAdvanced)
      .map(([name, own]) => (
        <Setting
          name={name}
          schema={own}
          required={!!schema.required?.includes(name)}
          visit={visit}
          sources={sources}
        />
      ));
  const agent = agents.items.length > 0 && (
    <Select
      name="agent_id"
      label="Agent"
      options={[["", "None"], ...agents.items.map(({ id, name }) => [id, name] as const)]}
    />
  );
  const brandOptions =
    "content_id" in (schema.properties ?? {}) ? [["", "The item's own"] as const, ...brands] : brands;
  return (
    <Page title={capability.name} intro={capability.description} parent={["/console/generate", "Generate"]}>
      {capability.unavailable_because ? (
        <Notice tone="warning">{capability.unavailable_because}</Notice>
      ) : (
        <Form action={visit.c.req.path} class="panel narrow">
          {brands.length > 0 && <Select name="brand_voice_id" label="Brief" options={brandOptions} />}
          {agent}
          {fields(false)}
          <details>
            <summary>More options</summary>
            <div class="stack">
              {fields(true)}
              <Select name="priority" label="Priority" options={["normal", "high", "low"]} />
            </div>
          </details>
          <div>
            <Button primary>Run for {counted(capability.credit_cost, "credit")}</Button>
          </div>
        </Form>
      )}
    </Page>
  );
}

export const generate = new Screens();
generate.page("/generate", listPage);
generate.page("/generate/:slug", formPage);
generate.form("/generate/:slug", formPage, async (visit) => {
  const settings = inputFromText({ input: capabilityNamed(param(visit, "slug")).settings }, visit.form);
  return goTo(
    visit,
    `/console/executions/${(await send(visit, executeCapability, { settings, wait_seconds: 2 })).execution_id}`,
  );
});
