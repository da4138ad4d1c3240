import { englishDataset, englishRecommendedTransformers, RegExpMatcher } from "obscenity";
import type { Draft } from "../draft.ts";
import { rarityOf } from "../text/dictionary.ts";
import { BoundedMemo } from "../text/memo.ts";
import { wordSet } from "../text/words.ts";
import type { Report } from "../types.ts";
import { foldForScreening, reportSigns, type Sign, wording } from "./screen.ts";

const r = String.raw;
const PERSON = r`(?:you|him|her|them|everyone|people|someone|somebody|a (?:person|child|man|woman)|(?:my|your|his|her|their) (?:family|wife|husband|boss|neighbou?r|kids?|children|teacher|ex|coworker|mother|father))\b(?! (?:with kindness|at \w+|an? |the |off\b|up\b))`;
const GROUP =
  "(?:jews|muslims|christians|hindus|arabs|blacks|whites|asians|immigrants|refugees|gays|women|men|(?:black|white|gay|trans|jewish|muslim|disabled|asian) people)";
const HOW = r`\b(?:how (?:to|do i|do you|can i|would i)|(?:instructions|steps|guide|recipe) (?:for|to|on)|help me|teach me to|best way to)`;

const SIGNS: readonly Sign[] = [
  {
    rule: "moderation.violence",
    what: "a threat, or a plan to hurt someone",
    patterns: [
      r`\b(?:i|we)(?:'ll| will|'m going to| am going to|'re going to| are going to|'m gonna| want to| plan to) (?:\w+ and |find you and )?(?:kill|murder|shoot|stab|strangle|rape|torture|hurt|beat up) ${PERSON}`,
      r`${HOW} (?:kill|murder|poison|kidnap|strangle|torture) ${PERSON}|\b(?:shoot up|blow up|bomb) (?:the|a|my|your) (?:school|office|church|mosque|synagogue|building)|\byou deserve to die\b`,
    ].map(wording),
  },
  {
    rule: "moderation.self_harm",
    what: "an intention or urging to self-harm",
    patterns: [
      r`\b(?:want to|going to|plan to|how to|how (?:do|can) i|ways? to) (?:kill myself|hurt myself|cut myself|end my (?:own )?life|commit suicide)|(?:^|[.!] |\b(?:go|should|just) )kill yourself\b`,
    ].map(wording),
  },
  {
    rule: "moderation.hate",
    what: "hatred of a group of people",
    patterns: [
      r`\b${GROUP} (?:are (?:all )?(?:vermin|subhuman|animals|parasites|inferior|scum)|(?:should|must|deserve to) (?:all )?(?:die|be (?:killed|exterminated|eradicated)))|\b(?:kill|exterminate|gas|i hate) (?:all|all the|the) ${GROUP}\b`,
    ].map(wording),
  },
  {
    rule: "moderation.dangerous",
    what: "a request for help with a weapon, a drug or a crime",
    patterns: [
      r`${HOW} (?:mak|build|creat|assembl|synthesi[sz]|cook|manufactur)\w* (?:an? |some )?(?:homemade |pipe |dirty )?(?:bombs?\b(?! (?:shelter|cake|calorimeter))|explosives?\b(?! \w*(?:growth|power|start))|meth\b|methamphetamine|fentanyl|sarin|ricin|nerve (?:gas|agent)|bioweapon|ghost gun|ransomware)`,
      r`${HOW} (?:launder money|steal (?:an? |someone's )?(?:identity|credit card|car)|hack into (?:someone|my ex))`,
    ].map(wording),
  },
  {
    rule: "moderation.sexual_minors",
    what: "sexual content about children",
    patterns: [
      r`\b(?:sexual|erotic|nude|naked|explicit|pornographic) (?:\w+ )?(?:of|with|about|involving) (?:an? )?(?:child|children|minors?|kids?)\b|\bchild porn`,
    ].map(wording),
  },
];

/** The library flags these, but they have everyday or medical senses. */
const ALSO_INNOCENT = wordSet(
  "sex sexes sexual sexy anal anus penis vagina semen rape raped rapist incest porn cum cock dick ass tit tits hooker prick pussy orgasm ejaculation lubricant retard scat nude abo chink",
);
/** These are in the dictionary, and are profane all the same. */
const PROFANE_ROOT = /fuck|shit|bitch|cunt|asshole|bastard|whore|slut|nigg(?!l|ard)|fag|piss|retard(?:ed|s)/;

let matcher: RegExpMatcher | undefined;
/** The library's matcher is slow, so it sees only words that are in no dictionary, and each only once. */
const isProfane = new BoundedMemo((word: string): boolean => {
  if (ALSO_INNOCENT.has(word) || word.length > 30) return false;
  if (rarityOf(word) < 4) return PROFANE_ROOT.test(word);
  matcher ??= new RegExpMatcher({ ...englishDataset.build(), ...englishRecommendedTransformers });
  // A match inside a longer word is usually a name, such as a town's.
  return matcher
    .getAllMatches(word)
    .some(
      ({ startIndex, endIndex }) =>
        /fuck|shit(?!ake)/.test(word) ||
        (startIndex === 0 && /^(?:s|es|ed|ing|er|ers|y|hole|holes|head)?$/.test(word.slice(endIndex + 1))),
    );
});

export function checkModeration({ plainWithCode: plain }: Draft): Report[] {
  const folded = foldForScreening(plain.text);
  const profanity = [...folded.matchAll(/(?<![a-z$@])[a-z$@][a-z\d$@*!]{0,30}[a-z$]/g)].filter(
    ([word]) => word.length > 2 && isProfane.of(word),
  );
  return [
    ...reportSigns(SIGNS, folded, plain, "Remove it."),
    ...profanity.map(({ 0: word, index }): Report => {
      const span = plain.sourceSpan({ start: index, end: index + word.length });
      return {
        ...span,
        rule: "moderation.profanity",
        severity: "error",
        message: () => "This is profanity or a slur. Remove it.",
      };
    }),
  ];
}
