import { composeBrief } from "../src/formats/templates.ts";
import { startServer } from "../test/support/start.js";
import { ms, report, timeEach } from "./measure.js";

const BRANDS = 200;
const DRAFT =
  "We serve 2,400 farms in five counties, and plans start at $79 a month. Our fitters work all year. ".repeat(20);

/** Every draft is searched for every brief's hidden sections. */
export default async function brands() {
  const server = await startServer();
  try {
    const alone = await server.workspace();
    const agency = await server.workspace();
    for (let index = 0; index < BRANDS; index++) {
      const privateNotes = `We lose ${index + 2} customers a month.\nNew plans for farms start next year.\nThe loan is $${index + 11},500.`;
      await agency.ok(
        "PUT",
        `/api/v1/briefs/b${index}`,
        composeBrief({ name: `Client ${index}`, facts: "We build fences.", privateNotes }),
      );
    }
    const check = (team) => () => team.post("/api/v1/check", { text: DRAFT, brand_voice_id: "larkspur" });
    const [one, many] = await timeEach([check(alone), check(agency)], { rounds: 30, warmUp: 10 });
    report(
      `A 2 KB check: time beside ${BRANDS} other briefs against none`,
      many / one,
      "none set",
      `${ms(many)} against ${ms(one)}`,
    );
  } finally {
    await server.stop();
  }
}
