import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";

export type Tone = "good" | "warning" | "error" | "neutral";

export function Notice({ tone = "neutral", children }: { tone?: Tone; children: Child }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      {children}
    </div>
  );
}

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: Child }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

const STATUS_TONES: readonly [RegExp, Tone][] = [
  [/^(?:ready|published|completed|approved|delivered|active|allowed|public|ok|healthy|qualified)$/, "good"],
  [/^(?:failed|rejected|blocked|denied|private|down|disqualified|declined)$/, "error"],
  [
    /^(?:review|pending|pending_approval|changes_requested|outcome_unknown|pitch-shareable|changed|invited|paused|held|masked)$/,
    "warning",
  ],
];

export function StatusBadge({ status }: { status: string }): JSX.Element {
  return <Badge tone={STATUS_TONES.find(([pattern]) => pattern.test(status))?.[1]}>{spoken(status)}</Badge>;
}

/** `changes_requested` as "Changes requested". */
export function spoken(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function Panel({
  title,
  intro,
  actions,
  children,
}: {
  title?: string;
  intro?: Child;
  actions?: Child;
  children?: Child;
}): JSX.Element {
  return (
    <section class="panel">
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {intro && <p class="muted">{intro}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

/** Says what will be here, and how to make the first one. */
export function Empty({ title, children, action }: { title: string; children?: Child; action?: Child }): JSX.Element {
  return (
    <div class="empty">
      <p>
        <strong>{title}</strong>
      </p>
      {children && <p class="muted">{children}</p>}
      {action}
    </div>
  );
}

export type Column<Row> = readonly [heading: string, cell: (row: Row) => Child];

/** A column with no heading holds actions. At phone width each row becomes a card. */
export function Table<Row>({
  rows,
  columns,
  empty,
}: {
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  empty?: JSX.Element;
}): JSX.Element {
  if (rows.length === 0 && empty) return empty;
  return (
    <table>
      <thead>
        <tr>
          {columns.map(([heading]) => (
            <th scope="col">{heading || <span class="visually-hidden">Actions</span>}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {columns.map(([heading, cell]) => (
              <td data-label={heading || undefined} class={heading ? undefined : "actions"}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Facts({ items }: { items: readonly (readonly [label: string, value: Child])[] }): JSX.Element {
  const shown = items.filter(([, value]) => value !== undefined && value !== null && value !== "");
  return <dl class="facts">{shown.flatMap(([label, value]) => [<dt>{label}</dt>, <dd>{value}</dd>])}</dl>;
}

/** In UTC, until the script shows it in the reader's own zone. */
export function Time({ at, otherwise = "Never" }: { at: string | null | undefined; otherwise?: string }): JSX.Element {
  return at ? (
    <time datetime={at}>{at.slice(0, 16).replace("T", " ")} UTC</time>
  ) : (
    <span class="muted">{otherwise}</span>
  );
}

export function Copyable({ text, label }: { text: string; label: string }): JSX.Element {
  return (
    <div class="copyable">
      <pre>{text}</pre>
      <button type="button" data-copy aria-label={`Copy ${label}`} hidden>
        Copy
      </button>
    </div>
  );
}

/** A secret that is shown once, straight after it is made. */
export function ShownOnce({ title, text, children }: { title: string; text: string; children?: Child }): JSX.Element {
  return (
    <Notice tone="good">
      <p>
        <strong>{title}</strong> Copy it now: it will not be shown again. {children}
      </p>
      <Copyable text={text} label="it" />
    </Notice>
  );
}

export function Tabs({
  tabs,
  current,
  label,
}: {
  tabs: readonly (readonly [href: string, label: string])[];
  current: string;
  label: string;
}): JSX.Element {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(([href, text]) => (
        <a href={href} aria-current={href === current ? "page" : undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}

export function NextPage({ cursor, query }: { cursor: string | null; query: URLSearchParams }): JSX.Element | null {
  return cursor ? (
    <p>
      <a class="button" href={`?${new URLSearchParams({ ...Object.fromEntries(query), cursor })}`}>
        Next page
      </a>
    </p>
  ) : null;
}

export function Diff({ diff }: { diff: string }): JSX.Element {
  const lines = diff
    .trimEnd()
    .split("\n")
    .slice(2)
    .filter((line) => !line.startsWith("\\"));
  if (lines.length === 0) return <p class="muted">The text is the same.</p>;
  return (
    <pre class="diff">
      {lines.map((line) =>
        line[0] === "+" ? (
          <ins>{line}</ins>
        ) : line[0] === "-" ? (
          <del>{line}</del>
        ) : (
          <span class={line[0] === "@" ? "muted" : undefined}>{line}</span>
        ),
      )}
    </pre>
  );
}

export function Bars({
  rows,
}: {
  rows: readonly (readonly [label: string, value: number | null | undefined, most: number])[];
}): JSX.Element {
  return (
    <div class="bars">
      {rows.flatMap(([label, value, most]) => [
        <span>{label}</span>,
        <progress aria-label={label} value={value ?? 0} max={most || 1} />,
        <span>{value ?? "Not known"}</span>,
      ])}
    </div>
  );
}
