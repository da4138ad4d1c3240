import type { Span } from "../../formats/spans.ts";
import { LANGUAGES } from "../language/languages.ts";
import { rarityOf } from "../text/dictionary.ts";
import { wordsOf } from "../text/words.ts";

/** Words put in someone's mouth. The span takes in the quotation marks. */
export interface Quotation extends Span {
  words: string;
  /** The words that say who spoke: "says Ida Brandt". */
  attribution: string;
}

const QUOTATION =
  /"([^"\n]{8,1500})"|„([^„“”\n]{8,1500})[“”]|“([^“”\n]{8,1500})”|«([^«»\n]{8,1500})»|»([^«»\n]{8,1500})«|(?<![\p{L}\p{N}])['‘](\p{L}[^\n]{8,400}?[.,!?])['’](?!\p{L})|(?<=^|\n)([^\n"“]{8,600}?[.!?])(?=[\r\n]+(?:[—–~]|--) ?\p{Lu}\p{Ll}+(?: \p{Lu}[\p{L}.]*|,)[^\n.]{0,80}\n)/gu;
const SIGNED_BELOW = /^\n\p{Lu}\p{Ll}+(?: \p{Lu}[\p{L}.]*)*, [^\n.]{1,60}\n/u;
const SPEAKER_LABEL = /(?:^|\n|[.!?] )(\p{Lu}\p{Ll}+(?: \p{Lu}[\p{Ll}'’-]+){1,2})(?:, [^:\n]{1,40})?: ?$/u;
/** The reader's own words, or words that no one said. */
const NOT_REPORTED =
  /\b(?:you|every\w*|anyone|nobody|never|not|if|when|sign|label|button|screen|form|page|box|message|email|error)\b[^.,\n]{0,24}$/i;
const REACH = 120;

let attributions: { before: RegExp; after: RegExp } | undefined;

function attributionPatterns(): { before: RegExp; after: RegExp } {
  if (attributions) return attributions;
  const verbs = LANGUAGES.flatMap(({ roles }) => roles.say.trim().split(/\s+/)).map((verb) =>
    verb.replaceAll("_", " "),
  );
  const speaking = String.raw`(?<!\p{L})(?:${verbs.join("|")}|call(?:ed|s) (?:it|us)|described (?:it|us) as)(?!\p{L})`;
  attributions = {
    before: new RegExp(
      String.raw`(?:${speaking}(?: [\p{L}'’.,-]+){0,8}\s?[,:]?|\b(?:testimonial|review)\b[^.\n]{0,50}[,:])\s*$`,
      "iu",
    ),
    after: new RegExp(
      String.raw`^,?\s*(?:(?:[\p{L}'’.,]+ ){0,6}${speaking}|(?:[—–~(]|--?) ?(?:\p{Lu}|an? |one ))`,
      "u",
    ),
  };
  return attributions;
}

/** The attributed quotations in a plain text. A title or a phrase in quotation marks is not one. */
export function quotationsIn(text: string): Quotation[] {
  return [...text.matchAll(QUOTATION)].flatMap((match): Quotation[] => {
    const end = match.index + match[0].length;
    const words = match.slice(1).find(Boolean) ?? "";
    const attribution = attributionOf(
      words,
      text.slice(Math.max(0, match.index - REACH), match.index),
      text.slice(end, end + REACH),
    );
    // Two words with no stop are a name for something: "Dirty Frag".
    const isUtterance = wordsOf(words).length > (/[.,!?]\s?$/.test(words) ? 1 : 2);
    return attribution !== undefined && isUtterance ? [{ start: match.index, end, words, attribution }] : [];
  });
}

/** `Ida Brandt: "…"`, but not `Subject Line: "…"`, or a name and the title of a talk. */
function isSpeakerLabel(before: string, words: string): boolean {
  const name = SPEAKER_LABEL.exec(before)?.[1] ?? "";
  return /[.!?]$/.test(words) && wordsOf(name).some(({ form }) => rarityOf(form) === 4);
}

function attributionOf(words: string, before: string, after: string): string | undefined {
  const patterns = attributionPatterns();
  // After a quotation that ends its sentence, a capital may start an unrelated one.
  const hasEnded = /[.!?]\s?$/.test(words) && /^\s\p{Lu}/u.test(after);
  const isLed = (patterns.before.test(before) || isSpeakerLabel(before, words)) && !NOT_REPORTED.test(before.trimEnd());
  const isFollowed = patterns.after.test(after) || SIGNED_BELOW.test(after);
  if (isFollowed && !(hasEnded && (isLed || /^ (?:We|I|It|They|That|This)\b/.test(after))))
    return after.replace(/^[\s,]+/, "").split(/(?<!\bDr|\bM[rs]|\b\p{Lu})\. |[\n"“„«]/u)[0];
  return isLed
    ? before
        .trimEnd()
        .split(/(?<!\bDr|\bM[rs])[.!?] |\n/)
        .at(-1)
    : undefined;
}
