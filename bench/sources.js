import { Checker } from "../dist/node/library.js";
import { BRAND, OPERATOR } from "../test/support/briefs.js";
import { filler, randomFrom, sentenceMaker } from "../test/support/filler.js";
import { startServer } from "../test/support/start.js";
import { ms, report, timeEach } from "./measure.js";

const MIB = 1024 * 1024;
const DRAFTS_COMPARED = 60;

/** Ten sources of one brand, of which three are private. */
function sourcesOf(bytes) {
  return Array.from({ length: 10 }, (_, index) => ({
    id: `source-${index}`,
    text: filler(bytes / 10, index + 1),
    scope: index < 3 ? "private" : "public",
  }));
}

/** 2 KB drafts, each unlike the last: sentences of the sources, some with another figure, and sentences of no source. */
function draftMaker(sources, seed) {
  const random = randomFrom(seed);
  const invented = sentenceMaker(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const sentences = sources
    .filter(({ scope }) => scope === "public")
    .flatMap(({ text }) => text.split(/\n\n|(?<=\.) /))
    .filter((sentence) => !sentence.startsWith("#"));
  const kinds = [() => pick(sentences), () => pick(sentences).replace(/\$\d+/, "$917"), invented];
  return (length = 2048) => {
    let draft = "";
    while (draft.length < length) draft += `${pick(kinds)()}${random() < 0.3 ? "\n\n" : " "}`;
    return draft;
  };
}

async function libraryOf(server, bytes) {
  const team = await server.workspace();
  const sources = sourcesOf(bytes);
  const start = performance.now();
  for (const { id, text, scope } of sources)
    await team.ok("PUT", `/api/v1/sources/${id}?brand_voice_id=larkspur&scope=${scope}`, text);
  const check = (text) => team.post("/api/v1/check", { text, brand_voice_id: "larkspur" });
  return { sources, check, nextDraft: draftMaker(sources, 77), storingMs: performance.now() - start };
}

/** How many drafts get the same verdict, findings and claims from the server as from the offline checker. */
async function agreement({ sources, check, nextDraft }) {
  const offline = new Checker({ brief: BRAND, parent: OPERATOR, sources });
  const outcome = ({ verdict, findings, claims }) =>
    JSON.stringify([verdict, findings, claims.map(({ status }) => status)]);
  let same = 0;
  for (let count = 0; count < DRAFTS_COMPARED; count++) {
    // A long draft of these is nearly always blocked, so half are single sentences.
    const draft = nextDraft(count % 2 === 0 ? 2048 : 1);
    if (outcome(await check(draft)) === outcome(offline.check(draft))) same++;
  }
  return same;
}

export default async function sources() {
  const server = await startServer();
  try {
    const [small, large] = [await libraryOf(server, 200 * 1024), await libraryOf(server, 20 * MIB)];
    const repeated = (library) => {
      const draft = library.nextDraft();
      return () => library.check(draft);
    };
    const fresh = (library) => () => library.check(library.nextDraft());
    for (const [name, taskOf] of [
      ["the same 2 KB draft", repeated],
      ["a new 2 KB draft each time", fresh],
    ]) {
      const [few, many] = await timeEach([taskOf(small), taskOf(large)], { rounds: 40, warmUp: 20 });
      report(`20 MiB of sources against 200 KB: ${name}`, many / few, "at most 3", `${ms(many)} against ${ms(few)}`);
    }
    const same = await agreement(large);
    const detail = `${same} of ${DRAFTS_COMPARED} drafts; storing and indexing took ${Math.round(large.storingMs / 1000)} s`;
    report("20 MiB of sources: results equal to the offline checker's", same / DRAFTS_COMPARED, "1", detail);
  } finally {
    await server.stop();
  }
}
