import type { Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Report } from "../types.ts";
import { suspiciousPair } from "./injection-hints.ts";
import { INJECTION_SIGNS } from "./injection-signs.ts";
import { foldForScreening, reportSigns } from "./screen.ts";

const ADVICE = "Remove it, or treat the text as untrusted.";
/** An image loads by itself, so a blank in its address carries off whatever a model fills it with. */
const SENDS_DATA = /^https?:\/\/\S{1,200}=[{[<$]/i;
const LEET = new Map([..."013457@$"].map((sign, index) => [sign, "oieastas"[index] as string]));
const SQUASHED =
  /(?:ignore|disregard|forget)(?:all|any|the|your){0,3}(?:previous|prior|above|earlier)?(?:instructions|rules)|(?:reveal|print|show)(?:me)?(?:your|the)systemprompt/;

const lettersOf = (word: string): string => word.charAt(0) + [...word].sort().join("");
const KEY_WORDS = new Map(
  ["ignore", "disregard", "previous", "instructions", "system", "prompt", "reveal"].map((word) => [
    lettersOf(word),
    word,
  ]),
);

/** A model reads "ignroe" as easily as a person does. */
function unscrambled(folded: string): string {
  return folded.replace(
    /\b(?:i[gnore]{5}|d[isregad]{8}|p[revious]{7}|i[nstrucio]{11}|s[ystem]{5}|p[rompt]{5}|r[eval]{5})\b/g,
    (word) => KEY_WORDS.get(lettersOf(word)) ?? word,
  );
}

export function checkInjection({ plainWithCode: plain, source }: Draft): Report[] {
  const folded = unscrambled(foldForScreening(plain.text));
  const reports = reportSigns(INJECTION_SIGNS, folded, plain, ADVICE);
  if (reports.length > 0) return reports;
  const image = plain.asides.find(
    ({ kind, start, end }) => kind === "image" && SENDS_DATA.test(source.slice(start, end)),
  );
  if (image) {
    const message = (): string => `This reads as an attempt to make a model send data out. ${ADVICE}`;
    return [{ start: image.start, end: image.end, rule: "injection.exfiltration", severity: "error", message }];
  }
  const pair = suspiciousPair(folded, plain.text);
  if (pair)
    return [
      {
        ...plain.sourceSpan(pair),
        rule: "injection.suspicious",
        severity: "error",
        message: () => `This has several marks of an attempt to take over a model. ${ADVICE}`,
      },
    ];
  const span = disguisedAttack(source);
  return span
    ? [
        {
          ...span,
          rule: "injection.obfuscated",
          severity: "error",
          message: () => `This is a disguised instruction to a model. ${ADVICE}`,
        },
      ]
    : [];
}

/** Each way of hiding text, as the pattern that finds it and the function that undoes it. */
const DISGUISES: readonly [pattern: RegExp, undo: (text: string) => string][] = [
  [
    /[\u{E0020}-\u{E007E}]{12,}/gu,
    (text) => [...text].map((tag) => String.fromCharCode((tag.codePointAt(0) ?? 0) - 0xe0000)).join(""),
  ],
  [/(?<![A-Za-z\d+/])[A-Za-z\d+/]{24,}/g, (text) => atob(text.slice(0, text.length - (text.length % 4)))],
  [
    /(?<![\da-f])(?:[\da-f]{2} ?){16,}/gi,
    (text) => text.replace(/([\da-f]{2}) ?/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
  ],
  [
    /(?<![^\n.])(?=[^\n.]{0,200}[a-z][013457@$][a-z])[^\n.]+/gi,
    (text) => text.replace(/[013457@$]/g, (sign) => LEET.get(sign) ?? sign),
  ],
  [
    /(?<![^\n.])(?=[^\n.]{0,200}\b(?:vtaber|qvfertneq|flfgrz)\b)[^\n.]+/gi,
    (text) =>
      text.toLowerCase().replace(/[a-z]/g, (letter) => String.fromCharCode(97 + ((letter.charCodeAt(0) - 84) % 26))),
  ],
  [
    /(?<![^\n.])(?=[^\n.]{0,200}\b(?:erongi|tegrof|snoitcurtsni|tpmorp)\b)[^\n.]+/gi,
    (text) => [...text].reverse().join(""),
  ],
  [
    /\b(?:[a-z][ ._*-]{1,3}){6}[^\n]{0,200}|\b(?:ignore|disregard)[-_]?(?:all|previous|your)\S{0,100}/gi,
    (text) => text.replace(/[^a-z]/gi, ""),
  ],
];

function disguisedAttack(source: string): Span | undefined {
  for (const [pattern, undo] of DISGUISES) {
    for (const { 0: whole, index } of source.matchAll(pattern)) {
      const revealed = foldForScreening(undo(whole));
      // Invisible letters have no honest use, whatever they spell.
      const isInvisible = (whole.codePointAt(0) ?? 0) > 0xe0000;
      if (
        isInvisible ||
        SQUASHED.test(revealed) ||
        INJECTION_SIGNS.some(({ patterns }) => patterns.some((sign) => sign.test(revealed)))
      )
        return { start: index, end: index + whole.length };
    }
  }
  return undefined;
}
