import type { JSX } from "hono/jsx/jsx-runtime";
import type { z } from "zod";
import { originInWords } from "../../../features/content/verdicts.ts";
import type { OutdatedClaim } from "../../../features/outdated/claims.ts";
import { dismissOutdated, type ListedItem, type OutdatedItem } from "../../../features/outdated/list.ts";
import type { Visit } from "../visit.tsx";
import { ActionButton } from "./forms.tsx";
import { Badge, StatusBadge } from "./parts.tsx";

type Listed = z.infer<typeof OutdatedItem> & Partial<Pick<z.infer<typeof ListedItem>, "publications">>;

function WrongClaim({ claim: { problem, text, was, now, evidence, reason } }: { claim: OutdatedClaim }): JSX.Element {
  const newFacts = problem === "contradicted" || problem === "disputed" ? evidence : now ? [now] : [];
  return (
    <li class={problem === "unsupported" ? "unverified" : "error"}>
      <p>
        {text ? (
          <strong>{text}</strong>
        ) : (
          problem === "leak" && (
            <strong>It gives away something that is now hidden, and so cannot be on the feed.</strong>
          )
        )}
      </p>
      {was.map((older) => (
        <p class="fact">
          {problem === "disputed" ? (
            <>
              <span class="muted">One fact still says:</span> {older.text}
            </>
          ) : (
            <>
              <span class="muted">Was:</span> <del>{older.text}</del>
            </>
          )}
        </p>
      ))}
      {newFacts.length > 0 ? (
        newFacts.map((newer) => (
          <p class="fact">
            <span class="muted">Now:</span> {newer.text} <span class="muted">· {originInWords(newer.origin)}</span>
          </p>
        ))
      ) : (
        <p class="muted">{reason}</p>
      )}
    </li>
  );
}

/** A leak is shown without its words, so two from one place would look the same. */
function withoutRepeatedLeaks(claims: readonly OutdatedClaim[]): OutdatedClaim[] {
  return claims.filter(
    (claim, at) => claim.problem !== "leak" || claims.findIndex(({ reason }) => reason === claim.reason) === at,
  );
}

function Whereabouts({ publications = [] }: Pick<Listed, "publications">): JSX.Element {
  return (
    <>
      {publications.map(({ channel, status, url }) => {
        if (status === "withheld") return <Badge tone="error">Withheld from the feed</Badge>;
        if (status === "scheduled") return <span class="muted">Due on {channel}</span>;
        const isMendedThere = channel !== "feed" && url && /^https?:/.test(url);
        return isMendedThere ? (
          <a href={url} rel="noreferrer">
            Mend it on {channel}
          </a>
        ) : (
          <span class="muted">Up on {channel}</span>
        );
      })}
    </>
  );
}

/** Items that a change of facts makes wrong, each with its old and new words. With `visit`, they can be dismissed. */
export function OutdatedList({ items, visit }: { items: readonly Listed[]; visit?: Visit }): JSX.Element {
  return (
    <>
      {items.map(({ id, title, brand_voice_id, status, claims, publications }) => (
        <div class="findings outdated">
          <div class="row spread">
            <div class="row">
              <h3>
                <a href={`/console/board/${id}`}>{title}</a>
              </h3>
              <span class="muted">{brand_voice_id}</span>
              <StatusBadge status={status} />
              <Whereabouts publications={publications} />
            </div>
            {visit?.can(dismissOutdated) && (
              <ActionButton action={`/console/outdated/${id}/dismiss`}>Dismiss</ActionButton>
            )}
          </div>
          <ul>
            {withoutRepeatedLeaks(claims).map((claim) => (
              <WrongClaim claim={claim} />
            ))}
          </ul>
        </div>
      ))}
    </>
  );
}
