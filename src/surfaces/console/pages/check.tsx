import type { JSX } from "hono/jsx/jsx-runtime";
import type { CheckResult } from "../../../checks/types.ts";
import { checkFile } from "../../../features/content/check-file.ts";
import { checkContent } from "../../../features/content/checking.ts";
import { saveContent } from "../../../features/content/save.ts";
import { createFact } from "../../../features/facts/confirm.ts";
import { writeCookie } from "../browser.tsx";
import { brandChoices, contentTypeChoices, sourceChoices } from "../choices.ts";
import { Screens, send } from "../screens.ts";
import { FactDialog } from "../ui/facts.tsx";
import { Findings } from "../ui/findings.tsx";
import { Button, Choices, Form, Input, Select, TextArea } from "../ui/forms.tsx";
import { Page } from "../ui/layout.tsx";
import { marked } from "../ui/marks.tsx";
import { Empty, Panel } from "../ui/parts.tsx";
import { fragment, goTo, show, type Visit } from "../visit.tsx";

function Results({ visit, check, text }: { visit: Visit; check: CheckResult | undefined; text: string }): JSX.Element {
  if (check && text.trim())
    return <Findings check={check} texts={{ text }} editable confirmable={visit.can(createFact)} />;
  return (
    <Empty title="Findings appear here">
      Each claim is set beside your facts as you type. Banned words, private facts, placeholders and personal data are
      marked too.
    </Empty>
  );
}

function checkForm(visit: Visit, text = visit.form.get("text") ?? ""): Promise<CheckResult> {
  writeCookie(visit.c, "checked", "1", 365 * 86_400);
  return send(visit, checkContent, { text, title: undefined });
}

async function checkPage(visit: Visit, check?: CheckResult, text = visit.form.get("text") ?? ""): Promise<JSX.Element> {
  const [brands, sources] = await Promise.all([brandChoices(visit), sourceChoices(visit)]);
  const { form } = visit;
  if (brands.length === 0) {
    return (
      <Page title="Check">
        <Panel>
          <Empty
            title="First, a brief"
            action={
              <a class="button primary" href="/console/new-brief">
                Make a brief
              </a>
            }
          >
            Drafts are checked against your facts and voice.
          </Empty>
        </Panel>
      </Page>
    );
  }
  return (
    <Page title="Check" intro="Paste a draft to see what is off voice, private or made up." script="check.js">
      <Form action="/console/check" id="check" class="split">
        <div class="stack">
          <div class="pair">
            <Select name="brand_voice_id" label="Brief" options={brands} value={form.get("brand_voice_id")} />
            <Select
              name="content_type"
              label="Kind of text"
              options={contentTypeChoices(visit)}
              value={form.get("content_type")}
            />
          </div>
          <div class="marker">
            <TextArea name="text" label="Draft" value={text} rows={16} />
            <div id="marks" aria-hidden="true">
              {check && marked(text, check)}
            </div>
          </div>
          <div class="field scripted">
            <label for="draft-file">Or start from a file</label>
            <input type="file" id="draft-file" />
            <div id="unread" class="notice warning" role="status" hidden />
          </div>
          {sources.length > 0 && (
            <Choices
              name="source_ids"
              legend="Further sources it may use"
              options={sources}
              checked={form.getAll("source_ids")}
            />
          )}
          <div class="filters">
            <span class="unscripted">
              <Button>Check</Button>
            </span>
            {visit.can(saveContent) && (
              <>
                <Input name="title" label="Title" value={form.get("title")} />
                <Button primary name="save" value="true">
                  Save to the board
                </Button>
              </>
            )}
          </div>
        </div>
        <div class="panel" id="results" aria-live="polite">
          <Results visit={visit} check={check} text={text} />
        </div>
      </Form>
      <FactDialog visit={visit} />
    </Page>
  );
}

export const check = new Screens();
check.page("/check", checkPage);
check.form("/check", checkPage, async (visit) => {
  if (visit.form.has("save"))
    return goTo(visit, `/console/board/${(await send(visit, saveContent)).id}`, "Saved to the board.");
  const text = visit.form.has("fix") ? (await checkForm(visit)).fixed_text : undefined;
  return show(visit, await checkPage(visit, await checkForm(visit, text), text));
});
check.raw("POST", "/check/file", async (visit) => {
  const { text, warnings } = await visit.call(checkFile, { file: visit.upload?.bytes, checks: ["placeholder"] });
  const unread = warnings.map(({ message }) => message).join("\n");
  return visit.c.json({ text, unread }, 200, { "cache-control": "no-store" });
});
check.raw("POST", "/check/live", async (visit) => {
  const text = visit.form.get("text") ?? "";
  const result = await checkForm(visit);
  return fragment(visit, {
    results: <Results visit={visit} check={result} text={text} />,
    marks: marked(text, result),
  });
});
