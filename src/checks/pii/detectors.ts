import type { Span } from "../../formats/spans.ts";
import { phonesIn } from "./phones.ts";

export interface Detector {
  name: "secret" | "email" | "iban" | "aws_account" | "ssn" | "ip" | "card" | "phone";
  description: string;
  find(text: string): Span[];
}

/** Matches of a pattern, or of its group `value` if it has one. `accept` may shorten a match by returning a length. */
function matching(
  pattern: RegExp,
  accept: (value: string, before: string) => boolean | number = () => true,
): (text: string) => Span[] {
  return (text) =>
    [...text.matchAll(pattern)].flatMap(({ 0: whole, index, groups }) => {
      const value = groups?.value ?? whole;
      const start = index + whole.length - value.length;
      const verdict = accept(value, text.slice(Math.max(0, start - 48), start));
      return verdict ? [{ start, end: start + (verdict === true ? value.length : verdict) }] : [];
    });
}

function passesLuhn(digits: string): boolean {
  const sum = [...digits]
    .reverse()
    .reduce(
      (total, digit, index) => total + (index % 2 ? ((Number(digit) * 2) % 10) + Number(digit > "4") : Number(digit)),
      0,
    );
  return sum % 10 === 0;
}

/** A card may run straight on into its expiry date, so shorter groupings are tried too. */
function cardLength(value: string, before: string): number {
  if (/\b(?:isbn|ean|upc|imei|order|tracking|invoice|timestamp)\b[^\d.]{0,16}$/i.test(before)) return 0;
  const isCalledCard = /\b(?:card|cc|visa|amex|mastercard|maestro)\b/i.test(before);
  const ends = [value.length, ...[...value.matchAll(/[ .-]/g)].map((match) => match.index).reverse()];
  const isCard = (end: number): boolean => {
    const digits = value.slice(0, end).replace(/\D/g, "");
    // Thirteen digits from 1 are a time in milliseconds.
    const hasIssuer = /^(?:[2-6]|1800|1\d{14}$)/.test(digits) && !/^(?:(?:19|20)\d\d[ -]){2}/.test(value);
    return (
      digits.length >= 12 &&
      digits.length <= 19 &&
      (hasIssuer || isCalledCard) &&
      !/^(\d)\1+$/.test(digits) &&
      passesLuhn(digits)
    );
  };
  return ends.find(isCard) ?? 0;
}

/** An IBAN in groups can run on into the next word, so it is tried at each group's end. */
function ibanLength(value: string): number {
  const ends = [value.length, ...[...value.matchAll(/[ -]/g)].map((match) => match.index).reverse()];
  const isValid = (end: number): boolean => {
    const code = value.slice(0, end).replace(/[ -]/g, "");
    const remainder = [...code.slice(4), ...code.slice(0, 4)].reduce(
      (rest, sign) => Number(`${rest}${Number.parseInt(sign, 36)}`) % 97,
      0,
    );
    return code.length >= 15 && code.length <= 34 && remainder === 1 && /\d{5}/.test(code.slice(4));
  };
  return ends.find(isValid) ?? 0;
}

function isIpAddress(value: string, before: string): boolean {
  if (value.includes(":")) {
    const groups = value.split(":").filter(Boolean).length;
    return (
      /\d/.test(value) &&
      (value.includes("::") ? groups >= 2 && groups <= 7 && value.split("::").length === 2 : groups === 8)
    );
  }
  const isVersion = /\b(?:v|version|release|build|section|clause|firmware|update)\.? ?$/i.test(before);
  return !isVersion && !/^(?:127|0|255)\./.test(value) && value.split(".").every((part) => Number(part) <= 255);
}

