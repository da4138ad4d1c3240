import type { JSX } from "hono/jsx/jsx-runtime";
import { getBrandVoice, listBrandVoices } from "../../../features/briefs/brand-voices.ts";
import { briefHistory, putBrief } from "../../../features/briefs/upload.ts";
import { ownIdOf, parseBrief } from "../../../formats/brief/parse.ts";
import { FormatError } from "../../../formats/notes.ts";
import { type BriefAnswers, composeBrief, idFromName } from "../../../formats/templates.ts";
import { AppError, invalidField, toAppError } from "../../../platform/errors.ts";
import { requireCapability } from "../../../platform/permissions.ts";
import { Screens, send } from "../screens.ts";
import { savedMessage, submittedBytes } from "../ui/documents.tsx";
import { Button, Choices, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Panel, Tabs } from "../ui/parts.tsx";
import { goTo, type Visit } from "../visit.tsx";

const TABS = [
  ["/console/new-brief", "Answer questions"],
  ["/console/new-brief/file", "Use a file you have"],
] as const;
const PARENT = ["/console/briefs", "Briefs"] as const;
const CHARACTERS = [
  ["em dash (—)", "Em dashes"],
  ["exclamation mark", "Exclamation marks"],
  ["semicolon", "Semicolons"],
  ["emoji", "Emoji"],
] as const;

async function guidedPage(visit: Visit): Promise<JSX.Element> {
  requireCapability(visit.ctx.principal, putBrief.needs);
  const operators = (await visit.call(listBrandVoices, { limit: 200 })).items.filter(
    ({ document_type }) => document_type === "operator-brief",
  );
  return (
    <Page title="New brief" parent={PARENT} intro="Only the name is required. You can change everything later.">
      <Tabs tabs={TABS} current={TABS[0][0]} label="Ways to start" />
      <Form action="/console/new-brief" class="stack narrow">
        <Panel title="Who is it about?" intro="Anyone can read this part.">
          <Input name="name" label="Name" required />
          {operators.length > 0 && (
            <Select
              name="parent"
              label="It describes"
              hint="A brand inherits its founder's facts and voice rules."
              options={[
                ["", "A person or company, on its own"],
                ...operators.map(({ id, name }) => [id, `A brand of ${name}`] as const),
              ]}
            />
          )}
          <div class="pair">
            <Input name="title" label="Role" placeholder="Founder" />
            <Input name="location" label="Location" />
            <Input name="website" label="Website" placeholder="https://" />
            <Input name="email" label="Public email" type="email" />
          </div>
          <TextArea
            name="facts"
            label="Facts that an AI may state"
            hint="One to a line: customers, figures, prices, awards. A figure that is not here will be flagged."
            placeholder={"We serve 340 bakeries\nPlans start at $49 a month"}
          />
        </Panel>
        <Panel title="How do you sound?" intro="Anyone can read this part too.">
          <TextArea name="voice" label="Your voice, in a sentence or two" rows={2} placeholder="Warm and practical." />
          <TextArea
            name="bannedPhrases"
            label="Words you never use"
            hint="One to a line. Plurals and other forms are caught too."
            rows={3}
          />
          <Choices name="bannedCharacters" legend="Never use" options={CHARACTERS} />
          <Input name="sentenceLength" label="Most words in a sentence" type="number" />
        </Panel>
        <Panel
          title="What is not public?"
          intro="These are never on the public page. A draft that gives them away fails its check."
        >
          <TextArea
            name="forJournalists"
            label="For journalists only"
            hint="Shown on share links, and allowed in pitches."
            rows={2}
          />
          <TextArea name="privateNotes" label="For your team only" rows={2} />
        </Panel>
        <Button primary>Create brief</Button>
      </Form>
    </Page>
  );
}

async function filePage({ ctx }: Visit): Promise<JSX.Element> {
  requireCapability(ctx.principal, putBrief.needs);
  return (
    <Page title="New brief" parent={PARENT} intro="Upload or paste a brief.md, or import one from a site.">
      <Tabs tabs={TABS} current={TABS[1][0]} label="Ways to start" />
      <div class="stack narrow">
        <Panel title="Upload or paste">
          <Form action="/console/new-brief/file" upload>
            <Input name="file" label="File" type="file" accept=".md,.markdown,.txt" />
            <TextArea name="text" label="Or paste it" rows={12} code />
            <Button primary>Create brief</Button>
          </Form>
        </Panel>
        <Panel title="Import">
          <Form action="/console/new-brief/import">
            <div class="pair">
              <Input name="url" label="Site or file address" type="url" placeholder="https://" required />
              <Input name="id" label="Id to store it under" hint="Lower-case letters, digits and hyphens." required />
            </div>
            <Button>Import</Button>
          </Form>
        </Panel>
      </div>
    </Page>
  );
}

/** Creates, and never replaces. */
async function create(visit: Visit, id: string, file: Uint8Array, field: string): Promise<Response> {
  const stored = await visit.call(putBrief, { id, file, if_match: "0" }).catch((error: unknown) => {
    throw error instanceof AppError && error.code === "version_conflict"
      ? invalidField(field, `There is already a brief with the id "${id}".`)
      : error;
  });
  return goTo(visit, `/console/briefs/${id}`, savedMessage(stored));
}

async function createFromAnswers(visit: Visit): Promise<Response> {
  const { form } = visit;
  const name = form.get("name")?.trim();
  const parentId = form.get("parent");
  const website = form.get("website")?.trim() ?? "";
  if (!name) throw invalidField("name", "Give the brief a name.");
  if (!/^(?:[1-9]\d{0,2})?$/.test(form.get("sentenceLength") ?? ""))
    throw invalidField("sentenceLength", "Use a whole number, such as 25.");
  const parent = parentId
    ? String((await visit.call(getBrandVoice, { id: parentId })).frontmatter.operator_id)
    : undefined;
  const answers: BriefAnswers = {
    ...Object.fromEntries(form),
    id: undefined,
    name,
    parent,
    bannedCharacters: form.getAll("bannedCharacters").join("\n"),
    website: website.replace(/^(?!https?:|$)/, "https://"),
  };
  const text = composeBrief(answers);
  try {
    parseBrief(text);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    // This person has never seen the file, so the fault is traced back to the answer that caused it.
    const line =
      text
        .split("\n")
        [(error.errors[0]?.line ?? 1) - 1]?.replace(/^[-#] (?:\w+: )?\\?/, "")
        .slice(0, 20) ?? "";
    const [field = "name"] = [...form].find(([, value]) => line && value.includes(line)) ?? [];
    throw invalidField(
      field,
      `"${line}…" looks private, but this answer is not. Move it under "For your team only", or reword it.`,
    );
  }
  return create(visit, idFromName(name), new TextEncoder().encode(text), "name");
}

export const newBrief = new Screens();
newBrief.page("/new-brief", guidedPage);
newBrief.form("/new-brief", guidedPage, createFromAnswers);
newBrief.page("/new-brief/file", filePage);
newBrief.form("/new-brief/file", filePage, async (visit) => {
  const file = submittedBytes(visit);
  try {
    return await create(visit, ownIdOf(parseBrief(file)), file, "text");
  } catch (error) {
    throw toAppError(error, visit.ctx.requestId);
  }
});
newBrief.form("/new-brief/import", filePage, async (visit) => {
  const stored = await send(visit, briefHistory.importFromUrl, { if_match: "0" });
  return goTo(visit, `/console/briefs/${stored.id}`, savedMessage(stored));
});
