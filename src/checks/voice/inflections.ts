import { americanised, wordSet } from "../text/words.ts";

const IRREGULAR = [
  "break broke broken",
  "bring brought",
  "build built",
  "buy bought",
  "come came",
  "dig dug",
  "dive dove",
  "drive drove driven",
  "eat ate eaten",
  "feel felt",
  "find found",
  "get got gotten",
  "give gave given",
  "go went gone",
  "grow grew grown",
  "hold held",
  "keep kept",
  "lead led",
  "make made",
  "run ran",
  "say said",
  "seek sought",
  "sell sold",
  "speak spoke spoken",
  "stand stood",
  "take took taken",
  "teach taught",
  "tell told",
  "think thought",
  "weave wove woven",
  "win won",
  "write wrote written",
].map((forms) => forms.split(" "));

/** These end like an inflection of a shorter word, and mean something else. */
const OWN_WORDS = wordSet(`
  hardly likely lately nearly shortly barely early only apply supply reply family news goods means customs canvas
  corner offer number master matter summer paper letter flower tower power butter dinner manner forest interest modest
  honest earnest evening morning during business witness`);

/**
 * The forms of a banned word, in American spelling. Suffixes are added rather than stripped,
 * so a ban on "leading" leaves "lead" alone, and one on "universe" leaves "university".
 */
export function inflectionsOf(written: string): Set<string> {
  const word = americanised(written);
  if (!/^\p{L}{3,}$/u.test(word) && word !== "go") return new Set([word]);
  const forms = [...suffixed(word), ...(IRREGULAR.find(([base]) => base === word) ?? [])];
  const singular = singularOf(word);
  if (singular) forms.push(singular);
  return new Set([word, ...forms.filter((form) => !OWN_WORDS.has(form)).map(americanised)]);
}

function suffixed(word: string): string[] {
  const beforeVowel = [word.replace(/(?<!e)e$/, "")];
  if (/[^aeiou][aeiou][bdglmnprt]$/.test(word)) beforeVowel.push(word + word.slice(-1));
  // A short word must double its last letter: "hop" gives "hopping", never "hoping".
  if (/^[^aeiou]+[aeiou][bdglmnprt]$/.test(word)) beforeVowel.shift();
  const softened = word.replace(/(?<=[^aeiou])y$/, "i");
  const bases = softened === word ? beforeVowel : [softened];
  const endings = word.length > 3 ? ["ed", "er", "ers", "est"] : ["ed"];
  return [
    `${word}s`,
    ...(/(?:[sxzio]|[cs]h)$/.test(softened) ? [`${softened}es`] : []),
    ...beforeVowel.map((base) => `${base}ing`),
    ...bases.flatMap((base) => endings.map((ending) => base.replace(/e$/, "") + ending)),
    ...[`${softened}ly`, `${softened}ness`, word.replace(/le$/, "ly"), word.replace(/ic$/, "ically")],
  ];
}

function singularOf(word: string): string | undefined {
  if (OWN_WORDS.has(word) || /(?:ss|us|is|ics|ings|ways|wards|times)$/.test(word) || word.length < 5) return undefined;
  return /s$/.test(word) ? word.replace(/ies$/, "y").replace(/(?<=ss|x|[cs]h)es$|s$/, "") : undefined;
}
