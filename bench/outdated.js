import { eventually } from "../test/support/caller.js";
import { startServer } from "../test/support/start.js";
import { report } from "./measure.js";

const ITEMS = 10_000;
const AFFECTED = 10;
const PLANS = ["Meadow", "Paddock", "Granary", "Dovecote", "Millpond"];
const priceList = (orchard) =>
  ["Plan,Monthly price", `Orchard,$${orchard}`, ...PLANS.map((plan, at) => `${plan},$${200 + at * 10}`)].join("\n");

/** Every item gives a price from the one list. Only ten give the price that changes. */
function textOf(index) {
  const at = index % PLANS.length;
  const price =
    index % (ITEMS / AFFECTED) === 0
      ? "The Orchard plan costs $120 a month."
      : `The ${PLANS[at]} plan costs $${200 + at * 10} a month.`;
  return `Larkspur Solar serves 2,400 farms in five counties. ${price} Our fitters work all year.`;
}

export default async function outdated() {
  const server = await startServer();
  try {
    const team = await server.workspace();
    const putPrices = (orchard) => team.ok("PUT", "/api/v1/sources/prices?brand_voice_id=larkspur", priceList(orchard));
    const count = async (condition) => (await server.rows(`SELECT count(*) AS count FROM ${condition}`))[0].count;
    await putPrices(120);
    await eventually(async () => (await count("jobs")) === 0);
    for (let from = 0; from < ITEMS; from += 10)
      await Promise.all(Array.from({ length: 10 }, (_, offset) => team.save(textOf(from + offset))));
    // A card that is checked again loses this mark.
    await server.rows("UPDATE content SET warnings = 99");

    const start = performance.now();
    await putPrices(130);
    await eventually(async () => (await count("content WHERE verdict = 'blocked'")) === AFFECTED, 60_000);
    const seconds = (performance.now() - start) / 1000;
    await eventually(async () => (await count("jobs")) === 0, 60_000);
    const checked = await count("content WHERE warnings != 99");
    const detail = `${checked} of ${ITEMS.toLocaleString("en")} checked; the cards were true after ${seconds.toFixed(1)} s`;
    report("A changed price: items checked against items affected", checked / AFFECTED, "1", detail);
  } finally {
    await server.stop();
  }
}
