import type { Span } from "../../formats/spans.ts";

const CANDIDATE =
  /(?<![\p{L}\d$€£.,+/#=_]|[\p{L}\d]-)(?:\+ ?|\(\+?)?\d(?:[ .\u00A0\u2011–/-]?\(\d{1,4}\)[ .-]?\d|\)[ .-]?\d|[ .\u00A0\u2011–/-]?\d){5,19}(?<extension> ?(?:x|ext\.?) ?\d{1,6})?(?![\p{L}\d%]|[.,:]\d)/gu;
const NORTH_AMERICAN = /^(?:(?:00)?1[ .-])?(?:\(\d{3}\) ?|\d{3}[.\u2011–-])\d{3}[ .\u2011–-]\d{4}$/;
const DATE_OR_RANGE =
  /^(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d|\d{4}))(?: \d\d?)?$|^(?:19|20)\d\d[–/-](?:19|20)\d\d$|^\d+\.\d+$/;
const CUE_BEFORE =
  /\b(?:(?:tele)?phones?|tel|call(?:s|ed|ing)?|mobile|mob|cell|fax|dial(?:l?ed)?|ring|text(?:s|ed)?|sms|whatsapp|messages?|answer(?:s|ing)?|reach(?:ed)?|contact|hotline|landline|voicemail|(?:desk|office|home|work|direct)(?=:)|(?:my|his|her|their|our) (?:\w+ )?number|tel[eé]fono|t[eé]l[eé]phone|telefon|ll[aá]m\w+)\b[^\d.!?]{0,24}$|\b(?:tel|ph|mob|no)\. ?$/i;
const CUE_AFTER = /^[ (-]{1,2}(?:office|fax|mobile|cell|home|work|phone)\b/i;
const OTHER_NUMBER =
  /\b(?:order|invoice|account|card|licen[cs]e|passport|tracking|reference|ref|serial|isbn|id|ticket|case|policy|vat|routing|security|company|charity|registration)\b[^\d.!?]{0,16}$/i;

/**
 * Telephone numbers of any country. The shape decides where it can, and nearby words where it cannot.
 * Numbers are not checked against numbering plans: a mistyped one is still someone's.
 */
export function phonesIn(text: string): Span[] {
  return [...text.matchAll(CANDIDATE)].flatMap(({ 0: whole, index, groups }) => {
    const number = whole.slice(0, whole.length - (groups?.extension?.length ?? 0));
    const opensAside = number.startsWith("(") && !number.includes(")");
    const span = { start: index + Number(opensAside), end: index + whole.length };
    return isPhone(
      number.slice(Number(opensAside)),
      text.slice(Math.max(0, index - 48), index),
      text.slice(span.end, span.end + 12),
    )
      ? [span]
      : [];
  });
}

function isPhone(number: string, before: string, after: string): boolean {
  const digits = number.replace(/\D/g, "").length;
  if (digits < 7 || digits > 15 || DATE_OR_RANGE.test(number)) return false;
  if (/^\(?\+/.test(number)) return digits >= 8;
  if (OTHER_NUMBER.test(before) && !/phone|call/i.test(before)) return false;
  if (NORTH_AMERICAN.test(number) || CUE_BEFORE.test(before) || CUE_AFTER.test(after))
    return !/ 000$/.test(number) || number.startsWith("0");
  const hasTrunkPrefix = /^0\d{1,5}[ ./-]\d/.test(number) && digits >= 9;
  return hasTrunkPrefix || (/^\(\d{2,5}\)/.test(number) && digits >= 8) || /^07\d{9}$/.test(number);
}
