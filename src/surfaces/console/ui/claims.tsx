import type { JSX } from "hono/jsx/jsx-runtime";
import type { Claim } from "../../../checks/types.ts";
import { originInWords, sentenceOf, type Texts } from "../../../features/content/verdicts.ts";

interface Shown {
  texts: Texts;
  /** Adds the button that the check page's script uses to select the sentence. */
  editable?: boolean | undefined;
  /** The claims that "This is true" is offered for, each with the words that it starts from. */
  suggestions?: ReadonlyMap<Claim, string> | undefined;
}

const HEADINGS = { contradicted: "Contradicted by a fact", unverified: "To confirm", supported: "Supported" } as const;
const FACT_LABELS = { contradicted: "Fact", unverified: "Nearest", supported: "Fact" } as const;

function Evidence({ claim, editable, suggestions }: { claim: Claim } & Omit<Shown, "texts">): JSX.Element {
  const { status, reason, evidence } = claim;
  const suggestion = suggestions?.get(claim);
  // A contradiction's reason only repeats its fact.
  const hasReason = status !== "contradicted" || evidence.length === 0;
  return (
    <>
      {evidence.map(({ text, origin }) => (
        <p class="fact">
          <span class="muted">{FACT_LABELS[status]}:</span> “{text}”{" "}
          <span class="muted">· {originInWords(origin)}</span>
        </p>
      ))}
      <p class="row muted">
        {hasReason && <span>{reason}</span>}
        {editable && (
          <button type="button" class="link scripted" data-select>
            Show
          </button>
        )}
        {suggestion && (
          <button type="button" class="link scripted" data-fact={suggestion}>
            This is true
          </button>
        )}
      </p>
    </>
  );
}

function ClaimEntry({ claim, texts, ...shown }: { claim: Claim } & Shown): JSX.Element {
  const sentence = `${claim.field === "title" ? "Title: " : ""}${sentenceOf(claim, texts)}`;
  const evidence = <Evidence claim={claim} {...shown} />;
  return (
    <li class={claim.status} data-start={claim.start} data-end={claim.end}>
      {claim.status === "supported" ? (
        <details>
          <summary>{sentence}</summary>
          {evidence}
        </details>
      ) : (
        <>
          <p>
            <strong>{sentence}</strong>
          </p>
          {evidence}
        </>
      )}
    </li>
  );
}

/** Claims by status, each beside its facts. A supported one keeps them folded away. It goes inside `.findings`. */
export function Claims({ claims, ...shown }: { claims: readonly Claim[] } & Shown): JSX.Element {
  return (
    <>
      {Object.entries(HEADINGS).map(([status, heading]) => {
        const listed = claims.filter((claim) => claim.status === status);
        return (
          listed.length > 0 && (
            <>
              <h3>
                {heading} <span class="muted">{listed.length}</span>
              </h3>
              <ul>
                {listed.map((claim) => (
                  <ClaimEntry claim={claim} {...shown} />
                ))}
              </ul>
            </>
          )
        );
      })}
    </>
  );
}
