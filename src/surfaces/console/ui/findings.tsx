import type { JSX } from "hono/jsx/jsx-runtime";
import { suggestedFacts } from "../../../checks/facts/suggest.ts";
import { overlapsAny } from "../../../checks/results.ts";
import type { CheckResult, Claim, Verdict as VerdictName } from "../../../checks/types.ts";
import { isBeyondFacts } from "../../../checks/verdict.ts";
import { countsOf, type Texts } from "../../../features/content/verdicts.ts";
import { Claims } from "./claims.tsx";
import { Verdict } from "./verdict.tsx";

const HEADINGS: Readonly<Record<VerdictName, string>> = {
  blocked: "This draft does not pass",
  needs_review: "This draft needs a person's review",
  verified: "This draft passes",
};

/** No fact can settle a sentence with a leak, personal data or a blank in it. */
function suggestionsFor({ claims, findings }: CheckResult, texts: Texts): Map<Claim, string> {
  const isTainted = overlapsAny(findings.filter(isBeyondFacts));
  const open = claims.filter((claim) => claim.status !== "supported" && !isTainted(claim));
  const inField = (name: "title" | "text"): Map<Claim, string> =>
    suggestedFacts(
      texts[name] ?? "",
      open.filter(({ field }) => field === name),
      name === "title" ? "text" : undefined,
    );
  return new Map([...inField("title"), ...inField("text")]);
}

/** With `editable`, the buttons that the check page's script uses to select and fix text. With `confirmable`, those that open a `FactDialog`. */
export function Findings({
  check,
  texts,
  editable,
  confirmable,
}: {
  check: CheckResult;
  texts: Texts;
  editable?: boolean;
  confirmable?: boolean;
}): JSX.Element {
  const fixes = check.findings.filter(({ fix }) => fix !== undefined).length;
  return (
    <div class="findings">
      <div class="row spread">
        <h2>{HEADINGS[check.verdict]}</h2>
        <Verdict {...countsOf(check)} />
      </div>
      {editable && fixes > 0 && (
        <button type="submit" name="fix" value="all" data-fix-all={check.fixed_text}>
          Apply {fixes === 1 ? "the fix below" : `the ${fixes} fixes below`}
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
      <Claims
        claims={check.claims}
        texts={texts}
        editable={editable}
        suggestions={confirmable ? suggestionsFor(check, texts) : undefined}
      />
      {check.not_checked.length > 0 && <h3>For you to judge</h3>}
      <ul>
        {check.not_checked.map((rule) => (
          <li>{rule}</li>
        ))}
      </ul>
    </div>
  );
}
