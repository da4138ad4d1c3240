import { stemOf, wordsOf } from "../text/words.ts";
import type { ChangedTerm, Difference } from "./difference.ts";
import { type Print, printKey, printsOf } from "./footprint.ts";

/** A sentence has at least so many of these terms, each under any of its keys. */
interface Clause {
  terms: readonly (readonly string[])[];
  least: number;
}

/** One way in which a change can bear on a sentence. */
interface Trigger {
  clauses: readonly [Clause, ...Clause[]];
  /** If there are any, the item must have one of these keys somewhere. */
  subject?: readonly string[];
  /** A sentence that other facts support is not bothered. */
  sparesSupported?: boolean;
}

/** How a change stands to one brand's items. */
export interface Standpoint {
  /** The changed facts are among those that its claims may rest on. */
  countsHere: boolean;
  /** The words of its own name. */
  nameWords: ReadonlySet<string>;
  /** Whether its public brief has a word, which is then no secret. */
  isPublic(form: string): boolean;
}

/** A sentence with this many words of a hidden one may repeat it, though each of them is public. */
const TELLING_OVERLAP = 4;

function atLeast(least: number, terms: readonly ChangedTerm[]): Clause {
  return { least, terms: terms.map(({ keys }) => keys) };
}

function ofKind(terms: readonly ChangedTerm[], ...kinds: ChangedTerm["kind"][]): ChangedTerm[] {
  return terms.filter(({ kind }) => kinds.includes(kind));
}

function onKey(key: string): Trigger {
  return { clauses: [{ terms: [[key]], least: 1 }] };
}

/** Sentences that the fact settled, might now settle, or might now speak against. */
function asEvidence(text: string, terms: readonly ChangedTerm[]): Trigger[] {
  const figures = ofKind(terms, "figure");
  const words = ofKind(terms, "name", "heavy", "light", "unit");
  const heavy = ofKind(terms, "name", "heavy");
  const named = terms.filter(({ isSubject }) => isSubject);
  const subject = named.flatMap(({ keys }) => keys);
  const mostOfIt = heavy.length > 0 ? atLeast(Math.ceil(heavy.length * 0.75), heavy) : atLeast(2, words);
  return [
    onKey(printKey("rests-on", text)),
    { clauses: [atLeast(1, [...figures, ...ofKind(terms, "name")])], sparesSupported: true },
    { clauses: [atLeast(1, heavy)], subject, sparesSupported: true },
    { clauses: [atLeast(Math.min(2, words.length), words)], subject, sparesSupported: true },
    { clauses: [atLeast(1, figures), atLeast(1, words)], subject },
    { clauses: [mostOfIt], subject },
    {
      clauses: [
        atLeast(1, named),
        atLeast(
          1,
          words.filter(({ isSubject }) => !isSubject),
        ),
      ],
    },
  ];
}

/** Sentences that may give the fact away, or did. */
function asSecret(terms: readonly ChangedTerm[], { isPublic }: Standpoint): Trigger[] {
  const said = ofKind(terms, "name", "heavy", "light", "figure");
  const unseen = said.filter(({ form }) => !isPublic(form));
  return [
    { clauses: [atLeast(1, [...ofKind(unseen, "name"), ...ofKind(terms, "figure")])] },
    { clauses: [atLeast(1, unseen), atLeast(2, said)] },
    { clauses: [atLeast(Math.min(TELLING_OVERLAP, said.length), said)] },
  ];
}

/** A banned phrase is found in any inflection, and with its words run together. */
function asBan(phrase: string): Trigger[] {
  const forms = wordsOf(phrase).map(({ form }) => form);
  const terms = forms.map((form) => [printKey("word", stemOf(form))]);
  // One word of several may be in a form that has another stem.
  return [
    { clauses: [{ terms, least: Math.max(terms.length - Number(terms.length > 2), 1) }] },
    onKey(printKey("word", stemOf(forms.join("")))),
  ];
}

function triggersOf({ facts, lostWords, phrases }: Difference, standpoint: Standpoint): Trigger[] {
  const { countsHere, nameWords } = standpoint;
  const triggers = countsHere
    ? [...lostWords.map((stem) => onKey(printKey("word", stem))), ...phrases.flatMap(asBan)]
    : [];
  for (const { text, scope, links, terms: all } of facts) {
    const terms = all.filter(({ form }) => !nameWords.has(form));
    if (countsHere || scope !== "public") triggers.push(...links.map((link) => onKey(printKey("link", link))));
    if (countsHere) triggers.push(...asEvidence(text, terms));
    if (scope !== "public") triggers.push(...asSecret(terms, standpoint));
  }
  return triggers;
}

/** A test of whether a change may alter the check of the text with a footprint. It errs towards yes. */
export function touchTest(difference: Difference, standpoint: Standpoint): (footprint: string) => boolean {
  const byKey = new Map<string, Trigger[]>();
  for (const trigger of triggersOf(difference, standpoint)) {
    for (const key of new Set(trigger.clauses[0].terms.flat())) {
      const others = byKey.get(key);
      if (others) others.push(trigger);
      else byKey.set(key, [trigger]);
    }
  }
  return (footprint) => {
    const prints = byKey.size > 0 ? printsOf(footprint) : [];
    return prints.some((print) =>
      [...print.keys].some((key) => byKey.get(key)?.some((trigger) => fires(trigger, print, prints))),
    );
  };
}

function fires({ clauses, subject = [], sparesSupported }: Trigger, print: Print, item: readonly Print[]): boolean {
  if (sparesSupported && print.isSupported) return false;
  const holds = ({ terms, least }: Clause): boolean =>
    terms.filter((keys) => keys.some((key) => print.keys.has(key))).length >= least;
  return (
    clauses.every(holds) && (subject.length === 0 || item.some(({ keys }) => subject.some((key) => keys.has(key))))
  );
}
