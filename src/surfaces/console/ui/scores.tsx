import type { JSX } from "hono/jsx/jsx-runtime";
import type { Scores } from "../../../features/partners/scoring.ts";
import { Bars, spoken } from "./parts.tsx";

const MOST: Readonly<Record<string, number>> = { company_size: 25, industry: 30, geography: 25, technology: 20 };

export function ScoreChart({
  scores: { overall, icp_overlap, product_fit, market },
  prediction,
}: {
  scores: Scores;
  prediction: { outlook: string };
}): JSX.Element {
  const parts = Object.entries(icp_overlap?.breakdown ?? {}).map(
    ([name, points]) => [`· ${spoken(name)}`, points, MOST[name] ?? 100] as const,
  );
  return (
    <>
      <Bars
        rows={[
          ["Overall", overall, 100],
          ["Customers", icp_overlap?.score, 100],
          ...parts,
          ["Products", product_fit.score, 100],
          ["Markets", market?.score, 100],
        ]}
      />
      <p class="muted">
        Outlook: {prediction.outlook}. {product_fit.note ?? product_fit.ai_analysis?.reasoning}
      </p>
    </>
  );
}
