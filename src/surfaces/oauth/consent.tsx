import {
  AuthorizationError,
  type AuthRequest,
  CimdFetchError,
  type ConsentDescription,
} from "@cloudflare/workers-oauth-provider";
import { Hono } from "hono";
import {
  authorizationServer,
  grantAccess,
  grantableCapabilities,
  tokenScopesIn,
} from "../../features/access/grants.ts";
import { AppError } from "../../platform/errors.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { holds, type TeamCapability, type TokenScope } from "../../platform/permissions.ts";
import { Button, Checkbox, Form } from "../console/ui/forms.tsx";
import { Doorway } from "../console/ui/layout.tsx";
import { Notice } from "../console/ui/parts.tsx";
import { asPerson, show, type Visit } from "../console/visit.tsx";
import type { AppEnv } from "../http.ts";

const SCOPE_WORDS: Readonly<Record<TokenScope, string>> = {
  "mcp:full": "Use tools, resources and prompts",
  "mcp:tools": "Use all tools",
  "mcp:tools:read": "Use tools that only read",
  "mcp:tools:write": "Use all tools, including those that change things",
  "mcp:resources": "Read resources",
  "mcp:prompts": "Use prompts",
};
const CAPABILITY_WORDS: Partial<Record<TeamCapability, string>> = {
  VIEW_COMPANIES: "briefs, including sections for journalists",
  MANAGE_CONTENT: "drafts and the board",
  VIEW_ANALYTICS: "executions",
  API_ACCESS: "agents",
  USE_TOOLS: "outside tools that your policies allow",
};

/** The request is in the URL both times, and is validated both times, so the form carries nothing that could be swapped. */
async function readRequest({ c, ctx }: Visit): Promise<{ request: AuthRequest; client: ConsentDescription }> {
  const helpers = authorizationServer(ctx).getOAuthApi(ctx.env);
  const { search, searchParams } = new URL(c.req.url);
  for (const id of searchParams.getAll("client_id"))
    if (/^https?:/i.test(id)) requireFetchable(ctx.env, id, "client_id");
  try {
    const request = await helpers.parseAuthRequest(new Request(`${ctx.origin}/oauth/authorize${search}`));
    if (!request.codeChallenge || request.codeChallengeMethod !== "S256")
      throw new AppError("malformed_request", "The app must use PKCE with S256.");
    return { request, client: await helpers.describeConsent(request) };
  } catch (error) {
    // Anyone can register a redirect address, so an error is shown here rather than sent there unasked.
    if (error instanceof AuthorizationError)
      throw new AppError("malformed_request", `The app's request is not valid: ${error.description} (${error.code})`);
    throw error instanceof CimdFetchError
      ? new AppError("malformed_request", `The app's description could not be read: ${error.detail}`)
      : error;
  }
}

async function ask(visit: Visit): Promise<Response> {
  const { request, client } = await readRequest(visit);
  const { principal } = visit.ctx;
  const target = new URL(request.redirectUri);
  const reaches = grantableCapabilities(principal, false).flatMap((capability) => CAPABILITY_WORDS[capability] ?? []);
  const page = (
    <Doorway title={`Connect ${client.clientName.slice(0, 80)}?`}>
      <dl class="facts">
        <dt>Workspace</dt>
        <dd>{visit.workspace.name}</dd>
        <dt>Acts for</dt>
        <dd>{principal.name}</dd>
        <dt>Returns you to</dt>
        <dd>{client.redirectHost || target.protocol}</dd>
        <dt>Published by</dt>
        <dd>{client.clientDomain ?? "Not verified: the app chose its own name"}</dd>
      </dl>
      {client.redirectIsLoopback && (
        <Notice>This app runs on your computer. Allow it only if you have just asked it to connect.</Notice>
      )}
      <h2>It will be able to</h2>
      <ul>
        {tokenScopesIn(request.scope).map((scope) => (
          <li>
            {SCOPE_WORDS[scope]} <code>{scope}</code>
          </li>
        ))}
        <li>Reach {reaches.join("; ")}</li>
      </ul>
      <p class="muted">It can never approve anything or manage the workspace.</p>
      <Form action={`/oauth/authorize${new URL(visit.c.req.url).search}`}>
        {holds(principal, "MANAGE_COMPANIES") && <Checkbox name="private" label="Also let it read private sections" />}
        <div class="row">
          <Button primary name="decision" value="allow">
            Allow
          </Button>
          <Button name="decision" value="deny">
            Deny
          </Button>
        </div>
      </Form>
    </Doorway>
  );
  // Browsers hold a form's redirect to the page's policy too. An IPv6 host cannot be named in one, so its scheme is.
  return show(visit, page, {
    formTarget: /^https?:\/\/[\w.:-]+$/.test(target.origin) ? target.origin : target.protocol,
  });
}

async function answer(visit: Visit): Promise<Response> {
  const { c, ctx, form } = visit;
  const { request, client } = await readRequest(visit);
  if (form.get("decision") === "allow")
    return c.redirect(await grantAccess(ctx, request, client.clientName, form.has("private")), 303);
  const url = new URL(request.redirectUri);
  for (const [name, value] of Object.entries({ error: "access_denied", state: request.state, iss: ctx.origin }))
    if (value) url.searchParams.set(name, value);
  return c.redirect(url.href, 303);
}

export const consent = new Hono<AppEnv>();
consent.get("/oauth/authorize", asPerson(ask));
consent.post("/oauth/authorize", asPerson(answer));
