import type { Child } from "hono/jsx";
import type { CheckResult } from "../../../checks/types.ts";

/** Mildest first. Each is a class of `mark`. */
const KINDS = ["", "supported", "unverified", "contradicted", "warning", "error"];

/** A text with its claims and findings marked in place. Where marks overlap, the gravest shows. */
export function marked(text: string, { supported, claims, findings }: CheckResult): Child[] {
  const spans = [
    ...supported.map((span) => ({ ...span, rank: KINDS.indexOf("supported") })),
    ...claims.map((span) => ({ ...span, rank: KINDS.indexOf(span.status) })),
    ...findings.map((span) => ({ ...span, rank: KINDS.indexOf(span.severity) })),
  ];
  const ranks = new Uint8Array(text.length);
  for (const { start, end, rank } of spans.filter(({ field }) => field === "text").sort((a, b) => a.rank - b.rank))
    ranks.fill(rank, start, end);
  const parts: Child[] = [];
  for (let from = 0, to = 1; from < text.length; to++) {
    if (ranks[to] === ranks[from]) continue;
    const kind = KINDS[ranks[from] ?? 0];
    parts.push(kind ? <mark class={kind}>{text.slice(from, to)}</mark> : text.slice(from, to));
    from = to;
  }
  return parts;
}
