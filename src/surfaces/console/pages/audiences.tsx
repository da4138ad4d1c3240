import type { JSX } from "hono/jsx/jsx-runtime";
import { audienceHistory, listAudiences, putAudience } from "../../../features/audiences/audiences.ts";
import { parseAudience } from "../../../formats/audience/parse.ts";
import { AUDIENCE_TEMPLATE } from "../../../formats/templates.ts";
import { createDocument } from "../new-document.ts";
import { param, query, Screens, send } from "../screens.ts";
import { baseVersion, Conflict, Notes, savedMessage, submittedBytes } from "../ui/documents.tsx";
import { Button, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { fragment, goTo, type Visit } from "../visit.tsx";
import { DocumentTabs } from "./versions.tsx";

const TEACHING = "An audience guides an AI's wording. Give it the id of a brief, and it is used for that brief.";
const READERS = [
  ["private", "The team and its AI"],
  ["public", "Anyone, at a public address"],
] as const;

async function listPage(visit: Visit): Promise<JSX.Element> {
  const { items, next_cursor } = await query(visit, listAudiences);
  const canEdit = visit.can(putAudience);
  return (
    <Page title="Audiences" intro="Whom you write for, and whom you do not.">
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No audiences yet">{TEACHING}</Empty>}
          columns={[
            ["Id", ({ id }) => (canEdit ? <a href={`/console/audiences/${id}`}>{id}</a> : id)],
            ["Title", ({ title }) => title],
            ["Scope", ({ scope }) => <StatusBadge status={scope} />],
            ["Changed", ({ updated_at }) => <Time at={updated_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {canEdit && (
        <Panel title="New audience" intro={items.length > 0 && TEACHING}>
          <Form action="/console/audiences" upload>
            <div class="pair">
              <Input name="id" label="Id" hint="Leave it empty to use the file's name." />
              <Select name="scope" label="Who can read it" options={READERS} />
              <Input name="file" label="Upload a file" type="file" />
              <Input name="url" label="Or import an address" type="url" placeholder="https://" />
            </div>
            <TextArea name="text" label="Or write it here" value={AUDIENCE_TEMPLATE} rows={10} code />
            <Button primary>Add audience</Button>
          </Form>
        </Panel>
      )}
    </Page>
  );
}

function adviceOn(text: string): JSX.Element {
  const { warnings } = parseAudience(text);
  return warnings.length > 0 ? (
    <Notes warnings={warnings} />
  ) : (
    <p class="muted">No advice: this audience is complete.</p>
  );
}

async function editorPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const file = await visit.call(audienceHistory.read, { id });
  return (
    <Page title={id} parent={["/console/audiences", "Audiences"]} script="editor.js">
      <DocumentTabs kind="audience" id={id} tab="" />
      <Conflict visit={visit} theirs={file} />
      <div class="split">
        <Form
          action={`/console/audiences/${id}`}
          id="editor"
          upload
          hidden={{ if_match: baseVersion(visit, file.version) }}
        >
          <TextArea name="text" label={`Version ${file.version}`} value={file.text} rows={24} code />
          <div class="pair">
            <Select name="scope" label="Who can read it" options={READERS} value={file.scope} />
            <Input name="file" label="Or replace it with a file" type="file" />
          </div>
          <Button primary>Save</Button>
        </Form>
        <Panel title="Advice">
          <div id="preview" data-source={`/console/audiences/${id}/advice`}>
            {adviceOn(file.text)}
          </div>
        </Panel>
      </div>
    </Page>
  );
}

export const audiences = new Screens();
audiences.page("/audiences", listPage);
audiences.form("/audiences", listPage, (visit) => createDocument(visit, "audience", putAudience));
audiences.page("/audiences/:id", editorPage);
audiences.form("/audiences/:id", editorPage, async (visit) =>
  goTo(visit, visit.c.req.path, savedMessage(await send(visit, putAudience, { file: submittedBytes(visit) }))),
);
audiences.raw("POST", "/audiences/:id/advice", (visit) =>
  fragment(visit, { preview: adviceOn(visit.form.get("text") ?? "") }),
);
