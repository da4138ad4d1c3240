import { isSlipOf, slugOf } from "../names.ts";
import { plainHeading } from "../outline.ts";
import { parseScope, type Scope, stricter } from "../scope.ts";

const PRIVATE_WORDS =
  "private|confidential|secret|internal|hidden|hide|restricted|classified|sensitive|nda|unpublished|unlisted|" +
  "non-?public|not-(?:for-)?(?:the-)?(?:public|publication|sharing|release|distribution|press)|" +
  "(?:do-not|dont|never)-(?:share|publish|distribute|disclose|show|quote|send)|off-(?:the-)?record|" +
  "(?:team|staff|eyes|founders?|board|me)-only|privad[oa]s?|privée?s?|privat[oa]?|vertraulich|intern[eoa]?|" +
  "confidenciale?s?|confidentiel(?:le)?s?|riservat[oa]|vertrouwelijk|geheim";
const PITCH_WORDS = "pitch-?share?able|share?able|embargo(?:ed)?|(?:pitch|press|media|journalists?)-only";
const FILLER = "only|use|for|strictly|highly|top|section|notes?|keep|this|is|it|please|under|and|scope|visibility";

const anywhere = (words: string): RegExp => new RegExp(`(?:^|-)(?:${words})(?:-|$)`);
const PRIVATE_ANYWHERE = anywhere(PRIVATE_WORDS);
const PITCH_ANYWHERE = anywhere(PITCH_WORDS);
const NOTHING_ELSE = new RegExp(`^(?:(?:${PRIVATE_WORDS}|${PITCH_WORDS}|${FILLER})(?:-|$))+$`);
const LOCK_OR_CJK_MARK = /[🔒🔐🔏🤫]|非公開|社外秘|機密|机密|保密|비공개/u;

/** The scope that some words ask for, if any of them speaks of hiding. */
export function scopeHintedAt(text: string): Scope | undefined {
  const slug = slugOf(text);
  if (PRIVATE_ANYWHERE.test(slug) || LOCK_OR_CJK_MARK.test(text)) return "private";
  return PITCH_ANYWHERE.test(slug) ? "pitch-shareable" : undefined;
}

/** The scope that a label asks for when hiding is all it says: "Internal only" does, "Internal tools" does not. */
export function scopeLabelled(text: string): Scope | undefined {
  if (text.length > 80) return undefined;
  const slug = slugOf(text);
  if (slug === "" || NOTHING_ELSE.test(slug)) return scopeHintedAt(text);
  if (slug !== "primate" && (isSlipOf(slug, "private") || isSlipOf(slug, "confidential"))) return "private";
  return isSlipOf(slug.replaceAll("-", ""), "pitchshareable") ? "pitch-shareable" : undefined;
}

export interface HeadingReading {
  title: string;
  /** The strictest of its scope tags. */
  tag: Scope | undefined;
  /** A bracketed word that is no scope, and so may be a mistyped or translated one. */
  unknownTag: string | undefined;
}

const BRACKETED = /\[+([^[\]]*)\]+|\(([^()]*)\)|\{([^{}]*)\}|<!--(.*?)-->|<([^<>]*)>|【([^【】]*)】/g;

/** Separates a heading's title from scope tags, whatever brackets or punctuation set them off. */
export function readHeading(text: string): HeadingReading {
  let tag: Scope | undefined = /[🔒🔐🔏]|:lock:/u.test(text) ? "private" : undefined;
  let unknownTag: string | undefined;
  const take = (whole: string, label: string): string => {
    const scope = parseScope(label) ?? scopeLabelled(label);
    if (!scope) return whole;
    tag = stricter(tag ?? "public", scope);
    return " ";
  };
  const withoutAngles = text.slice(0, 500).replace(/<([a-z -]+)>/gi, take);
  const title = plainHeading(withoutAngles)
    .replace(BRACKETED, (whole, ...groups: unknown[]) => {
      const label = groups.find((group) => typeof group === "string") ?? "";
      const rest = take(whole, label);
      if (rest === whole && whole.startsWith("[") && /\p{L}/u.test(label)) unknownTag = whole;
      return rest;
    })
    .replace(/(?<=\S)(?: [-|/#] ?| ?[—–:,] ?)([^—–:,|]+)$/, take);
  return { title: plainHeading(title), tag, unknownTag };
}
