import type { Moment, Quantity } from "../../figures/figure.ts";
import { DAY, isCurrency, YEAR } from "../../figures/units.ts";
import { type Binding, dimensionOf } from "../../statements/bindings.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, hasTerm, hasVerb, is, isDate, isMoney, isQuantity, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isRecent, mayBeDateline } from "../date-stamps.ts";
import { isCommand, isPossessive } from "../moods.ts";

/** Counts up to this are as often a way of speaking as a fact: "two jobs at once". */
const SMALL = 12;
const LONGEST_LIST = 25;
const HOUR = 3600;

/** A figure that states no fact: "3 tips", "a thousand ways", "Do you have 15 minutes?", "in a day". */
export function isFigureOfSpeech(binding: Binding, statement: Statement): boolean {
  const { figure, counts, part, token } = binding;
  if (figure.kind !== "quantity") return figure.yearsFromNow !== undefined;
  const { value, dimension, spelling, unitSize } = figure;
  if (isCurrency(dimension) && spelling !== "loose") return false;
  const isOurs = hasTag(part.clause.tokens, "we", "our", "offer");
  const isRound = /^100+$/.test(String(value / unitSize));
  if (spelling === "words" && isRound && (!isOurs || (!dimension && counts.length === 0))) return true;
  if (dimension === "duration") return isPassingTime(binding, figure, statement);
  // In "a litre of beer takes four litres of water", the first litre is what the four are for.
  if (
    spelling === "loose" &&
    value === unitSize &&
    statement.bindings.some((other) => other !== binding && dimensionOf(other) === dimension)
  )
    return true;
  if (dimension) return dimension === "times" && comparesNothing(binding, figure, statement);
  if (counts[0]?.stem === "word" || (value <= LONGEST_LIST && isAnnounced(binding))) return true;
  if (hasTag(counts, "textPart"))
    return value <= SMALL || (!hasTag(part.clause.tokens, "we", "our") && (value <= 101 || isRound));
  if (spelling !== "digits" && (value <= 1 || (counts.length === 0 && value <= SMALL))) return true;
  return statement.setting.kind === "heading" && statement.terms[0] === token && value <= LONGEST_LIST && !isOurs;
}

/** "Measure twice" compares nothing, as "twice as fast" and "has doubled" do. */
function comparesNothing({ part, token }: Binding, { spelling, per }: Quantity, { tokens }: Statement): boolean {
  if (spelling === "loose" && tokens[0] === token) return true;
  return token.form === "twice" && !per && part.tokens[part.tokens.indexOf(token) + 1]?.form !== "as";
}

/** "Here are 7 things to pack" and "these six forms" count what the text itself goes on to give. */
function isAnnounced({ part, token, counts }: Binding): boolean {
  const before = part.tokens.slice(0, part.tokens.indexOf(token));
  const isPointedAt = hasTag(part.clause.tokens, "courtesy") || is(before.at(-1), "pronoun");
  return isPointedAt && !hasTag(counts, "offer") && !before.slice(-2).some(isPossessive);
}

/** A time to talk, a time to read, or one that only sets the scene: "in the last three years", "one day". */
function isPassingTime(
  { part, token, counts }: Binding,
  { value, spelling }: Quantity,
  { tokens }: Statement,
): boolean {
  const isInvitation = value <= HOUR && hasTag(tokens, "meeting") && hasTag(tokens, "you", "maybe", "courtesy");
  const at = part.tokens.indexOf(token);
  // "The last 30 days", but not "it lasts 30 days".
  const isSpanOfTime =
    /^:(?:last|next)$/.test(part.tokens[at - 1]?.term ?? "") && is(part.tokens[at - 2], "definite", "our", "you");
  const isScene = isSpanOfTime || (spelling === "words" && value === DAY);
  return isInvitation || isScene || hasTag(counts, "textPart") || (spelling === "loose" && value < 10 * YEAR);
}

