import { stemmer } from "stemmer";
import type { Span } from "../../formats/spans.ts";
import { BoundedMemo } from "./memo.ts";

export interface Word extends Span {
  /** Lower case, without accents, curly quotes or look-alike letters. */
  form: string;
  /** `glyph` is one character of a script that has no spaces; `address` is a URL or an email address. */
  kind: "word" | "number" | "glyph" | "address";
  capitalised: boolean;
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー`;
const LETTER = String.raw`[[\p{L}\p{N}\p{M}]--[${UNSPACED}ʼ]]`;
const TOKEN = new RegExp(
  [
    String.raw`((?:[hH]ttps?://|www\.)[^\s<>"\x60\u3000-\u303F\uFF00-\uFFEF—]*[\p{L}\p{N}\/=]|(?<![\w.+\-])[\w.+\-]{1,64}@[\w\-]{1,63}(?:\.[\w\-]{1,63})+)`,
    String.raw`(\d+(?:[.,:]\d+)+${LETTER}*|\d+(?!${LETTER}))`,
    `(${LETTER}+(?:['’ʼ‘´]${LETTER}+)*)`,
    String.raw`[${UNSPACED}]\p{M}*`,
  ].join("|"),
  "gv",
);

const CONTRACTIONS: Readonly<Record<string, string>> = { re: "are", ve: "have", ll: "will", m: "am", d: "would" };
const NEGATED: ReadonlyMap<string, string> = new Map([
  ["won", "will"],
  ["can", "can"],
  ["shan", "shall"],
  ["ain", "is"],
]);
const UNACCENTED: Readonly<Record<string, string>> = { ß: "ss", ø: "o", æ: "ae", œ: "oe", ł: "l", đ: "d" };
const LOOK_ALIKES = "аaеeоoрpсcхxуyіiѕsјjοoνvαaιi";

/** Splits text into words. A contraction gives both its words the same span, so "we're" equals "we are". */
export function wordsOf(text: string, offset = 0): Word[] {
  const words: Word[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { 0: written, 1: address, 2: number, 3: word, index } = match;
    const start = offset + index;
    const end = start + written.length;
    const kind = address ? "address" : number ? "number" : word ? "word" : "glyph";
    const { forms, capitalised } = kind === "word" ? spellings.of(written) : spellingOf(written, false);
    for (const form of forms) words.push({ start, end, form, kind, capitalised: capitalised && form === forms[0] });
  }
  return words;
}

function spellingOf(written: string, isWord: boolean): { forms: string[]; capitalised: boolean } {
  const lower = written.toLowerCase();
  return { forms: isWord ? expand(fold(lower)) : [lower], capitalised: lower[0] !== written[0] };
}

const spellings = new BoundedMemo((written) => spellingOf(written, true));

/** A word in lower case, without accents, curly quotes or look-alike letters. */
export function fold(lower: string): string {
  const straight = lower.replace(/[’ʼ‘´]/g, "'");
  if (!/[a-zà-ÿ]/.test(straight)) return straight.normalize("NFKC").replaceAll("ς", "σ");
  const latin = straight
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ßøæœłđ]/g, (letter) => UNACCENTED[letter] ?? letter);
  return latin.replace(/[\u0370-\u04ff]/g, (letter) =>
    LOOK_ALIKES.includes(letter) ? (LOOK_ALIKES[LOOK_ALIKES.indexOf(letter) + 1] ?? letter) : letter,
  );
}

function expand(form: string): string[] {
  if (form === "cannot") return ["can", "not"];
  const [head = "", tail, ...more] = form.split("'");
  if (tail === undefined || more.length > 0) return [form];
  if (tail === "t") return [NEGATED.get(head) ?? head.replace(/n$/, ""), "not"];
  if (tail === "s")
    return /^(?:it|that|there|here|what|he|she|who)$/.test(head)
      ? [head, "is"]
      : head === "let"
        ? [head, "us"]
        : [head];
  if (Object.hasOwn(CONTRACTIONS, tail)) return [head, CONTRACTIONS[tail] as string];
  // French and Italian elide an article: l'innovation.
  return /^(?:[ldjcnst]|qu|dell|all|un)$/.test(head) ? [head, tail] : [form];
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

const FUNCTION_WORDS = wordSet(`
  a about above across after again against all almost along already also although always am among an and another any
  anyone anything are around as at back be because been before being below between both but by can could did do does
  doing done down during each either else even ever every everyone everything few for from further get gets getting go
  goes going got had has have having he her here hers herself him himself his how however i if in including into is it
  its itself just least less let like made make makes many may me might more most much must my myself near neither never
  next no nor not nothing now of off often on once one only onto or other others otherwise our ours ourselves out over own
  per quite rather really same shall she should since so some someone something still such than that the their theirs
  them themselves then there therefore these they this those though through throughout thus to too toward towards under
  until up upon us very via was we well were what whatever when where whether which while who whom whose why will with
  within without would yes yet you your yours yourself`);

export function isContentWord(word: Word): boolean {
  return !FUNCTION_WORDS.has(word.form) && (word.form.length > 1 || word.kind !== "word");
}

/** Past tenses that the stemmer cannot know. Without this, "found" would also be the root of "founded". */
const IRREGULAR = new Map(
  Object.entries({
    found: "find",
    sold: "sell",
    bought: "buy",
    built: "build",
    grew: "grow",
    grown: "grow",
    ran: "run",
    won: "win",
    began: "begin",
    took: "take",
    taken: "take",
    gave: "give",
    paid: "pay",
    held: "hold",
    led: "lead",
    said: "say",
    told: "tell",
    left: "leave",
    lost: "lose",
    spent: "spend",
    children: "child",
    men: "man",
    women: "woman",
    loaves: "loaf",
  }),
);
const stems = new BoundedMemo((form) =>
  /^[a-z]{3,30}$/.test(form) ? stemmer(IRREGULAR.get(form) ?? americanised(form)) : form,
);

/** A word's root, the same for its British and American spellings. */
export function stemOf(form: string): string {
  return stems.of(form);
}

export function americanised(form: string): string {
  if (!/[iy]s|our|nc|tre/.test(form)) return form;
  return form
    .replace(/(?<=[a-z]{3}[iy])s(?=(?:e[sdr]?|ing|ations?)$)/, "z")
    .replace(/(?<=[a-z]{3})our(?=(?:s|ed|ing|ite|able)?$)/, "or")
    .replace(/(?<=licen|defen)c/, "s")
    .replace(/(?<=cen|me|li)tre(?=s?$)/, "ter");
}
