import type { Aside } from "../formats/reading/aside.ts";
import type { Span } from "../formats/spans.ts";
import type { Draft } from "./draft.ts";
import type { Report } from "./types.ts";

const SLOT =
  /\b(?:name|company|brand|business|organi[sz]ation|product|service|customer|client|recipient|sender|journalist|publication|outlet|date|day|month|year|time|link|url|website|number|amount|price|figure|stat|statistic|metric|percent|percentage|city|location|address|email|phone|title|role|topic|subject|industry|quote|cta|signature|placeholder|insert|add|your|their|here|citation needed|xx*|n|tbd|tbc|todo|tk)\b/i;
/** Brackets that an editor means to print. */
const EDITORIAL =
  /^(?:sic|\.{3}|…|[\d\s,–-]+|\^.*|video|pdf|podcast|updated?|new|free|webinar|infographic|sponsored|ad|guide|beta|breaking|laughs|emphasis \w+|translated|email protected)$/i;
/** What a guardrail leaves in place of personal data. */
const MASK =
  /^\{(?:EMAIL|PHONE|CARD|SSN|IBAN|IP|AWS_ACCOUNT|SECRET|CUSTOM|NAME|ADDRESS|AGE|URL|USERNAME|PASSWORD|[A-Z]+(?:_[A-Z]+)*_(?:NUMBER|ADDRESS|KEY|CODE))\}$/;

/** What mailing tools replace for each recipient. No channel here does, so the reader would see the tag. */
const MERGE_TAGS = [
  String.raw`\*\|[^\s|*]{1,60}\|\*`,
  String.raw`%%[A-Za-z=[][^%\n]{0,80}%%|(?<![\w%])%[A-Za-z][\w.:-]{2,40}%(?![\dA-Fa-f]{2})`,
  String.raw`\{[!$][A-Za-z][\w.]{0,60}\}|\$\[[\w|:]{2,60}\]\$|\[%[^%\n]{1,60}%\]|<%=?[^%\n]{1,80}%>|##[A-Za-z]\w{2,40}##`,
];
const UNFILLED_TARGET = /^(?:url|link|#|)$/i;

const PLACEHOLDER = new RegExp(
  [
    ...MERGE_TAGS,
    String.raw`\{\{[^{}\n]{1,80}\}\}|\{%[^{}\n]{1,80}%\}|\$?\{[A-Za-z][\w .-]{0,40}\}|%%?[A-Z][A-Z_]{2,30}%%?|\|[A-Z][A-Z_:]{2,30}\||<<[^<>\n]{1,60}>>`,
    String.raw`(?<bracket>\[{1,2}[^\[\]\n]{1,120}\]{1,2}(?![(\[:]|\]))`,
    "(?<angle><[A-Za-z][A-Za-z _-]{1,60}>)",
    String.raw`\((?:[Ii]nsert|INSERT|[Aa]dd (?:link|name|date|URL))\b[^()\n]{0,80}\)`,
    String.raw`\b(?:TODO|TBD|TBC|FIXME|TKTK|TK(?! [A-Z])|PLACEHOLDER|(?:YOUR|INSERT)(?:[ _][A-Z]{2,20}){1,4}[ _]HERE|(?:YOUR|INSERT|FIRST|COMPANY)(?:_[A-Z]{2,20}){1,4})\b`,
    String.raw`\b[Ll]orem [Ii]psum\b|\b(?:[Yy]our|[Ii]nsert) (?:[A-Z]?[a-z]+ ){0,2}(?:[Nn]ame|[Tt]ext|[Ll]ink|[Ll]ogo|[Hh]eadline) [Hh]ere\b(?! to)`,
    String.raw`[$€£]X{1,6}(?:,X{3})?\b|\b(?:X{1,3}%|X{1,3},X{3}\b|XXX?\b(?= [a-z]+s\b)|20XX\b)|(?<!_)_{3,}`,
  ].join("|"),
  "g",
);

export function isMask(text: string): boolean {
  return MASK.test(text);
}

/** Blanks that were never filled in. Link targets are searched too; code and comments are not. */
export function checkPlaceholders({ plain, source }: Draft): Report[] {
  return blanksIn(plain.text)
    .map((blank) => reportOf(plain.sourceSpan(blank), plain.text.slice(blank.start, blank.end)))
    .concat(plain.asides.flatMap((aside) => checkAside(aside, source)));
}

function blanksIn(text: string): Span[] {
  return [...text.matchAll(PLACEHOLDER)].flatMap(({ 0: whole, index, groups }) => {
    const isMeant = (groups?.bracket || groups?.angle) && !isSlot(whole, text.slice(Math.max(0, index - 200), index));
    return isMeant ? [] : [{ start: index, end: index + whole.length }];
  });
}

function checkAside({ kind, start, end }: Aside, source: string): Report[] {
  if (kind === "expression") {
    const message = (quote: string): string =>
      `${quote} is code that only your site can run. Its value is not checked, and channels print nothing in its place.`;
    return [{ start, end, rule: "placeholder.unfilled", severity: "warning", message }];
  }
  if (kind !== "link" && kind !== "image") return [];
  const target = source.slice(start, end);
  if (UNFILLED_TARGET.test(target) && source[start - 1] === "(" && source[end] === ")")
    return [reportOf({ start: start - 1, end: end + 1 }, target)];
  // Pelican finds its own files by these.
  if (/^\{(?:filename|static|attach)\}[./\w][^{]*$/.test(target)) return [];
  // Two escapes in an address can look like a %TAG%.
  return blanksIn(target.replace(/%[\dA-F]{2}(?=[A-Z_]*%[\dA-F]{2})/g, "...")).map((blank) =>
    reportOf({ start: start + blank.start, end: start + blank.end }, target.slice(blank.start, blank.end)),
  );
}

function reportOf(span: Span, written: string): Report {
  const wasMasked = isMask(written);
  const advice = wasMasked
    ? "stands for personal data that was masked. Replace or remove it before publishing."
    : "is a placeholder. Fill it in or remove it.";
  return {
    ...span,
    rule: "placeholder.unfilled",
    severity: wasMasked ? "warning" : "error",
    message: (quote) => `${quote} ${advice}`,
  };
}

function isSlot(whole: string, before: string): boolean {
  const label = whole.replace(/^[[<]+|[\]>]+$/g, "").trim();
  if (label === "" || EDITORIAL.test(label) || /[\w\]]$/.test(before)) return false;
  // Inside a quotation, a few small letters in brackets are the editor's.
  const isQuoted = (before.slice(before.lastIndexOf("\n") + 1).match(/["“”]/g)?.length ?? 0) % 2 === 1;
  if (isQuoted && /^(?:the |our |\p{Ll}+$)/u.test(label)) return false;
  if (SLOT.test(label.replace(/_|(?<=[a-z])(?=[A-Z])/g, " "))) return true;
  return whole.startsWith("[") && !isQuoted && /[\p{L},] $/u.test(before) && /^\p{L}[\p{L} _'’/-]*$/u.test(label);
}
