import type { Sentence } from "../text/sentences.ts";
import { wordSet } from "../text/words.ts";

/** How a sentence is meant, as far as its words show. */
export interface Stance {
  /** It says "we", "I" or the brand's name. */
  namesUs: boolean;
  /** It speaks of the brand or its offer, by name or not. */
  isAboutUs: boolean;
  /** It tells the reader what to do. */
  isAdvice: boolean;
  /** It proposes a time to talk. */
  isInviting: boolean;
  /** It is an example: "Say you ship 40 crates". */
  isSupposing: boolean;
  isQuestion: boolean;
}

const OURSELVES = wordSet("we our ours us i my");
const OUR_OFFER = wordSet(`company customers clients users plans plan pricing platform product app software
  service team founder trusted join serves serving founded`);
const COMMANDS =
  wordSet(`add aim allow ask avoid bring build call check choose compare consider do double drink file find give keep
  leave let list look make note pack pick plan put read remember review send set spend take think use wait walk watch write`);
const MEETING =
  /\b(?:call|chat|meet|meeting|demo|talk|coffee|conversation|spare|free|available|calendar|suit|work for you|have \w+ minutes)\b/i;

export function stanceOf({ words, text }: Sentence, ownNames: ReadonlySet<string>): Stance {
  const [first, second] = words;
  const isQuestion = /\?["”)]*$/.test(text);
  const isAdvice =
    COMMANDS.has(first?.form ?? "") ||
    (first?.form === "you" && /^(?:should|need|must|might|may)$/.test(second?.form ?? ""));
  const proposes =
    isQuestion ||
    /^(?:book|grab|schedule|let|happy|would|i am (?:free|available|happy)|if you have)\b/i.test(
      words
        .slice(0, 3)
        .map((word) => word.form)
        .join(" "),
    );
  const namesUs = words.some(({ form }) => OURSELVES.has(form) || ownNames.has(form));
  return {
    namesUs,
    isAboutUs: namesUs || words.some(({ form }) => OUR_OFFER.has(form)),
    isAdvice,
    isInviting: proposes && MEETING.test(text),
    isSupposing: /^(?:imagine|suppose|say you|let['’]s say|picture|pretend)\b/i.test(text),
    isQuestion,
  };
}