/** Whether a figure that no fact gives is an error. Any other only leaves its sentence open. */
export function needsSource(binding: Binding, candidate: Candidate): boolean {
  const { statement, grounds } = candidate;
  const { figure, counts, part } = binding;
  if (isFigureOfSpeech(binding, statement)) return false;
  const namesUs = hasTag(statement.tokens, "we", "our");
  const isOurs = namesUs || hasTag(statement.tokens, "offer");
  if (figure.kind === "time") return isOurs;
  if (figure.kind !== "quantity")
    return !mayBeDateline(binding.token, statement) && dateNeedsSource(binding, figure, statement, grounds.today);
  const { value, dimension, spelling } = figure;
  const isAdvice = isCommand(part.clause);
  if (spelling !== "digits" && isReckonedFromADate(binding, statement)) return false;
  if (spelling === "loose") return namesUs && !isAdvice && (dimension !== undefined || counts.length > 0);
  if (dimension === "percent" || dimension === "times" || isCurrency(dimension)) return true;
  if (!isOurs && picturesTheReader(binding, candidate)) return false;
  // "We could talk of it for a hundred and seven years" is no promise.
  if (hasTag(part.clause.tokens, "maybe") && spelling === "words") return false;
  if (dimension === "duration") return isOurs || (!isAdvice && spelling === "digits");
  if (dimension) return true;
  if (setsAnExample(binding, statement)) return false;
  if (value > SMALL) return true;
  const isStated =
    hasTag(part.clause.tokens, "we", "our") || (spelling === "digits" && !hasTag(part.clause.tokens, "you"));
  return value > 1 && counts.length > 0 && !isAdvice && isStated;
}

/** "Two years earlier" and "half as many again" are reckoned from something else in the sentence. */
function isReckonedFromADate({ part, token }: Binding, { terms }: Statement): boolean {
  const next = part.tokens[part.tokens.indexOf(token) + 1];
  const compares = is(next, "ago") || next?.term === ":rise" || next?.term === ":fall" || next?.form === "as";
  return compares && terms.some(isDate);
}

/** "You have 200 receipts and a cold cup of tea." */
function picturesTheReader({ part: { clause }, counts }: Binding, { grounds }: Candidate): boolean {
  const isPromise = hasTag(clause.tokens, "gets", "will");
  return is(clause.tokens[0], "you") && !isPromise && !counts.some(({ term }) => grounds.library.knows(term));
}

/** In "for a group of ten, that comes to £80", the ten is the reader's number. */
function setsAnExample({ part, token }: Binding, { tokens, terms }: Statement): boolean {
  const hasPrice = terms.some(isMoney);
  return hasPrice && hasTag(tokens, "sum") && !hasTag(part.tokens.slice(0, part.tokens.indexOf(token)), "we", "our");
}

function dateNeedsSource(
  { part, token }: Binding,
  { readings: [date = ""] }: Moment,
  statement: Statement,
  today: number,
): boolean {
  const { tokens, subject } = statement;
  const year = new Date(today).getUTCFullYear();
  // "In March" and "your guide to 2027" fix no fact.
  if (/^-\d+$/.test(date) || [year, year + 1].includes(Number(date)) || hasTag(part.clause.tokens, "courtesy"))
    return false;
  // A day just past is most often the day of writing.
  if (/^\d+-\d+-/.test(date) && isRecent(token, today) && !hasTag(part.clause.tokens, "we")) return false;
  if (/-\d+-/.test(date)) return true;
  return (hasTag(tokens, "we", "our", "offer", "job") || subject.length > 0) && !onlyLabels(token, statement);
}

/** The year of "Amazon Linux 2023" or of "Our newsletter, May 2025" says which one, and not when something happened. */
function onlyLabels(period: Token, { tokens }: Statement): boolean {
  const previous = tokens[tokens.indexOf(period) - 1];
  if (previous?.isName && period.gap === " " && !previous.place) return true;
  const tellsOfSomething =
    hasVerb(tokens) || tokens.some((token) => token.isPastForm || (isQuantity(token) && token !== period));
  return !tellsOfSomething && !is(previous, "since") && !period.gap.includes(":") && !hasTerm(tokens, ":found");
}
