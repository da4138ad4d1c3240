import type { Moment, Quantity } from "../../figures/figure.ts";
import { DAY, isCurrency, YEAR } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, is, isDate } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isRecent, mayBeDateline } from "../date-stamps.ts";
import { isCommand, isPossessive } from "../moods.ts";

/** Counts up to this are as often a way of speaking as a fact: "two jobs at once". */
const SMALL = 12;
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
  // "Measure twice" compares nothing, as "twice as fast" and "has doubled" do.
  const next = part.tokens[part.tokens.indexOf(token) + 1];
  if (dimension === "times" && spelling === "loose" && statement.tokens[0] === token) return true;
  if (dimension) return dimension === "times" && !figure.per && /^twice$/.test(token.form) && next?.form !== "as";
  // "Here are 7 things to pack" and "these six forms" count what the text itself goes on to give.
  const isAnnounced =
    value <= 25 &&
    (hasTag(part.clause.tokens, "courtesy") || is(part.tokens[part.tokens.indexOf(token) - 1], "pronoun")) &&
    !hasTag(counts, "offer") &&
    !part.tokens.slice(0, part.tokens.indexOf(token)).slice(-2).some(isPossessive);
  if (counts[0]?.stem === "word" || isAnnounced) return true;
  if (hasTag(counts, "textPart"))
    return value <= SMALL || (!hasTag(part.clause.tokens, "we", "our") && (value <= 101 || isRound));
  if (spelling !== "digits" && (value <= 1 || (counts.length === 0 && value <= SMALL))) return true;
  return statement.setting.kind === "heading" && statement.terms[0] === token && value <= 25 && !isOurs;
}

/** A time to talk, a time to read, or one that only sets the scene: "in the last three years", "one day". */
function isPassingTime(
  { part, token, counts }: Binding,
  { value, spelling }: Quantity,
  { tokens }: Statement,
): boolean {
  const isInvitation = value <= HOUR && hasTag(tokens, "meeting") && hasTag(tokens, "you", "maybe", "courtesy");
  const before = part.tokens[part.tokens.indexOf(token) - 1]?.term;
  const isScene = before === ":last" || before === ":next" || (spelling === "words" && value === DAY);
  return isInvitation || isScene || hasTag(counts, "textPart") || (spelling === "loose" && value < 10 * YEAR);
}

/** Whether a figure that no fact gives is an error. Any other only leaves its sentence open. */
export function needsSource(binding: Binding, { statement, grounds }: Candidate): boolean {
  const { figure, counts, part } = binding;
  if (isFigureOfSpeech(binding, statement)) return false;
  const namesUs = hasTag(statement.tokens, "we", "our");
  const isOurs = namesUs || hasTag(statement.tokens, "offer");
  if (figure.kind === "time") return isOurs;
  if (figure.kind !== "quantity")
    return !mayBeDateline(binding.token, statement) && dateNeedsSource(binding, figure, statement, grounds.today);
  const { value, dimension, spelling } = figure;
  const isAdvice = isCommand(part.clause);
  // "Two years earlier" and "half as many again" are reckoned from something else in the sentence.
  const following = part.tokens.slice(part.tokens.indexOf(binding.token) + 1).slice(0, 1);
  const isComparison =
    hasTag(following, "ago") ||
    following.some(({ term, form }) => term === ":rise" || term === ":fall" || form === "as");
  if (isComparison && spelling !== "digits" && statement.terms.some(isDate)) return false;
  if (spelling === "loose") return namesUs && !isAdvice && (dimension !== undefined || counts.length > 0);
  if (dimension === "percent" || dimension === "times" || isCurrency(dimension)) return true;
  // "You have 200 receipts and a cold cup of tea" pictures the reader.
  const isPictured =
    is(part.clause.tokens[0], "you") &&
    !hasTag(part.clause.tokens, "gets", "will") &&
    !isOurs &&
    !counts.some(({ term }) => grounds.library.knows(term));
  // "We could talk of it for a hundred and seven years" is no promise.
  if (isPictured || (hasTag(part.clause.tokens, "maybe") && spelling === "words")) return false;
  if (dimension === "duration") return isOurs || (!isAdvice && spelling === "digits");
  // "For a group of ten" and "over seven nights" are the reader's numbers.
  const setsAnExample =
    !dimension &&
    hasTag(statement.tokens, "sum") &&
    !hasTag(part.tokens.slice(0, part.tokens.indexOf(binding.token)), "we", "our");
  if (
    setsAnExample &&
    statement.terms.some(({ figure: other }) => other?.kind === "quantity" && isCurrency(other.dimension))
  )
    return false;
  if (dimension || value > SMALL) return true;
  return (
    value > 1 &&
    counts.length > 0 &&
    !isAdvice &&
    (hasTag(part.clause.tokens, "we", "our") || (spelling === "digits" && !hasTag(part.clause.tokens, "you")))
  );
}

function dateNeedsSource(
  { part, token }: Binding,
  { readings: [date = ""] }: Moment,
  { tokens, subject }: Statement,
  today: number,
): boolean {
  const year = new Date(today).getUTCFullYear();
  // "In March" and "your guide to 2027" fix no fact.
  if (/^-\d+$/.test(date) || [year, year + 1].includes(Number(date)) || hasTag(part.clause.tokens, "courtesy"))
    return false;
  // A day just past is most often the day of writing.
  if (/^\d+-\d+-/.test(date) && isRecent(token, today) && !hasTag(part.clause.tokens, "we")) return false;
  return /-\d+-/.test(date) || hasTag(tokens, "we", "our", "offer", "job") || subject.length > 0;
}
