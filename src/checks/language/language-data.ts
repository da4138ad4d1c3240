/** What a small word or phrase does in a sentence. A word with one of these roles needs no fact behind it. */
export type Role =
  /** Asserts nothing: prepositions, "really", "we are pleased to". */
  | "filler"
  | "indefinite"
  | "definite"
  /** The brand as the subject; `our` is any other first person, and `me` the one who signs. */
  | "we"
  | "our"
  | "us"
  | "me"
  | "you"
  /** Stands for something in the sentence before. */
  | "pronoun"
  /** Those of them that come before a noun. */
  | "its"
  /** "Is", "has" and other verbs that only link: in the present, and in the past. */
  | "verb"
  /** Those of them that mean "is", after which a past participle is a state. */
  | "is"
  | "past"
  /** Promises the reader something: "you get". */
  | "gets"
  | "will"
  | "maybe"
  | "yes"
  | "not"
  | "without"
  | "all"
  | "some"
  /** Those of them that mean more than half. */
  | "most"
  | "average"
  | "only"
  | "planned"
  | "aim"
  | "lapsed"
  | "now"
  | "and"
  | "or"
  /** Starts a new clause: "but", "because", "which". */
  | "but"
  | "if"
  /** Sets one thing against another without denying either: "instead of". */
  | "contrast"
  /** Before a figure. `starting` is the lowest of several prices; `from` and `to` are the ends of a range or a change. */
  | "over"
  | "under"
  | "about"
  | "starting"
  | "from"
  | "to"
  | "since"
  | "until"
  | "in"
  | "per"
  | "outOf"
  | "of"
  | "by"
  /** After a figure: "or more". */
  | "plus"
  | "ago"
  | "total"
  /** Gives the result of a sum: "comes to". */
  | "sum"
  /** Comes before a figure that is part of the last one: "of which". */
  | "subset"
  | "suppose"
  | "opinion"
  | "courtesy"
  | "greeting"
  /** Opens a line that describes the text itself: "Last updated". */
  | "stamp"
  /** Names the kind of line that follows: "Subject". */
  | "caption"
  | "say";

/** Kinds of words that do carry meaning. */
export type WordClass =
  /** Too general to need a fact of its own: "company", "option". */
  | "generic"
  /** Says little beside a figure or other words that a fact has: "handles", "new". */
  | "slight"
  /** Those of them that turn a total into a gain: "added 340 shops". */
  | "adding"
  /** Makes less of what it describes, and so cannot be left out: "deputy", "shortlisted". */
  | "lessening"
  /** Tells the reader what to do, when it opens a clause. */
  | "command"
  /** Speaks of what is on offer, so that a sentence with it is about the brand even without "we". */
  | "offer"
  | "job"
  /** A number after one is a label: "Step 2". */
  | "label"
  /** A count of these describes the text itself: "3 tips". */
  | "textPart"
  /** One of a party, after "per": "person", "head". */
  | "individual"
  | "meeting"
  | "street"
  /** Means the opposite of its concept: "closed" is "not open". */
  | "opposite";

/** A kind of claim that is an error without evidence, where any other is only left open. */
export interface WeightyPattern {
  what: string;
  /** Matches a word, in lower case and without accents, that every such claim has. It saves trying `pattern` on most sentences. */
  cue?: RegExp;
  pattern: RegExp;
  /** Words of which the evidence must have one. Without this, it must have the words that matched. */
  evidenceHas?: string;
  evidenceMatches?: RegExp;
  /** What else the evidence must mention: the names in the claim, or the noun that goes with it. */
  about?: "names" | "names after" | "noun" | "part of noun";
  /** It is a claim only in a sentence about the brand, since advice uses the same words. */
  onlyAboutUs?: boolean;
}

/**
 * All that the checker knows of one language. To add one, write this and list it in `languages.ts`.
 * A list is words with spaces between them. `_` joins the words of a phrase.
 */
export interface LanguageData {
  name: string;
  /** Takes a word in lower case, with its accents. */
  stem: (word: string) => string;
  decimalMark: "." | ",";
  /** A date may be written "March 4" and "3/4/2025", as well as day first. */
  hasMonthFirstDates: boolean;
  /** How rare a word is, from 1 to 4, where 4 is in no dictionary. Without it, a capital is the only sign of a name. */
  rarity?: (form: string) => number;
  /** Given where nouns have capitals and run together: the endings that tell one from a name. */
  nounEndings?: RegExp;
  /** Whether a word, in lower case, is a past tense or a past participle. */
  pastForm: RegExp;
  /** Given where a verb can stand for "we" by its ending. */
  weForm?: RegExp;
  /** Matched as written. */
  roles: Readonly<Record<Role, string>>;
  /** Matched in any inflection, as `concepts` are. */
  classes: Readonly<Record<WordClass, string>>;
  /**
   * Words that mean the same. A name that two languages share lets one's facts match the other's claims.
   * Concepts named `kind.member`, such as `medal.gold` and `medal.silver`, rule each other out.
   */
  concepts: Readonly<Record<string, string>>;
  /** Each is `word=value`. */
  numbers: string;
  scales: string;
  /** "Thousands": only ever a lower bound. */
  vagueScales: string;
  fractions: string;
  multiples: string;
  /** Years counted from this one. */
  relativeYears: string;
  /** Names for the symbols in `figures/units.ts`. */
  units: Readonly<Record<string, string>>;
  /** Words for "each" of those units of time: "monthly". */
  rates: Readonly<Record<string, string>>;
  /** January and Monday first. `/` separates spellings. */
  months: string;
  weekdays: string;
  /** Each is `word=days`, where 0 is Monday. */
  weekParts: string;
  /** Sources of regular expressions for what is written differently in each language. */
  patterns: {
    clock: string;
    /** A quick test for a time of day in a sentence with no digits. */
    clockInWords: RegExp;
    numericDate: string;
    quarter: string;
  };
  weighty: readonly WeightyPattern[];
}
