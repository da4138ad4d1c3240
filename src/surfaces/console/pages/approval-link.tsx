import { Hono } from "hono";
import { decideByLink, openApprovalLink } from "../../../features/approvals/links.ts";
import { subjectKindOf } from "../../../features/approvals/subject.ts";
import { AppError } from "../../../platform/errors.ts";
import { type AppEnv, type Http, runtimeOf } from "../../http.ts";
import { errorPage, htmlPage, readForm } from "../browser.tsx";
import { DecisionForm } from "../ui/decision.tsx";
import { Findings } from "../ui/findings.tsx";
import { Doorway } from "../ui/layout.tsx";
import { marked } from "../ui/marks.tsx";
import { Notice, spoken } from "../ui/parts.tsx";
import type { Refusal } from "../ui/state.ts";

async function linkPage(c: Http, refusal?: Refusal): Promise<Response> {
  const { approval, approver } = await openApprovalLink(c.env, c.req.param("token") ?? "");
  const {
    title,
    text = "",
    notes,
    check,
    withheld,
    destinations = [],
  } = await subjectKindOf(approval).outline(c.env, approval);
  const own = approval.decisions.find((decision) => decision.approver === approver.id);
  const outcome = own
    ? `Thank you. Your decision is recorded: ${spoken(own.decision)}.`
    : approval.status !== "pending" && `This request is closed: ${spoken(approval.status)}.`;
  const content = (
    <Doorway wide title={title ?? "A request for approval"}>
      <p class="muted">
        {approval.requested_by} asks for your approval
        {destinations.length > 0 && ` to publish this on ${destinations.join(", ")}`}.
      </p>
      {outcome && <Notice tone={own ? "good" : "neutral"}>{outcome}</Notice>}
      {withheld ? (
        <Notice tone="warning">{withheld}</Notice>
      ) : (
        <div class="draft">{check ? marked(text, check) : text}</div>
      )}
      {check && <Findings check={check} texts={{ title, text }} />}
      {!check && notes.length > 0 && (
        <Notice tone="warning">
          <ul>
            {notes.map((note) => (
              <li>{note}</li>
            ))}
          </ul>
        </Notice>
      )}
      {!outcome && !withheld && <DecisionForm action={c.req.path} />}
    </Doorway>
  );
  return htmlPage(c, { path: c.req.path, refusal }, content, { status: refusal?.error.status });
}

async function submit(c: Http): Promise<Response> {
  const { form } = await readForm(c);
  try {
    await decideByLink(runtimeOf(c), c.req.param("token") ?? "", Object.fromEntries(form));
    return c.redirect(c.req.path, 303);
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    return linkPage(c, { action: c.req.path, values: form, error });
  }
}

/** GET only shows, so a mail scanner that follows the link decides nothing. */
export const approvalLink = new Hono<AppEnv>();
approvalLink.get("/approve/:token", (c) => linkPage(c).catch((error: unknown) => errorPage(c, error)));
approvalLink.post("/approve/:token", (c) => submit(c).catch((error: unknown) => errorPage(c, error)));
