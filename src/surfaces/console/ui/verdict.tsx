import type { JSX } from "hono/jsx/jsx-runtime";
import { type Counts, verdictInWords } from "../../../features/content/verdicts.ts";
import { Badge, counted, type Tone } from "./parts.tsx";

const TONES: Readonly<Record<Counts["verdict"], Tone>> = {
  blocked: "error",
  needs_review: "warning",
  verified: "good",
};

export function Verdict(counts: Counts): JSX.Element {
  const { verdict, warnings } = counts;
  return (
    <span class="row verdict">
      <Badge tone={TONES[verdict]}>{verdictInWords(counts)}</Badge>
      {verdict === "verified" && warnings > 0 && <Badge tone="warning">{counted(warnings, "warning")}</Badge>}
    </span>
  );
}
