import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Checker } from "../../src/library.ts";

const WORDS = `we it its our the a not only all some and or but of from to by every per is was will planned expired free
  founded open opened sells costs boats members Imke Draycott Salem Mondays 2025 3 £40 15% half 9am May up over
  constructor __proto__ non- × ✓ , . : ? ( ) " ~~ |`.split(/\s+/);
const LINE_STARTS = ["\n\n", "\n- ", "\n\n## "];
const text = fc
  .array(fc.constantFrom(...WORDS, ...LINE_STARTS), { minLength: 1, maxLength: 25, size: "max" })
  .map((words) => words.join(" "));

test("any draft against any source gives claims that lie inside it, and evidence for each one that is settled", () => {
  const property = fc.property(text, text, (source, draft) => {
    const checker = new Checker({ sources: [`We own 3 boats, says the constructor. ${source}`] });
    const { claims, passed } = checker.check(`${draft} ${source}`);
    for (const { start, end, status, evidence, reason } of claims) {
      expect(0 <= start && start < end && end <= draft.length + source.length + 1, "its span").toBe(true);
      expect(reason, "its reason").not.toMatch(/NaN|undefined|Infinity/);
      if (status !== "unverified") expect(evidence, "its evidence").not.toEqual([]);
      if (status === "contradicted") expect(passed, "a contradiction blocks").toBe(false);
    }
  });
  fc.assert(property, { seed: 15, numRuns: 1500 });
});
