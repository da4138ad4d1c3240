import { lastAtOrBefore, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import { gapBefore, namesIn } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { isContentWord, stemOf, stemSet, type Word, wordSet, wordsOf } from "../text/words.ts";
import { CLAIM_PATTERNS, type ClaimPattern } from "./claim-patterns.ts";
import { findEvidence, type Needs } from "./evidence.ts";
import { type Polarity, polarityAt } from "./polarity.ts";
import type { Stance } from "./stance.ts";
import type { Statement } from "./statement.ts";

/** A quick first look, since most sentences make no claim. */
const MAY_CLAIM =
  /award|prize|medal|w[io]n|finalist|shortl|nominat|voted|named|crown|recogni|michelin|#1|no\. ?1|number|lead|rated|rank|sell|grow|est\b|top|first|only|premier|favo|most|cert|accredit|charter|compl|approv|clear|audit|attest|endors|regist|meet|hold|passed|achiev|licen|qualif|recommend|proven|tested|patent|neutral|ph\.?d|mba|doctor| by\b|includ|like|such as|partner|official|work|supply|count| us\b| our\b|customer|client|fortune|featur|seen|cover|profil|mention|prais|quot|interview|review|written|appear|heard|money|refund|risk|guarant|warrant/i;
const ABOUT_OTHERS =
  /\b(?:your|if|whether|unless|ask|hire|find|choose|look for|need|needs|require[sd]?|must|should|see|consult|use|any|what|why|how)\b[^,;]*$/i;
/** Being shortlisted is not winning. */
const NEAR_MISS = /shortlist|nominat|finalist|runner.up/i;
const NO_NEAR_MISS = new RegExp(String.raw`^(?!.*(?:${NEAR_MISS.source}))|\b(?:won|winner)\b`, "i");
const EMPTY_NOUNS = stemSet(
  "team company product service software platform fully every come include offer since year day full",
);
const SUBJECT_LINKS = wordSet("is are am was were a an the now fully also both");
/** A long sentence of names must not make one look-up slow. */
const REACH = 24;

export function claimStatements(
  draft: Draft,
  sentence: Sentence,
  stance: Stance,
  facts: readonly Facts[],
  ownNames: ReadonlySet<string>,
): Statement[] {
  if (stance.isSupposing || !MAY_CLAIM.test(sentence.text)) return [];
  const statements: Statement[] = [];
  const taken = new Set<Word>();
  let names: Word[][] | undefined;
  for (const claim of CLAIM_PATTERNS) {
    if (claim.onlyAboutUs && !stance.isAboutUs) continue;
    for (const { 0: whole, index } of sentence.text.matchAll(claim.pattern)) {
      const polarity = polarityAt(sentence.text, index);
      const match = { start: sentence.start + index, end: sentence.start + index + whole.length };
      const [first, last] = [match.start + 1, match.end - 1].map((position) =>
        Math.max(
          0,
          lastAtOrBefore(sentence.words, position, (word) => word.start),
        ),
      ) as [number, number];
      const around = sentence.words.slice(Math.max(0, first - 3), last + 2);
      const isRepeat = claim.about?.endsWith("noun") && around.some((word) => taken.has(word));
      if (
        isRepeat ||
        taken.has(sentence.words[first] as Word) ||
        polarity === "denied" ||
        polarity === "blank" ||
        !isAsserted(sentence, index, stance)
      )
        continue;
      names ??= namesIn(sentence).filter((name) => !name.some((word) => ownNames.has(word.form)));
      const accepted: Polarity[] =
        polarity === "lapsed" || /\b(?:was|were|once|held)\b/i.test(sentence.text.slice(Math.max(0, index - 40), index))
          ? ["affirmed", "lapsed"]
          : ["affirmed"];
      const wording = claim.what === "an award" && !NEAR_MISS.test(whole) ? NO_NEAR_MISS : claim.evidenceMatches;
      for (const { needs, span } of needsOf(claim, sentence, first, last, match, names)) {
        for (const word of sentence.words.slice(first, last + 1)) taken.add(word);
        const evidence = needs.map((option) => findEvidence(facts, option, accepted, wording)).find(Boolean);
        const isContradicted = !evidence && needs.some((option) => findEvidence(facts, option, ["denied", "lapsed"]));
        const problem = isContradicted
          ? "the brief or a source denies, or marks as lapsed"
          : "the brief and its sources do not support";
        const message = (quote: string): string =>
          `${quote} claims ${claim.what} that ${problem}. Remove the claim, or add it to the brief if it is true.`;
        statements.push({
          ...draft.prose.plain.sourceSpan(span),
          kind: "claim",
          evidence,
          otherwise: { rule: "grounding.claim", severity: "error", message },
        });
      }
    }
  }
  return statements;
}

/** "Hire a licensed broker" and "Is your vendor certified?" claim nothing. "Try our certified team" does. */
function isAsserted({ text }: Sentence, index: number, stance: Stance): boolean {
  const before = text.slice(Math.max(0, index - 80), index);
  if (/\b(?:our|my)\b(?: [\w-]+){0,2} $/i.test(before)) return true;
  if (stance.isAboutUs) return !stance.isQuestion && !/\b(?:if|whether|unless)\b[^,;]*$/i.test(before);
  return !stance.isQuestion && !stance.isAdvice && !ABOUT_OTHERS.test(before);
}

interface Requirement {
  /** Any one of these is enough. */
  needs: Needs[];
  span: Span;
}

function needsOf(
  claim: ClaimPattern,
  sentence: Sentence,
  first: number,
  last: number,
  match: Span,
  names: readonly Word[][],
): Requirement[] {
  const { words } = sentence;
  const each = (some: readonly Word[]): Needs => some.map((word) => [stemOf(word.form)]);
  const matched = words.slice(first, last + 1);
  const trigger: Needs = claim.evidenceHas
    ? [
        wordsOf(claim.evidenceHas)
          .filter(({ form }) => form !== "back")
          .map(({ form }) => stemOf(form)),
      ]
    : each(matched);
  const [from, to] = [words[Math.max(0, first - REACH)]?.start ?? 0, words[last + REACH]?.end ?? sentence.end];
  const near = (): Word[][] => {
    const at = lastAtOrBefore(names, from - 1, ([word]) => word?.start ?? 0) + 1;
    return names.slice(at, at + REACH).filter(([word]) => (word?.start ?? 0) < to);
  };
  if (claim.about === "noun" || claim.about === "part of noun") {
    const noun = nounOf(sentence, first, last);
    const span = {
      start: Math.min(match.start, noun[0]?.start ?? match.start),
      end: Math.max(match.end, noun.at(-1)?.end ?? 0),
    };
    return [
      {
        needs: [
          [
            ...trigger,
            ...(claim.about === "part of noun" && noun.length > 0
              ? [noun.map((word) => stemOf(word.form))]
              : each(noun)),
          ],
        ],
        span,
      },
    ];
  }
  if (claim.about && claim.evidenceHas) {
    const named = near().filter(
      (name) => (name[0]?.start ?? 0) >= match.start || name.some(({ form }) => /^(?:award|prize)s?$/.test(form)),
    );
    return [{ needs: [[...trigger, ...each(named.slice(0, 1).flat())]], span: match }];
  }
  if (claim.about) {
    const listed = claim.about === "names" ? near() : namesListedAfter(sentence, last, near());
    return listed.map((name) => ({
      needs: [each(name)],
      span: { start: name[0]?.start ?? 0, end: name.at(-1)?.end ?? 0 },
    }));
  }
  // "SOC 2" is also written "SOC2", and "bestselling" "best-selling".
  const joined = matched
    .slice(0, 2)
    .map(({ form }) => form)
    .join("");
  const split = wordsOf(joined.replace(/(?<=\D)(?=\d)|(?<=^best)/, " "));
  return [{ needs: [trigger, ...(claim.evidenceHas ? [] : [[[stemOf(joined)]], each(split)])], span: match }];
}

/** The thing that is certified, licensed or guaranteed: the words after the match, or else those before. */
function nounOf(sentence: Sentence, first: number, last: number): Word[] {
  const run = (from: number, step: number): Word[] => {
    const noun: Word[] = [];
    for (let at = from; noun.length < 3 && Math.abs(at - from) < 5; at += step) {
      const word = sentence.words[at];
      if (!word || !/^[ \r-]$/.test(gapBefore(sentence, step > 0 ? at : at + 1))) break;
      if (step > 0 && noun.length === 0 && /^(?:as|by|an?|the|that|you|your)$/.test(word.form)) continue;
      if (!isContentWord(word) || SUBJECT_LINKS.has(word.form) || (noun.length > 0 && /ed$/.test(word.form))) break;
      if (!EMPTY_NOUNS.has(stemOf(word.form))) noun.push(word);
      if (step > 0 && /(?:[^s]s|er|ist|or|ant)$/.test(word.form) && word.form !== "customs") break;
    }
    return step > 0 ? noun : noun.reverse();
  };
  const before = run(first - 1, -1);
  const isModified =
    gapBefore(sentence, first) === "-" ||
    (before.length > 0 && /^(?:licen[sc]e|guarantee|warranty)$/.test(sentence.words[first]?.form ?? ""));
  const after = isModified ? [] : run(last + 1, 1);
  return after.length > 0 ? after : before.slice(-2);
}

/** The names in "trusted by Acme, Bolt and the Cargo Group". A name further off, as in "by 40 shops in Leeds", is not one. */
function namesListedAfter(sentence: Sentence, last: number, names: readonly Word[][]): Word[][] {
  let position = sentence.words[last]?.end ?? 0;
  return names.filter((name) => {
    const start = name[0]?.start ?? 0;
    const between = sentence.text.slice(position - sentence.start, start - sentence.start);
    if (
      start < position ||
      !/^(?:[\s,:&]|\b(?:and|the|both|teams at|(?:\w+ )?(?:like|such as|including))\b)*$/i.test(between)
    )
      return false;
    position = name.at(-1)?.end ?? position;
    return true;
  });
}
