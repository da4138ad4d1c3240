import { startServer } from "../test/support/start.js";
import { ms, report, timeEach } from "./measure.js";

const icp_definition = {
  company_size_range: [10, 500],
  industries: ["farming", "food"],
  geographic_regions: ["UK"],
  technologies: ["AWS"],
};

export default async function partners() {
  const server = await startServer();
  try {
    const rankings = [];
    for (const count of [1000, 10_000]) {
      const team = await server.workspace({ empty: true });
      const { id } = await team.post("/api/v1/partners", {
        company_name: "Ours",
        icp_definition,
        target_markets: ["UK"],
        product_categories: ["solar"],
      });
      await server.rows(
        `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?2)
         INSERT INTO partners SELECT id || i, workspace_id, 0, profile, json_set(traits, '$.icp.size[1]', 10 + i % 997, '$.categories[0]', 'kind ' || (i % 40)), NULL FROM n, partners WHERE id = ?1`,
        id,
        count,
      );
      rankings.push(() => team.get(`/api/v1/partners/${id}/matches?status=all`));
    }
    const [small, large] = await timeEach(rankings);
    report(
      "Ranking partners: time with 10,000 against 1,000",
      large / small,
      "about 10 or less",
      `${ms(large)} against ${ms(small)}`,
    );
  } finally {
    await server.stop();
  }
}
