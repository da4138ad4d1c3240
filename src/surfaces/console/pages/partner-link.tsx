import { Hono } from "hono";
import { answerAsGuest, openPartnerLink } from "../../../features/partners/guest.ts";
import { type AppEnv, type Http, runtimeOf } from "../../http.ts";
import { errorPage, htmlPage, readForm } from "../browser.tsx";
import { DecisionForm } from "../ui/decision.tsx";
import { Findings } from "../ui/findings.tsx";
import { Button, Form } from "../ui/forms.tsx";
import { Doorway } from "../ui/layout.tsx";
import { marked } from "../ui/marks.tsx";
import { Notice, Panel, StatusBadge } from "../ui/parts.tsx";

async function linkPage(c: Http): Promise<Response> {
  const {
    relationship: { status, partner_a, partner_b },
    drafts,
  } = await openPartnerLink(c.env, c.req.param("token") ?? "");
  const content = (
    <Doorway wide title={`${partner_a.company_name} and ${partner_b.company_name}`}>
      {status === "invited" ? (
        <Form action={c.req.path}>
          <p>
            {partner_a.company_name} invites you to market together. Nothing joint is published until you approve its
            exact words here.
          </p>
          <div class="row">
            <Button primary name="status" value="active">
              Accept
            </Button>
            <Button name="status" value="declined">
              Decline
            </Button>
          </div>
        </Form>
      ) : (
        <Notice>
          The relationship is {status}. {status === "active" && "Drafts that need your approval appear here."}
        </Notice>
      )}
      {drafts.map(({ id, revision, title, text, check, decision, channels, version }) => (
        <Panel title={title} actions={decision && <StatusBadge status={decision} />}>
          <div class="draft">{marked(text, check)}</div>
          <Findings check={check} texts={{ title, text }} />
          {!decision && <p class="muted">If you approve it, it may be published on {channels.join(", ")}.</p>}
          {!decision && <DecisionForm action={`${c.req.path}/${id}/${revision}`} hidden={{ version }} />}
        </Panel>
      ))}
      {status === "active" && (
        <Form action={c.req.path} confirm="End this relationship?">
          <Button danger name="status" value="ended">
            End the relationship
          </Button>
        </Form>
      )}
    </Doorway>
  );
  return htmlPage(c, { path: c.req.path }, content);
}

async function submit(c: Http): Promise<Response> {
  const { token = "", ...named } = c.req.param() as Record<string, string>;
  await answerAsGuest(runtimeOf(c), token, { ...Object.fromEntries((await readForm(c)).form), ...named });
  return c.redirect(`/partner/${token}`, 303);
}

/** For a partner that has no account. GET only shows. */
export const partnerLink = new Hono<AppEnv>();
partnerLink.get("/partner/:token", (c) => linkPage(c).catch((error: unknown) => errorPage(c, error)));
partnerLink.on("POST", ["/partner/:token", "/partner/:token/:id/:revision"], (c) =>
  submit(c).catch((error: unknown) => errorPage(c, error)),
);
