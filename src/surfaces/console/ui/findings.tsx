import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import type { Check } from "../../../features/content/checking.ts";
import { Badge, counted } from "./parts.tsx";

export type CheckReply = z.output<typeof Check>;
type Field = CheckReply["findings"][number]["field"];

const RANKS = ["", "supported", "warning", "error"];

/** A text with its findings and supported claims marked in place. Where marks overlap, the gravest shows. */
export function marked(text: string, check: CheckReply, field: Field = "text"): Child[] {
  const ranks = new Uint8Array(text.length);
  const spans = [
    ...check.supported.map((span) => ({ ...span, rank: 1 })),
    ...check.findings.map((span) => ({ ...span, rank: RANKS.indexOf(span.severity) })),
  ];
  for (const { start, end, rank } of spans.filter((span) => span.field === field).sort((a, b) => a.rank - b.rank))
    ranks.fill(rank, start, end);
  const parts: Child[] = [];
  for (let [from, to] = [0, 1]; from < text.length; to++) {
    if (ranks[to] === ranks[from]) continue;
    const kind = RANKS[ranks[from] ?? 0];
    parts.push(kind ? <mark class={kind}>{text.slice(from, to)}</mark> : text.slice(from, to));
    from = to;
  }
  return parts;
}

export function Verdict({ errors, warnings }: { errors: number; warnings: number }): JSX.Element {
  if (errors > 0) return <Badge tone="error">{counted(errors, "error")}</Badge>;
  return warnings > 0 ? (
    <Badge tone="warning">{counted(warnings, "warning")}</Badge>
  ) : (
    <Badge tone="good">Passes</Badge>
  );
}

/** With `editable`, the buttons that the check page's script uses to select and fix text. */
export function Findings({
  check,
  texts,
  editable,
}: {
  check: CheckReply;
  texts: Partial<Record<Field, string>>;
  editable?: boolean;
}): JSX.Element {
  const errors = check.findings.filter(({ severity }) => severity === "error").length;
  const fixes = check.findings.filter(({ fix }) => fix !== undefined).length;
  return (
    <div class="findings">
      <div class="row spread">
        <h2>{check.passed ? "This draft passes" : "This draft does not pass"}</h2>
        <Verdict errors={errors} warnings={check.findings.length - errors} />
      </div>
      {editable && fixes > 0 && (
        <button type="submit" name="fix" value="all" data-fix-all={check.fixed_text}>
          Apply {fixes === 1 ? "the safe fix" : `${fixes} safe fixes`}
        </button>
      )}
      {check.findings.length > 0 && (
        <ul>
          {check.findings.map(({ severity, message, rule, field, line, start, end, fix }) => (
            <li class={severity} data-start={start} data-end={end}>
              <p>{message}</p>
              <p class="row muted">
                <span>
                  {severity === "error" ? "Error" : "Warning"} · {field === "title" ? "title" : `line ${line}`} ·{" "}
                  <code>{rule}</code>
                </span>
                {editable && (
                  <button type="button" class="link scripted" data-select>
                    Show
                  </button>
                )}
                {editable && fix !== undefined && (
                  <button type="button" class="link scripted" data-fix={fix}>
                    {fix.trim() ? `Change to “${fix.trim()}”` : "Remove it"}
                  </button>
                )}
              </p>
            </li>
          ))}
        </ul>
      )}
      {check.supported.length > 0 && <h3>Supported claims</h3>}
      <ul>
        {check.supported.map(({ field, start, end, evidence, origin }) => (
          <li class="supported">
            <p>
              <strong>{texts[field]?.slice(start, end).slice(0, 120)}</strong>
            </p>
            <p class="muted">
              “{evidence}” · {origin.kind === "inline" ? "a source sent with the draft" : `${origin.kind} ${origin.id}`}
            </p>
          </li>
        ))}
      </ul>
      {check.not_checked.length > 0 && <h3>For you to judge</h3>}
      <ul>
        {check.not_checked.map((rule) => (
          <li>{rule}</li>
        ))}
      </ul>
    </div>
  );
}
