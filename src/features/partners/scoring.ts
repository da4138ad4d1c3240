import { z } from "zod";
import type { Profile } from "./profile.ts";

const Percent = z.number().min(0).max(100);
export const Analysis = z.object({
  complementarity_score: Percent,
  integration_potential: Percent,
  customer_use_case_fit: Percent,
  reasoning: z
    .string()
    .transform((text) => text.slice(0, 1000))
    .pipe(z.string()),
});
export type Analysis = z.infer<typeof Analysis>;

export const Scores = z.object({
  overall: z.int().nullable(),
  disqualified: z.boolean(),
  icp_overlap: z.object({ score: z.int(), breakdown: z.record(z.string(), z.int()) }).nullable(),
  product_fit: z.object({
    score: z.int().nullable(),
    competitive_overlap: z.number(),
    ai_analysis: Analysis.nullable(),
    note: z.string().optional(),
  }),
  market: z.object({ score: z.int() }).nullable(),
});
export type Scores = z.infer<typeof Scores>;

const Names = z.array(z.string());
export const Traits = z.object({
  icp: z
    .object({
      size: z.tuple([z.number(), z.number()]).optional(),
      industry: Names,
      geography: Names,
      technology: Names,
    })
    .optional(),
  markets: Names,
  categories: Names,
});
export type Traits = z.infer<typeof Traits>;

const COMPETITORS_ABOVE = 0.7;

export function folded(values: readonly string[]): string[] {
  return [...new Set(values.map((value) => value.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase()))];
}

export function traitsOf({ icp_definition: icp, target_markets, product_categories }: Profile): Traits {
  return {
    icp: icp && {
      size: icp.company_size_range,
      industry: folded(icp.industries),
      geography: folded(icp.geographic_regions),
      technology: folded(icp.technologies),
    },
    markets: folded(target_markets),
    categories: folded(product_categories),
  };
}

/** Of two lists without repeats. */
export function jaccard(a: readonly string[], b: readonly string[]): number {
  const shared = a.filter((value) => b.includes(value)).length;
  return shared && shared / (a.length + b.length - shared);
}

function rangeOverlap(a: [number, number] | undefined, b: [number, number] | undefined): number {
  if (!a || !b) return 0;
  const span = Math.max(a[1], b[1]) - Math.min(a[0], b[0]);
  return span === 0 ? 1 : Math.max(0, Math.min(a[1], b[1]) - Math.max(a[0], b[0])) / span;
}

/** A half that floating point left a hair short still rounds up. */
const round = (value: number): number => Math.round(value + 1e-9);

function icpOverlap({ icp: a }: Traits, { icp: b }: Traits): Scores["icp_overlap"] {
  if (!a || !b) return null;
  const parts = Object.entries({
    company_size: 25 * rangeOverlap(a.size, b.size),
    industry: 30 * jaccard(a.industry, b.industry),
    geography: 25 * jaccard(a.geography, b.geography),
    technology: 20 * jaccard(a.technology, b.technology),
  });
  return {
    score: round(parts.reduce((sum, [, points]) => sum + points, 0)),
    breakdown: Object.fromEntries(parts.map(([name, points]) => [name, round(points)])),
  };
}

function productFit(competitive_overlap: number, analysis: Analysis | undefined): Scores["product_fit"] {
  if (competitive_overlap > COMPETITORS_ABOVE)
    return {
      score: 0,
      competitive_overlap,
      ai_analysis: null,
      note: "They sell the same kinds of product, so they compete.",
    };
  if (!analysis)
    return {
      score: null,
      competitive_overlap,
      ai_analysis: null,
      note: "No model has judged this pair, so product fit is left out of the score.",
    };
  const raw =
    analysis.complementarity_score * 0.4 + analysis.integration_potential * 0.3 + analysis.customer_use_case_fit * 0.3;
  return { score: round(raw * (1 - competitive_overlap)), competitive_overlap, ai_analysis: analysis };
}

/** The same whichever side is first. A part that is not known is left out, and the others' weights grow to fill its place. */
export function scoresOf(a: Traits, b: Traits, analysis?: Analysis): Scores {
  const icp_overlap = icpOverlap(a, b);
  const product_fit = productFit(jaccard(a.categories, b.categories), analysis);
  const market =
    a.markets.length > 0 && b.markets.length > 0 ? { score: round(100 * jaccard(a.markets, b.markets)) } : null;
  let sum = 0;
  let weights = 0;
  for (const [weight, score] of [
    [40, icp_overlap?.score],
    [35, product_fit.score],
    [25, market?.score],
  ] as const) {
    if (typeof score !== "number") continue;
    sum += weight * score;
    weights += weight;
  }
  return {
    overall: weights > 0 ? round(sum / weights) : null,
    disqualified: product_fit.competitive_overlap > COMPETITORS_ABOVE,
    icp_overlap,
    product_fit,
    market,
  };
}

export const Prediction = z.object({
  method: z.literal("heuristic"),
  outlook: z.enum(["strong", "fair", "weak", "unknown"]),
  factors: z.array(z.string()),
});

/** The scores in words. It has not been fitted to any outcomes. */
export function predictionOf({
  overall,
  disqualified,
  icp_overlap,
  product_fit,
  market,
}: Scores): z.infer<typeof Prediction> {
  const factors = [
    icp_overlap
      ? `Their ideal customers overlap by ${icp_overlap.score} in 100.`
      : "One side has not described its ideal customer.",
    product_fit.note ?? `Their products fit by ${product_fit.score} in 100.`,
    market ? `Their markets overlap by ${market.score} in 100.` : "One side has named no markets.",
  ];
  return {
    method: "heuristic",
    outlook: overall === null ? "unknown" : disqualified || overall < 50 ? "weak" : overall < 70 ? "fair" : "strong",
    factors,
  };
}
