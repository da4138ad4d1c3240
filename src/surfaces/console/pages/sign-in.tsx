import { Hono } from "hono";
import { z } from "zod";
import { hasOidcSignIn, oidcIdentity, oidcSignInUrl } from "../../../features/access/oidc.ts";
import {
  accountOfLink,
  SESSION_DAYS,
  type SignIn,
  signInWithIdentity,
  signInWithPassword,
  signOut,
  useLink,
} from "../../../features/access/sessions.ts";
import { AppError } from "../../../platform/errors.ts";
import { newSecret } from "../../../platform/ids.ts";
import { seal, unseal } from "../../../platform/secrets.ts";
import { type AppEnv, addressOf, type Http, runtimeOf } from "../../http.ts";
import { errorPage, htmlPage, localPath, readCookie, readForm, writeCookie } from "../browser.tsx";
import { Button, Form, Input, Select } from "../ui/forms.tsx";
import { Doorway } from "../ui/layout.tsx";
import { Notice } from "../ui/parts.tsx";
import type { Refusal } from "../ui/state.ts";
import { asPerson } from "../visit.tsx";

type Choices = Extract<SignIn, { choices: unknown }>["choices"];
const Attempt = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  next: z.string(),
  workspace: z.string(),
});
type Attempt = z.infer<typeof Attempt>;

function enter(c: Http, session: string, next: string | null | undefined): Response {
  writeCookie(c, "session", session, SESSION_DAYS * 86_400);
  return c.redirect(localPath(next), 303);
}

/** Runs a form that needs no session, and shows its page again if it is refused. */
async function submit(
  c: Http,
  act: (form: URLSearchParams) => Promise<Response>,
  page: (refusal: Refusal) => Promise<Response>,
): Promise<Response> {
  const { form } = await readForm(c);
  try {
    return await act(form);
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    if (error.details.retryAfterSeconds) c.header("retry-after", String(error.details.retryAfterSeconds));
    return page({ action: c.req.path, values: form, error });
  }
}

function signInPage(
  c: Http,
  next: string | null | undefined,
  { refusal, choices, email }: { refusal?: Refusal; choices?: Choices; email?: string | null } = {},
): Promise<Response> {
  const content = (
    <Doorway title="Sign in">
      {choices && <Notice>You are in several workspaces. Choose one, and enter your password again.</Notice>}
      <Form action="/console/sign-in" hidden={{ next: localPath(next) }}>
        {choices && (
          <Select
            name="workspace"
            label="Workspace"
            options={choices.map((choice) => [
              choice.workspace_slug,
              `${choice.workspace_name} (${choice.workspace_slug})`,
            ])}
          />
        )}
        <Input name="email" label="Email" type="email" autocomplete="username" value={email} required />
        <Input name="password" label="Password" type="password" autocomplete="current-password" required />
        <Button primary>Sign in</Button>
      </Form>
      {hasOidcSignIn(c.env) && (
        <a class="button" href={`/console/oidc?${new URLSearchParams({ next: localPath(next) })}`}>
          Sign in with your organisation
        </a>
      )}
      <p class="muted">
        No password yet, or forgotten it? Ask an owner for a link, or run <code>briefgate sign-in-link</code>.
      </p>
    </Doorway>
  );
  return htmlPage(c, { path: c.req.path, refusal }, content, { status: refusal?.error.status });
}

async function welcomePage(c: Http, refusal?: Refusal): Promise<Response> {
  const account = await accountOfLink(runtimeOf(c), c.req.param("token") ?? "");
  const content = (
    <Doorway title={account.password_hash ? "Set a new password" : "Welcome to Briefgate"}>
      <p class="muted">This is your account in the workspace {account.workspace_name}.</p>
      <Form action={c.req.path}>
        <Input
          name="name"
          label="Your name"
          autocomplete="name"
          value={account.email && account.name !== account.email ? account.name : ""}
          required
        />
        <Input
          name="email"
          label="Email"
          type="email"
          autocomplete="username"
          value={account.email}
          readonly={account.email !== null}
          required
        />
        <Input
          name="password"
          label="Password"
          type="password"
          autocomplete="new-password"
          hint="At least 12 characters."
          required
        />
        <Button primary>Set password and sign in</Button>
      </Form>
    </Doorway>
  );
  return htmlPage(c, { path: c.req.path, refusal }, content, { status: refusal?.error.status });
}

async function startOidc(c: Http): Promise<Response> {
  if (!hasOidcSignIn(c.env)) throw new AppError("not_found", "No identity provider is set up.");
  const attempt: Attempt = {
    state: newSecret("s"),
    nonce: newSecret("n"),
    verifier: newSecret("v"),
    next: localPath(c.req.query("next")),
    workspace: c.req.query("workspace") ?? "",
  };
  writeCookie(c, "oidc", await seal(c.env, "oidc sign-in", attempt), 600);
  return c.redirect(await oidcSignInUrl(runtimeOf(c), attempt), 303);
}

async function finishOidc(c: Http): Promise<Response> {
  const runtime = runtimeOf(c);
  const code = c.req.query("code");
  const attempt = await unseal(c.env, "oidc sign-in", readCookie(c, "oidc") ?? "", Attempt).catch(() => undefined);
  writeCookie(c, "oidc", "", 0);
  if (!attempt || attempt.state !== c.req.query("state") || !code)
    throw new AppError("unauthorized", "Signing in was cancelled, or did not start in this browser. Try again.");
  const result = await signInWithIdentity(runtime, await oidcIdentity(runtime, code, attempt), attempt.workspace);
  if ("session" in result) return enter(c, result.session, attempt.next);
  const links = result.choices.map(({ workspace_slug: workspace, workspace_name }) => (
    <a class="button" href={`/console/oidc?${new URLSearchParams({ next: attempt.next, workspace })}`}>
      {workspace_name} ({workspace})
    </a>
  ));
  return htmlPage(c, { path: c.req.path }, <Doorway title="Choose a workspace">{links}</Doorway>);
}

export const signIn = new Hono<AppEnv>();

signIn.onError((error, c) => errorPage(c, error));
signIn.get("/console/sign-in", (c) => signInPage(c, c.req.query("next")));
signIn.post("/console/sign-in", (c) =>
  submit(
    c,
    async (form) => {
      const result = await signInWithPassword(runtimeOf(c), Object.fromEntries(form), addressOf(c));
      return "session" in result
        ? enter(c, result.session, form.get("next"))
        : signInPage(c, form.get("next"), { ...result, email: form.get("email") });
    },
    (refusal) => signInPage(c, refusal.values.get("next"), { refusal }),
  ),
);
signIn.get("/console/welcome/:token", (c) => welcomePage(c));
signIn.post("/console/welcome/:token", (c) =>
  submit(
    c,
    async (form) =>
      enter(c, (await useLink(runtimeOf(c), c.req.param("token"), Object.fromEntries(form))).session, undefined),
    (refusal) => welcomePage(c, refusal),
  ),
);
signIn.get("/console/oidc", startOidc);
signIn.get("/console/oidc/callback", finishOidc);
signIn.post(
  "/console/sign-out",
  asPerson(async ({ c, ctx }) => {
    await signOut(ctx);
    writeCookie(c, "session", "", 0);
    return c.redirect("/console/sign-in", 303);
  }),
);
