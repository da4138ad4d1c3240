import { type Child, useContext } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { holds } from "../../../platform/permissions.ts";
import { assetUrl } from "../assets.ts";
import { NAVIGATION } from "../navigation.ts";
import { ActionButton } from "./forms.tsx";
import { Notice } from "./parts.tsx";
import { PageStateContext } from "./state.ts";

function Document({
  title,
  script,
  children,
}: {
  title: string;
  script?: string | undefined;
  children: Child;
}): JSX.Element {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · Briefgate`}</title>
        <link rel="icon" href={assetUrl("icon.svg")} />
        <link rel="stylesheet" href={assetUrl("console.css")} />
        <script type="module" src={assetUrl("page.js")} />
        {script && <script type="module" src={assetUrl(script)} />}
      </head>
      <body>{children}</body>
    </html>
  );
}

/** Why the last form was refused. */
function Problems(): JSX.Element | null {
  const error = useContext(PageStateContext).refusal?.error;
  if (!error) return null;
  const problems = error.details.errors ?? [];
  return (
    <Notice tone="error">
      {problems.length === 0 ? (
        error.message
      ) : (
        <ul>
          {problems.map(({ line, message }) => (
            <li>
              {line && `Line ${line}: `}
              {message}
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

function Logo(): JSX.Element {
  return (
    <a class="logo" href="/console">
      <img src={assetUrl("icon.svg")} alt="" width="22" height="22" /> Briefgate
    </a>
  );
}

/** A page with one thing to do and no navigation: signing in, consent, an error. */
export function Doorway({ title, wide, children }: { title: string; wide?: boolean; children: Child }): JSX.Element {
  return (
    <Document title={title}>
      <main class={wide ? "doorway wide" : "doorway"}>
        <Logo />
        <div class="panel">
          <h1>{title}</h1>
          <Problems />
          {children}
        </div>
      </main>
    </Document>
  );
}

interface PageProps {
  title: string;
  intro?: Child;
  actions?: Child;
  /** The list that this page belongs to. */
  parent?: readonly [href: string, label: string];
  script?: string | undefined;
  children?: Child;
}

export function Page({ title, intro, actions, parent, script, children }: PageProps): JSX.Element {
  const { path, person, workspaceName, flash } = useContext(PageStateContext);
  const groups = NAVIGATION.map(({ label, links }) => ({
    label,
    links: links.filter(({ needs }) => person && holds(person, ...needs)),
  }));
  const isCurrent = (href: string): boolean =>
    (parent?.[0] ?? path) === href || (href !== "/console" && path.startsWith(`${href}/`));
  return (
    <Document title={title} script={script}>
      <a class="skip" href="#content">
        Skip to content
      </a>
      <header class="sidebar">
        <Logo />
        <button type="button" class="menu" aria-expanded="false" aria-controls="menu">
          Menu
        </button>
        <div id="menu">
          <nav aria-label="Console">
            {groups
              .filter(({ links }) => links.length > 0)
              .map(({ label, links }) => (
                <div>
                  {label && <p>{label}</p>}
                  {links.map(({ href, label: text }) => (
                    <a href={href} aria-current={isCurrent(href) ? "page" : undefined}>
                      {text}
                    </a>
                  ))}
                </div>
              ))}
          </nav>
          <div class="account">
            <p>
              <strong>{person?.name}</strong>
              <br />
              <span class="muted">{workspaceName}</span>
            </p>
            <ActionButton action="/console/sign-out">Sign out</ActionButton>
          </div>
        </div>
      </header>
      <main id="content" class="page">
        <header>
          <div>
            {parent && (
              <a class="parent" href={parent[0]}>
                {parent[1]}
              </a>
            )}
            <h1>{title}</h1>
            {intro && <p class="muted">{intro}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </header>
        {flash && <Notice tone="good">{flash}</Notice>}
        <Problems />
        {children}
      </main>
    </Document>
  );
}
