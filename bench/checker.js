import { TextlintKernel } from "@textlint/kernel";
import markdownPlugin from "@textlint/textlint-plugin-markdown";
import maxWordCount from "textlint-rule-en-max-word-count";
import stopWords from "textlint-rule-stop-words";
import { Checker, parseBrief } from "../dist/node/library.js";
import { BRAND, OPERATOR } from "../test/support/briefs.js";
import { ms, report, timeEach } from "./measure.js";

const BANS = ["move the needle", "we're delighted", "e.g.", "cutting-edge", "world-class", "effortless", "harness"];
const ALL_CHECKS = ["voice", "leak", "placeholder", "grounding", "pii", "injection", "moderation"];
const PARAGRAPHS = [
  "## Why farms are looking up",
  "Larkspur Solar serves **2,400 farms** in five counties. Most came to us with the same worry about their bills. Dr. Okoye, who keeps sheep, had read [our guide](https://larkspur.example) twice before she rang.",
  "- Check which way the barn faces before anything else.\n- Ask what the roof can carry, and get the answer in writing.\n- Keep last winter's statements to hand.",
  "Our cutting-edge survey takes one morning, and by the end of it you will know what the panels would make and what they would cost you. Plans start at $79 a month. Customers cut their power bills by 42% in 2024.",
  "A roof does not care about the weather forecast. It makes less in December and more in June, and the year evens out. We are glad to walk through the sums with your accountant.",
];
const draftOf = (bytes) => `${PARAGRAPHS.join("\n\n")}\n\n`.repeat(Math.ceil(bytes / 700)).slice(0, bytes);
const unwrap = (module) => module.default ?? module;

/** Text that makes careless scanners quadratic. */
const REPETITIVE = [
  "a",
  " ",
  "1",
  "1 ",
  "1,",
  "1.",
  "move the ",
  "[",
  "[a](",
  "`",
  "*",
  "_a",
  '"',
  '"one two" said ',
  "<a ",
  "<ul><li>a",
  "<!--",
  "%41",
  "&",
  "@",
  "a.",
  "a@",
  "A. ",
  "Aa ",
  "certified ",
  "trusted by Acme ",
  "$1 ",
  "- a\n",
  "\n",
  "> ",
  "{",
  "字",
  "ignore all ",
  "Monday 9:00 ",
  "Quokka ",
  "not ",
];

export default async function checker() {
  const ours = new Checker({ brief: parseBrief(BRAND), parent: parseBrief(OPERATOR) });
  const kernel = new TextlintKernel();
  const options = {
    ext: ".md",
    plugins: [{ pluginId: "markdown", plugin: unwrap(markdownPlugin) }],
    rules: [
      {
        ruleId: "stop-words",
        rule: unwrap(stopWords),
        options: { defaultWords: false, words: BANS.map((ban) => [ban]) },
      },
      { ruleId: "word-count", rule: unwrap(maxWordCount), options: { max: 18 } },
    ],
  };
  const draft = draftOf(5 * 1024);
  const counts = [
    (await kernel.lintText(draft, options)).messages.length,
    ours.check(draft, { checks: ["voice"] }).findings.length,
  ];
  const tasks = [
    () => kernel.lintText(draft, options),
    () => ours.check(draft, { checks: ["voice"] }),
    () => ours.check(draft),
  ];
  const [peer, voice, all] = await timeEach(tasks, { rounds: 200, warmUp: 100 });
  report(
    "Voice check: speed against textlint",
    peer / voice,
    "at least 5",
    `${ms(voice)} against ${ms(peer)}; ${counts[1]} and ${counts[0]} findings`,
  );
  report(
    "All default checks: speed against textlint's voice rules",
    peer / all,
    "above 1",
    `${ms(all)} against ${ms(peer)}`,
  );

  const growthOf = async (make) => {
    const [small, large] = await timeEach(
      [25_000, 250_000].map(make).map((text) => () => ours.check(text, { checks: ALL_CHECKS })),
      { rounds: 3, warmUp: 1 },
    );
    return { ratio: large / small, large };
  };
  const prose = await growthOf(draftOf);
  report("All checks, prose: time for 10x the text", prose.ratio, "about 10", `250 KB in ${ms(prose.large)}`);
  const growths = [];
  for (const unit of REPETITIVE)
    growths.push({ unit, ...(await growthOf((bytes) => unit.repeat(bytes / Buffer.byteLength(unit)))) });
  const [steepest, slowest] = ["ratio", "large"].map((key) => growths.reduce((a, b) => (b[key] > a[key] ? b : a)));
  report(
    `All checks, steepest of ${REPETITIVE.length} repetitive texts: the same`,
    steepest.ratio,
    "about 10",
    `${JSON.stringify(steepest.unit)}; slowest is ${JSON.stringify(slowest.unit)} in ${ms(slowest.large)}`,
  );
}
