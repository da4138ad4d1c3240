import type { Statement } from "../statements/statement.ts";
import type { Term } from "../statements/token.ts";
import { isQuantity } from "../statements/token.ts";
import { hashWords } from "../text/hash.ts";
import type { Sentence } from "../text/sentences.ts";
import { sentenceOf } from "../text/sentences.ts";

import type { Fact } from "./fact.ts";

/** A compound is found by its ending, since "Solaranlage" is an "Anlage". */
const ENDING_LENGTH = 4;

/** The keys under which a term is indexed and looked up. */
export function keysOfTerm(
  { term, stem, figure, isCapitalised }: Term,
  { language }: Pick<Statement, "language">,
): string[] {
  if (figure?.kind === "quantity") return figure.dimension ? [term, unitKey(figure.dimension)] : [term];
  if (figure) return figure.readings.map((reading) => `@${reading}`);
  return language.data.nounEndings && isCapitalised ? [term, `…${stem.slice(-ENDING_LENGTH)}`] : [term];
}

/** The same for two sentences with the same words, whatever their links and markup. */
export function wordingKey({ words }: Sentence): string {
  return `=${hashWords(words.filter(({ kind }) => kind !== "address").map(({ form }) => form))}`;
}

/** The same for amounts that are about alike. */
export function magnitudeKey(value: number): string {
  return `about ${Number((value * 1.05).toPrecision(1))}`;
}

export function columnKey({ origin, setting }: Fact): string {
  return `column ${origin.id} ${origin.place} ${setting.column}`;
}

/** "Norwegian" is as good as known where "Norway" is. */
export function nameStartKey(form: string): string {
  return `name ${form.slice(0, 4)}`;
}

export function unitKey(dimension: string): string {
  return `unit ${dimension}`;
}

/** The same for the facts with amounts in one paragraph. */
export function paragraphKey({ origin, setting }: Fact): string {
  return `paragraph ${origin.id} ${setting.block}`;
}

/** Every key that `having` finds a fact by. */
export function keysOfFact(fact: Fact, statement: Statement = fact.statement): string[] {
  const keys = [wordingKey(statement.sentence)];
  if (fact.setting.quotation) keys.push(wordingKey(sentenceOf(fact.setting.quotation.words)));
  if (fact.setting.column) keys.push(columnKey(fact));
  if (statement.terms.some(isQuantity)) keys.push(paragraphKey(fact));
  for (const term of statement.terms) {
    const { isName, form, figure } = term;
    if (isName) keys.push(nameStartKey(form));
    if (figure?.kind === "quantity" && figure.value >= 100) keys.push(magnitudeKey(figure.value));
    keys.push(...keysOfTerm(term, statement));
    if (figure && figure.kind !== "quantity") keys.push(...figure.implies.map((implied) => `@${implied}`));
  }
  return keys;
}

/** The terms that `under` finds a fact by. */
export function termsAround({ context, antecedent }: Statement): string[] {
  return [...context, ...antecedent.terms];
}
