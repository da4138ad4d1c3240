import { QUOTE_END, QUOTE_START } from "../html/page.ts";

export const REPLY_SUBJECT = /^(?:\[[^\]]{1,30}\] ?)?(?:re|aw|sv|antw|rif|odp) ?:/i;
export const FORWARD_SUBJECT = /^(?:\[[^\]]{1,30}\] ?)?(?:fwd?|wg|tr|rv|enc|doorst) ?:/i;

const FORWARD_LINE =
  /^[-_ ]*(?:(?:begin )?forwarded message|weitergeleitete nachricht|anfang der weitergeleiteten nachricht|message transféré|début du message réexpédié|mensaje reenviado)(?: ?:|[-_ ]*)$/i;
const ORIGINAL_LINE =
  /^-{2,} ?(?:original message|ursprüngliche nachricht|message d'origine|mensaje original) ?-{2,}$/i;
const ATTRIBUTION =
  /^(?:(?:On|Le|El|Il|Em) .*\d.*(?:wrote|a écrit|escribió|ha scritto|escreveu)|(?:Am|Op|Den) .*\d.*(?:schrieb|schreef|skrev).*|.*@.* (?:wrote|writes)|.*\d:\d\d.*@.*) ?:$/;
const FROM_FIELD = /^\*{0,2}(?:From|Von|De|Da|Van|Från) ?:/;
const DATE_FIELD = /^\*{0,2}(?:Sent|Date|Gesendet|Datum|Envoyé|Enviado(?: el)?|Fecha|Inviato|Verzonden|Skickat) ?:/;
const SUBJECT_FIELD = /^\*{0,2}(?:Subject|Betreff|Objet|Asunto|Oggetto|Onderwerp|Ämne) ?:\*{0,2} ?/;
const OTHER_FIELD = /^\*{0,2}(?:To|Cc|Bcc|Reply-To|Importance|Attachments|An|À|A|Para|Aan|Till) ?:/i;
const LOOKAHEAD = 12;
const MAX_MARKER_LENGTH = 300;

interface Line {
  text: string;
  /** How many quotations it is inside. */
  depth: number;
}

/** Sets apart what a message says or forwards from the earlier messages that it quotes, which it may supersede. */
export class Thread {
  hasDroppedQuotes = false;
  #isReply: boolean;
  /** The next set of headers opens a forwarded message. */
  #expectsForward: boolean;
  #isInHeaders = false;
  #ownDepth = 0;

  constructor(subject: string, answersAnother: boolean) {
    this.#expectsForward = FORWARD_SUBJECT.test(subject);
    this.#isReply = REPLY_SUBJECT.test(subject) || (answersAnother && !this.#expectsForward);
  }

  *ownLines(lines: Iterable<string>): Generator<string> {
    for (const [line, ahead] of withLookahead(withDepths(lines))) {
      const verdict = this.#judge(line, ahead);
      this.hasDroppedQuotes ||= verdict === "quoted" || verdict === "rest quoted";
      if (verdict === "rest quoted") return;
      yield verdict === "own" ? line.text : "";
    }
  }

  #judge(line: Line, ahead: Line[]): "own" | "routing" | "quoted" | "rest quoted" {
    const text = line.text.trim();
    if (text === "") return "routing";
    const isForwardedQuote = this.#expectsForward && line.depth === this.#ownDepth + 1;
    if (isForwardedQuote) this.#ownDepth++;
    if (line.depth > this.#ownDepth && this.#isReply) return "quoted";
    const mayBeMarker = text.length <= MAX_MARKER_LENGTH && (this.#isInHeaders || /[:_\d-]|^Forwarded/.test(text));
    if (!mayBeMarker) {
      this.#expectsForward &&= !isForwardedQuote;
      return "own";
    }
    if (FORWARD_LINE.test(text)) {
      this.#expectsForward = true;
      return "routing";
    }
    if (ORIGINAL_LINE.test(text)) return this.#expectsForward ? "routing" : "rest quoted";
    if (/^_{10,}$|^--$/.test(text)) return "routing";
    if (this.#isAttribution(text, ahead)) {
      if (this.#expectsForward) return "routing";
      this.#isReply = true;
      const next = ahead.find((later) => later.text.trim() !== "");
      return next && next.depth <= line.depth ? "rest quoted" : "quoted";
    }
    const isField = [FROM_FIELD, DATE_FIELD, SUBJECT_FIELD, OTHER_FIELD].some((field) => field.test(text));
    if (isField && !this.#isInHeaders && opensHeaders(text, ahead)) {
      if (!this.#expectsForward) return "rest quoted";
      this.#expectsForward = false;
      this.#isInHeaders = true;
      this.#isReply = true;
    }
    if (isForwardedQuote && !this.#isInHeaders) this.#expectsForward = false;
    this.#isInHeaders &&= isField || /@.*[>;,)]$/.test(text);
    if (!this.#isInHeaders) return "own";
    if (SUBJECT_FIELD.test(text)) this.#expectsForward = FORWARD_SUBJECT.test(text.replace(SUBJECT_FIELD, ""));
    return "routing";
  }

  /** Mail programs wrap "On …, Ida wrote:" like any other line. */
  #isAttribution(text: string, [next]: Line[]): boolean {
    if (text.endsWith(":") && ATTRIBUTION.test(text)) return true;
    const rest = next?.text.trim() ?? "";
    if (!next || !rest.endsWith(":") || rest.length > 80 || ATTRIBUTION.test(rest)) return false;
    if (!ATTRIBUTION.test(`${text} ${rest}`) || !/^(?:On|Le|El|Il|Em|Am|Op|Den) /.test(text)) return false;
    next.text = "";
    return true;
  }
}

function opensHeaders(text: string, ahead: readonly Line[]): boolean {
  const lines = [text, ...ahead.map((line) => line.text.trim())];
  const hasField = (field: RegExp): boolean => lines.some((line) => field.test(line));
  const isFirstField = FROM_FIELD.test(text) || SUBJECT_FIELD.test(text);
  const isMail = hasField(SUBJECT_FIELD) || hasField(/^\W*Sent:/) || text.includes("@");
  return isFirstField && isMail && hasField(FROM_FIELD) && hasField(DATE_FIELD);
}

function* withDepths(lines: Iterable<string>): Generator<Line> {
  let enclosing = 0;
  for (const line of lines) {
    if (line === QUOTE_START) enclosing++;
    else if (line === QUOTE_END) enclosing--;
    else {
      // ">99% uptime" is a figure.
      const marks = /^(?:>(?!\d) ?){1,40}/.exec(line)?.[0] ?? "";
      yield { text: line.slice(marks.length), depth: enclosing + marks.replaceAll(" ", "").length };
    }
  }
}

function* withLookahead(lines: Iterable<Line>): Generator<[Line, Line[]]> {
  const ahead: Line[] = [];
  for (const line of lines) {
    const first = ahead.push(line) > LOOKAHEAD ? ahead.shift() : undefined;
    if (first) yield [first, ahead];
  }
  for (let first = ahead.shift(); first; first = ahead.shift()) yield [first, ahead];
}