const KEY_SHAPES = [
  String.raw`(?:AKIA|ASIA)[A-Z\d]{16}\b`,
  String.raw`gh[pousr]_[A-Za-z\d]{20,255}|github_pat_\w{22,255}|glpat-[\w-]{20,100}|npm_[A-Za-z\d]{30,40}|hf_[A-Za-z\d]{30,40}`,
  String.raw`[sr]k_(?:live|test)_[A-Za-z\d]{10,250}|whsec_[A-Za-z\d+/=]{20,100}|sk-(?=[\w-]{0,60}[\dA-Z])[\w-]{20,250}|bg_[\w-]{40,50}`,
  String.raw`xox[abeprs]-[\w-]{10,250}|hooks\.slack\.com/services/[\w/]{20,100}|AIza[\w-]{35}|SG\.[\w-]{16,32}\.[\w-]{16,64}`,
  String.raw`eyJ[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{8,2000}`,
];
const SECRET = new RegExp(
  [
    String.raw`(?<![\w-])(?:${KEY_SHAPES.join("|")})`,
    String.raw`-----BEGIN [A-Z ]{0,30}PRIVATE KEY-----[A-Za-z\d+/=\s\\]*(?:-----END [A-Z ]{0,30}PRIVATE KEY-----)?`,
  ].join("|"),
  "g",
);
const LABELLED_SECRET =
  /(?:(?:api[ _-]?key|secret(?:[ _]access)?(?:[ _]key)?|token|password|passwd)["']?(?: ?[:=]| is) ?["'`]?|\bBearer |:\/\/[\w.-]{1,64}:(?=[^\s@/]{4,100}@))(?<value>[\w+/=.!#$%^&*~-]{7,200}[\w=!])/gi;
const findKeys = matching(SECRET);
const findLabelled = matching(
  LABELLED_SECRET,
  (value) => /\d/.test(value) && /[a-z]/i.test(value) && !/^\$|your|example|xxx|^\d+-[a-z]+$/i.test(value),
);

/** Where two overlap, the earlier in this list wins. */
export const DETECTORS: readonly Detector[] = [
  { name: "secret", description: "a key or password", find: (text) => [...findKeys(text), ...findLabelled(text)] },
  {
    name: "email",
    description: "an email address",
    find: (text) =>
      text.includes("@")
        ? matching(
            /(?<![\p{L}\d._%+-])[\p{L}\d._%+-][\p{L}\d._%+'-]{0,63}@(?:[\p{L}\d-]{1,63}\.){1,8}\p{L}{2,24}/gu,
            (value) => !/@\dx\.(?:png|jpe?g|webp|svg|gif)$|^git@/i.test(value),
          )(text)
        : [],
  },
  {
    name: "iban",
    description: "a bank account number",
    find: matching(/\b[A-Z]{2}\d\d(?:[ -]?[A-Z\d]{4}){2,7}(?:[ -]?[A-Z\d]{1,3})?\b/gi, ibanLength),
  },
  {
    name: "aws_account",
    description: "an AWS account id",
    find: matching(/(?<![\d-])(?:\d{12}|\d{4}-\d{4}-\d{4})(?![\d-])/g, (_, before) =>
      /arn:aws[\w-]*:[\w-]*:[\w-]*:$|\b(?:aws|amazon web services)(?:\b|_)[^\d.]{0,32}$|\baccount[ _-]?id\W{0,4}(?:is )?$/i.test(
        before,
      ),
    ),
  },
  {
    name: "ssn",
    description: "a Social Security number",
    find: matching(
      /(?<![\w+.-])\d{3}([ .-]?)\d\d\1\d{4}(?![\w]|[.-]\d)/g,
      (value, before) =>
        /\b(?:ssn|social security|ss#)[^\d]{0,24}$/i.test(before) ||
        /^(?!000|666|9)\d{3}-(?!00)\d\d-(?!0000)/.test(value),
    ),
  },
  {
    name: "ip",
    description: "an IP address",
    find: matching(
      /(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?!\w|\.\d)|(?<![\w:])[\da-f]{1,4}(?::[\da-f]{0,4}){1,6}:[\da-f]{1,4}(?![\w:])/gi,
      isIpAddress,
    ),
  },
  {
    name: "card",
    description: "a payment card number",
    find: matching(/(?<![\w+]|\d[.,])(?:\d{12,19}|\d{4}(?:[ .-]\d{3,6}){2,4}(?:[ -]\d{1,3})?)(?!\w)/g, cardLength),
  },
  { name: "phone", description: "a telephone number", find: phonesIn },
];
