import type { JSX } from "hono/jsx/jsx-runtime";
import { listAudiences, putAudience } from "../../../features/audiences/audiences.ts";
import { listSources, putSource } from "../../../features/sources/sources.ts";
import { parseAudience } from "../../../formats/audience/parse.ts";
import { AUDIENCE_TEMPLATE, idFromName } from "../../../formats/templates.ts";
import { AppError, invalidField } from "../../../platform/errors.ts";
import { param, query, Screens, send } from "../screens.ts";
import { baseVersion, Conflict, Notes, savedMessage, submittedBytes } from "../ui/documents.tsx";
import { Button, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { fragment, goTo, type Visit } from "../visit.tsx";
import { DocumentTabs, HISTORIES } from "./versions.tsx";

/** Audiences and sources are edited the same way. */
const KINDS = {
  audience: {
    title: "Audiences",
    intro: "Whom you write for, and whom you do not.",
    teaching: "An audience guides an AI's wording. Give it the id of a brief, and it is used for that brief.",
    list: listAudiences,
    put: putAudience,
    template: AUDIENCE_TEMPLATE,
    scopeLabel: "Who can read it",
    scopes: [
      ["private", "The team and its AI"],
      ["public", "Anyone, at a public address"],
    ],
  },
  source: {
    title: "Sources",
    intro: "Reports, price lists and pages that claims may rest on.",
    teaching: "Add text, Markdown, HTML, CSV or JSON. A draft that names a source may use its facts.",
    list: listSources,
    put: putSource,
    template: "",
    scopeLabel: "Its facts may appear in",
    scopes: [
      ["public", "Anything"],
      ["pitch-shareable", "Pitches to journalists"],
      ["private", "Internal text only"],
    ],
  },
} as const;
type Kind = keyof typeof KINDS;

async function listPage(visit: Visit, kind: Kind): Promise<JSX.Element> {
  const { title, intro, teaching, put, template, scopeLabel, scopes } = KINDS[kind];
  const { items, next_cursor } =
    kind === "audience" ? await query(visit, listAudiences) : await query(visit, listSources);
  const canEdit = visit.can(put);
  return (
    <Page title={title} intro={intro}>
      <Panel>
        <Table<(typeof items)[number]>
          rows={items}
          empty={<Empty title={`No ${kind}s yet`}>{teaching}</Empty>}
          columns={[
            ["Id", ({ id }) => (canEdit ? <a href={`/console/${kind}s/${id}`}>{id}</a> : id)],
            [kind === "audience" ? "Title" : "Format", (row) => ("title" in row ? row.title : row.format)],
            ["Scope", ({ scope }) => <StatusBadge status={scope} />],
            ["Changed", ({ updated_at }) => <Time at={updated_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {canEdit && (
        <Panel title={`New ${kind}`} intro={items.length > 0 && teaching}>
          <Form action={`/console/${kind}s`} upload>
            <div class="pair">
              <Input name="id" label="Id" hint="Leave it empty to use the file's name." />
              <Select name="scope" label={scopeLabel} options={scopes} />
              <Input name="file" label="Upload a file" type="file" />
              <Input name="url" label="Or import an address" type="url" placeholder="https://" />
            </div>
            <TextArea name="text" label="Or write it here" value={template} rows={10} code />
            <Button primary>Add {kind}</Button>
          </Form>
        </Panel>
      )}
    </Page>
  );
}

const adviceOn = (text: string): JSX.Element => {
  const { warnings } = parseAudience(text);
  return warnings.length > 0 ? (
    <Notes warnings={warnings} />
  ) : (
    <p class="muted">No advice: this audience is complete.</p>
  );
};

async function editorPage(visit: Visit, kind: Kind): Promise<JSX.Element> {
  const id = param(visit);
  const { title, scopeLabel, scopes } = KINDS[kind];
  const file = await visit.call(HISTORIES[kind].read, { id });
  return (
    <Page title={id} parent={[`/console/${kind}s`, title]} script="editor.js">
      <DocumentTabs kind={kind} id={id} tab="" />
      <Conflict visit={visit} theirs={file} />
      <div class={kind === "audience" ? "split" : undefined}>
        <Form
          action={`/console/${kind}s/${id}`}
          id="editor"
          upload
          hidden={{ if_match: baseVersion(visit, file.version) }}
        >
          <TextArea name="text" label={`Version ${file.version}`} value={file.text} rows={24} code />
          <div class="pair">
            <Select name="scope" label={scopeLabel} options={scopes} value={file.scope} />
            <Input name="file" label="Or replace it with a file" type="file" />
          </div>
          <Button primary>Save</Button>
        </Form>
        {kind === "audience" && (
          <Panel title="Advice">
            <div id="preview" data-source={`/console/audiences/${id}/advice`}>
              {adviceOn(file.text)}
            </div>
          </Panel>
        )}
      </div>
    </Page>
  );
}

async function create(visit: Visit, kind: Kind): Promise<Response> {
  const { form, upload } = visit;
  const name = form.get("id")?.trim() || upload?.name.replace(/\.[^.]*$/, "");
  if (!name) throw invalidField("id", "Give it an id, such as price-list.");
  const input = { id: idFromName(name), if_match: "0" };
  const storing =
    form.get("url") && !upload
      ? send(visit, HISTORIES[kind].importFromUrl, input)
      : send(visit, KINDS[kind].put as typeof putAudience, { ...input, file: submittedBytes(visit) });
  const stored = await storing.catch((error: unknown) => {
    throw error instanceof AppError && error.code === "version_conflict"
      ? invalidField("id", `"${input.id}" exists already. Open it to change it.`)
      : error;
  });
  return goTo(visit, `/console/${kind}s/${stored.id}`, savedMessage(stored));
}

export const references = new Screens();
for (const kind of Object.keys(KINDS) as Kind[]) {
  const list = (visit: Visit): Promise<JSX.Element> => listPage(visit, kind);
  const editor = (visit: Visit): Promise<JSX.Element> => editorPage(visit, kind);
  references.page(`/${kind}s`, list);
  references.form(`/${kind}s`, list, (visit) => create(visit, kind));
  references.page(`/${kind}s/:id`, editor);
  references.form(`/${kind}s/:id`, editor, async (visit) =>
    goTo(
      visit,
      visit.c.req.path,
      savedMessage(await send(visit, KINDS[kind].put as typeof putAudience, { file: submittedBytes(visit) })),
    ),
  );
}
references.raw("POST", "/audiences/:id/advice", (visit) =>
  fragment(visit, { preview: adviceOn(visit.form.get("text") ?? "") }),
);
