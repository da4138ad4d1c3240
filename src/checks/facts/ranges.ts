import type { PlainText } from "../../formats/reading/plain-text.ts";
import { rarityOf } from "../text/dictionary.ts";
import { wordsOf } from "../text/words.ts";

interface Section {
  title: string;
  /** What is written under it, as far as is compared. */
  body: string;
}

const MAX_TITLE_WORDS = 3;
const MAX_BODY_LENGTH = 600;
const MIN_SHARED_OPENINGS = 2;
/** As the plans on a pricing page do, perhaps after a line that says whom each is for. */
const OPENS_WITH_A_PRICE = /^\s*(?:[^\n]{1,120}\n)?(?:from )?(?:\p{Sc} ?\d|\d[\d.,]* ?\p{Sc})/iu;

/**
 * The headings that each name one of a range: a branch, a plan, a person. What stands under "Salem" is true of Salem only,
 * where what stands under "Policies" is true of the brand.
 */
export function headingsOfARange({ text, headings }: PlainText): Set<string> {
  const groups = new Map<string, Section[]>();
  const parents: { level: number; start: number }[] = [];
  headings.forEach(({ start, end, level }, index) => {
    while ((parents.at(-1)?.level ?? 0) >= level) parents.pop();
    const key = `${parents.at(-1)?.start} ${level}`;
    const bodyEnd = Math.min(headings[index + 1]?.start ?? text.length, end + MAX_BODY_LENGTH);
    const siblings = groups.get(key) ?? [];
    siblings.push({ title: text.slice(start, end).trim(), body: text.slice(end, bodyEnd) });
    groups.set(key, siblings);
    parents.push({ level, start });
  });
  return new Set([...groups.values()].filter(isRange).flatMap((sections) => sections.map(({ title }) => title)));
}

/** Their titles are all short and capitalised, and their lines start alike: "Opened in…", "Price: …", "$9 a month". */
function isRange(sections: readonly Section[]): boolean {
  if (sections.length < 2 || !sections.every(({ title }) => isShortTitle(title))) return false;
  const [first, second] = sections.slice(0, 2).map(({ body }) => openingsOf(body));
  const shared = [...(first ?? [])].filter((form) => second?.has(form));
  const areNames = sections.every(({ title }) => wordsOf(title).some(({ form }) => rarityOf(form) === 4));
  const isEnglish = sections.some(({ body }) => /\b(?:the|and|with)\b/.test(body));
  const arePriced = sections.filter(({ body }) => OPENS_WITH_A_PRICE.test(body)).length >= 2;
  return shared.length >= MIN_SHARED_OPENINGS || arePriced || (areNames && isEnglish);
}

function isShortTitle(title: string): boolean {
  const words = wordsOf(title);
  return words.length <= MAX_TITLE_WORDS && !!words[0]?.capitalised && !/[?:.!]$/.test(title);
}

/** The first word of each line, unless it is a short one that any sentence may start with. */
function openingsOf(body: string): Set<string> {
  const forms = body.split("\n").flatMap((line) => wordsOf(line.slice(0, 40))[0]?.form ?? []);
  return new Set(forms.filter((form) => form.length > 3 && !/^(?:this|that|there|they|your|every|when)$/.test(form)));
}
