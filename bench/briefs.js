import { briefJson, parseBrief, viewBrief } from "../dist/node/library.js";
import { edit, OPERATOR } from "../test/support/briefs.js";
import { ms, report, timeEach } from "./measure.js";

function withSections(count) {
  const numbers = Array.from({ length: count }, (_, n) => n);
  const index = numbers.map((n) => `  topic-${n}: ${n % 3 ? "public" : "private"}\n`).join("");
  const sections = numbers.map(
    (n) =>
      `\n## Topic ${n}\n\n- name: Item ${n}\n- A line about subject${n} with **bold** text and a [link](https://site.example/${n}).\n`,
  );
  return edit(OPERATOR, "sections:\n", `sections:\n${index}`) + sections.join("");
}

const SHAPES = {
  "many sections": withSections,
  "one long list": (count) =>
    OPERATOR +
    "- a_key: some value, then another one after it that runs on for a while longer than most do\n".repeat(count),
  "one long line": (count) => `${OPERATOR}\n${"[a](b (( ** <!- ## words: ".repeat(count * 4)}\n`,
};

export default async function briefs() {
  for (const [shape, make] of Object.entries(SHAPES)) {
    for (const count of [30, 300]) {
      const [small, large] = [make(count), make(count * 10)];
      const [a, b] = await timeEach(
        [small, large].map((text) => () => briefJson(viewBrief(parseBrief(text), "public"))),
      );
      const growth = large.length / small.length;
      report(
        `Brief, ${shape}: time for 10x the bytes`,
        (b / a) * (10 / growth),
        "about 10",
        `${Math.round(small.length / 1024)} KiB ${ms(a)}, ${Math.round(large.length / 1024)} KiB ${ms(b)}`,
      );
    }
  }
}
