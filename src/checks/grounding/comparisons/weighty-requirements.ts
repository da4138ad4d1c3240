import type { Span } from "../../../formats/spans.ts";
import type { WeightyPattern } from "../../language/language-data.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { isSpecific, isTerm, spanOf, type Term, type Token } from "../../statements/token.ts";

/** Terms that must all be in one fact. Each entry lists those that would do. */
export type Needs = readonly (readonly string[])[];

export interface Requirement {
  /** Any one of these is enough. */
  options: Needs[];
  span: Span;
}

/** What a fact must mention to be evidence for a weighty claim. `matched` are the tokens that make it one. */
export function requirementsOf(
  kind: WeightyPattern,
  matched: readonly Token[],
  span: Span,
  statement: Statement,
): Requirement[] {
  const each = (tokens: readonly Token[]): Needs => tokens.filter(isTerm).map(({ term }) => [term]);
  const trigger = kind.evidenceHas ? [statement.language.termsOf(kind.evidenceHas)] : each(matched);
  const names = namesOf(statement.tokens).filter(
    ([first]) => first?.polarity === "affirmed" && !first.place && !statement.isQuoted(first),
  );
  if (kind.about === "noun" || kind.about === "part of noun") {
    const noun = nounOf(matched, statement.tokens);
    const anyOf = kind.about === "part of noun" && noun.length > 0 ? [noun.map(({ term }) => term)] : each(noun);
    return [{ options: [[...trigger, ...anyOf]], span: spanOf([span, ...noun]) }];
  }
  if (kind.about && kind.evidenceHas) {
    const named = names.find(
      (name) => (name[0]?.start ?? 0) >= span.start || name.some(({ form }) => /^(?:award|prize)s?$/.test(form)),
    );
    return [{ options: [[...trigger, ...each(named ?? [])]], span }];
  }
  if (kind.about) {
    // A word that only opens the sentence, and is not its subject, names no customer.
    const isOpener = (name: readonly Term[]): boolean =>
      name.length === 1 &&
      name[0] === statement.tokens.find(isTerm) &&
      !!statement.tokens[statement.tokens.indexOf(name[0] as Term) + 1]?.gap.includes(",");
    const listed =
      kind.about === "names"
        ? names.filter((name) => !isOpener(name))
        : namesListedAfter(matched.at(-1) as Token, names, statement.tokens);
    return listed.map((name) => ({ options: [each(name)], span: spanOf(name) }));
  }
  // "SOC 2" is also written "SOC2", and "bestselling" "best-selling".
  const joined = matched
    .slice(0, 2)
    .map(({ form }) => form)
    .join("");
  const spellings = [joined, joined.replace(/(?<=\D)(?=\d)|(?<=^best)/, " ")].map((text) =>
    statement.language.termsOf(text).map((term) => [term]),
  );
  return [{ options: kind.evidenceHas ? [trigger] : [trigger, ...spellings], span }];
}

/** The thing that is certified, licensed or guaranteed: the words after the match, or else those before. */
function nounOf(matched: readonly Token[], tokens: readonly Token[]): Term[] {
  const first = tokens.indexOf(matched[0] as Token);
  const runOf = (side: readonly Token[], gapOf: (token: Token) => string): Term[] => {
    const stop = side.findIndex(
      (token, index) => !/^[ \r-]$/.test(gapOf(token)) || !token.term || (index > 0 && /ed$/.test(token.form)),
    );
    return side.slice(0, stop < 0 ? 3 : Math.min(stop, 3)).filter(isSpecific);
  };
  const before = runOf(
    tokens.slice(Math.max(0, first - 3), first).reverse(),
    (token) => tokens[tokens.indexOf(token) + 1]?.gap ?? "",
  ).reverse();
  const isModified =
    matched[0]?.gap === "-" ||
    (before.length > 0 && /^(?:licen[sc]e|guarantee|warranty)$/.test(matched[0]?.form ?? ""));
  const following = tokens.slice(first + matched.length, first + matched.length + 5);
  const opening = following.findIndex(({ form }) => !/^(?:as|by|an?|the|that|you|your)$/.test(form));
  const after = isModified ? [] : runOf(following.slice(Math.max(0, opening)), ({ gap }) => gap);
  const head = after.findIndex(({ form }) => /(?:[^s]s|er|ist|or|ant)$/.test(form));
  return after.length > 0 ? after.slice(0, head < 0 ? 3 : head + 1) : before.slice(-2);
}

/** The names in "trusted by Acme, Bolt and the Cargo Group". A name further off, as in "by 40 shops in Leeds", is not one. */
function namesListedAfter(last: Token, names: readonly Term[][], tokens: readonly Token[]): Term[][] {
  let position = tokens.indexOf(last) + 1;
  return names.filter((name) => {
    const start = tokens.indexOf(name[0] as Term);
    const between = tokens
      .slice(position, start)
      .map(({ form }) => form)
      .join(" ");
    if (start < position || !/^(?:(?:and|the|both|teams at|(?:\w+ )?(?:like|such|including)) ?)*$/.test(between))
      return false;
    position = start + name.length;
    return true;
  });
}
