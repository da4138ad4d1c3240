import type { JSX } from "hono/jsx/jsx-runtime";
import { getSource, listSources, putSource, sourceHistory, updateSource } from "../../../features/sources/sources.ts";
import { TEXT_FORMATS } from "../../../formats/source/source.ts";
import { brandChoices } from "../choices.ts";
import { createDocument } from "../new-document.ts";
import { param, query, Screens, send } from "../screens.ts";
import { baseVersion, Conflict, savedMessage, submittedBytes } from "../ui/documents.tsx";
import { Button, Form, Input, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, NextPage, Panel, StatusBadge, Table, Time } from "../ui/parts.tsx";
import { PlacingFields, SourceTabs } from "../ui/sources.tsx";
import { goTo, type Visit } from "../visit.tsx";
import { DocumentTabs } from "./versions.tsx";

const TEACHING =
  "Add a PDF, a Word, Excel or PowerPoint file, a saved email, text, Markdown, HTML, CSV or JSON, of up to 10 MiB.";
/** A longer text is shown in part, and is changed by uploading it again. */
const MAX_EDITED_LENGTH = 256 * 1024;
const SHOWN_LENGTH = 30_000;

async function listPage(visit: Visit): Promise<JSX.Element> {
  const [{ items, next_cursor }, brands] = await Promise.all([query(visit, listSources), brandChoices(visit)]);
  const canEdit = visit.can(putSource);
  return (
    <Page title="Sources" intro="Reports, price lists and pages that claims may rest on.">
      <SourceTabs visit={visit} current="/sources" />
      <Panel>
        <Table
          rows={items}
          empty={<Empty title="No sources yet">{TEACHING}</Empty>}
          columns={[
            ["Id", ({ id }) => (canEdit ? <a href={`/console/sources/${id}`}>{id}</a> : id)],
            ["Format", ({ format }) => format],
            ["Counts for", ({ brand_voice_id }) => brand_voice_id ?? <span class="muted">Drafts that name it</span>],
            ["Scope", ({ scope }) => <StatusBadge status={scope} />],
            ["Changed", ({ updated_at }) => <Time at={updated_at} />],
          ]}
        />
      </Panel>
      <NextPage cursor={next_cursor} query={visit.query} />
      {canEdit && (
        <Panel title="New source" intro={items.length > 0 && TEACHING}>
          <Form action="/console/sources" upload>
            <div class="pair">
              <Input name="file" label="Upload a file" type="file" />
              <Input name="url" label="Or import an address" type="url" placeholder="https://" />
            </div>
            <TextArea name="text" label="Or write it here" rows={5} code />
            <div class="pair">
              <Input name="id" label="Id" hint="Leave it empty to use the file's name." />
              <PlacingFields brands={brands} brand={brands[0]?.[0]} />
            </div>
            <Button primary>Add source</Button>
          </Form>
        </Panel>
      )}
    </Page>
  );
}

async function editorPage(visit: Visit): Promise<JSX.Element> {
  const id = param(visit);
  const [file, source, brands] = await Promise.all([
    visit.call(sourceHistory.read, { id }),
    visit.call(getSource, { id }),
    brandChoices(visit),
  ]);
  const isEditable = TEXT_FORMATS.some((format) => format === source.format) && file.text.length <= MAX_EDITED_LENGTH;
  return (
    <Page title={id} parent={["/console/sources", "Sources"]} script={isEditable ? "editor.js" : undefined}>
      <DocumentTabs kind="source" id={id} tab="" />
      <Conflict visit={visit} theirs={file} />
      <Form
        action={`/console/sources/${id}`}
        id="editor"
        upload
        hidden={{ if_match: baseVersion(visit, file.version) }}
      >
        {isEditable && <TextArea name="text" label={`Version ${file.version}`} value={file.text} rows={24} code />}
        <div class="pair">
          <PlacingFields brands={brands} brand={source.brand_voice_id} scope={file.scope} />
          {source.format !== "site" && (
            <Input
              name="file"
              label={isEditable ? "Or replace it with a file" : "Replace it with a file"}
              type="file"
            />
          )}
        </div>
        <Button primary>Save</Button>
      </Form>
      {!isEditable && (
        <Panel
          title={`What was read from version ${file.version}`}
          intro={file.text.length > SHOWN_LENGTH && "This is its beginning. The Facts page searches all of it."}
        >
          <pre>{file.text.slice(0, SHOWN_LENGTH).toWellFormed()}</pre>
        </Panel>
      )}
    </Page>
  );
}

async function save(visit: Visit): Promise<Response> {
  const { form, upload } = visit;
  const hasContent = upload !== undefined || form.has("text");
  const stored = hasContent ? await send(visit, putSource, { file: submittedBytes(visit) }) : undefined;
  // An upload can give a source a brand, and cannot take one away.
  const brand_voice_id = form.get("brand_voice_id") || null;
  const needsUpdate = !stored || (form.has("brand_voice_id") && (stored.brand_voice_id ?? null) !== brand_voice_id);
  const updated = needsUpdate
    ? await send(visit, updateSource, { brand_voice_id, ...(stored && { if_match: String(stored.version) }) })
    : stored;
  return goTo(visit, visit.c.req.path, savedMessage({ ...updated, warnings: stored?.warnings ?? updated.warnings }));
}

export const sources = new Screens();
sources.page("/sources", listPage);
sources.form("/sources", listPage, (visit) => createDocument(visit, "source", putSource));
sources.page("/sources/:id", editorPage);
sources.form("/sources/:id", editorPage, save);
