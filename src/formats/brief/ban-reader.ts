import { namedCharacters } from "./character-names.ts";

/** What one bullet of a ban list forbids. */
export interface BanReading {
  phrases: string[];
  characters: string[];
  /** What the author says to write instead. */
  replacement: string | undefined;
  /** Longer phrases that the author allows although they contain a banned one. */
  exceptions: string[];
  /** "As a verb" is partly decidable; "when …" and "unless …" are not. */
  condition: "verb" | "other" | undefined;
  /** The bullet says more than a program can enforce. */
  needsJudgement: boolean;
}

const QUOTED =
  /"([^"]+)"|“([^“”]+)”|«([^«»]+)»|„([^„“”]+)[“”]|`([^`]+)`|(?<![\p{L}\p{N}])['‘](\S.*?)['’](?![\p{L}\p{N}])/gu;
const PROHIBITION =
  /^(?:please )?(?:(?:never|do not|don['’]t|we (?:never|do not|don['’]t)) (?:use|say|write)|avoid(?: using| saying)?)\b:? ?/i;
const CUES =
  /(?<ban>\b(?:(?:never|not|n['’]t|avoid)(?: (?:use|say|write|using|saying))?|instead of|rather than|replace|no)\b)|(?<allow>\b(?:except|apart from|other than|but|unless)\b)|(?<suggest>\b(?:say|use|write|prefer|try|with|instead)\b|→|->|=>)/gi;
const DESCRIBES_A_KIND =
  /^(?:any(?:thing)?|never|avoid|do not|don['’]t use|no|all|words?|phrases?|terms?|overly|too)\b.* |\b(?:jargon|buzzwords?|clich[eé]s?|superlatives?|adverbs?|adjectives?|passive voice|profanity|swearing|slang|acronyms?|metaphors?|hype|hyperbole|all[ -]caps|rhetorical|openers?|mentions?|claims?|promises?|references? to|names? of|competitors?|language|variants?|similar)\b/i;
const CHARACTER_FILLER =
  /\b(?:no|any|all|the|and|or|of|kinds?|characters?|symbols?|marks?|signs?|ever|anywhere|at|in|copy|text|please|never)\b|[^\p{L}]/giu;
const LITTLE_WORD = /^(?:well|so|yes|no|look|now|oh|and|or|but|hey|hi|okay|ok|again|too|right|please|thanks)$/i;

export function startsWithProhibition(text: string): boolean {
  return PROHIBITION.test(text) || /^no /i.test(text);
}

/** Reads one bullet of a list of banned phrases or characters. */
export function readBan(bullet: string, list: "phrases" | "characters"): BanReading {
  const text = bullet
    .slice(0, 2000)
    .replace(/\*\*|__|~~|^[❌🚫✗✘]\uFE0F?/gu, "")
    .trim();
  const { quotes, skeleton } = classifyQuotes(text);
  const [head = "", ...asides] = skeleton.split(
    / \(|(?<=\S) (?:[-–—]{1,2}|→|->|=>) (?=\p{L}|␣)|[:;,.] (?=(?:use|say|write|prefer|try|it|this|too)\b)/iu,
  );
  const aside = asides.join(" ");
  const banned = quotes.filter((quote) => quote.role === "ban").map((quote) => quote.text);
  const bare = head
    .replace(PROHIBITION, "")
    .replace(/^\*(.+)\*$/, "$1")
    .trim();
  const { characters, rest } = namedCharacters(bare);
  const isConditional = /\b(?:when|unless|if|more than|at most|only|sparingly|except|excessive|overuse)\b/i;
  const namesOnly = characters.length > 0 && (list === "characters" || rest.replace(CHARACTER_FILLER, "") === "");
  const exceptions = quotes.filter((quote) => quote.role === "allow").map((quote) => quote.text);
  const qualifier = namesOnly ? `${rest} ${aside}` : banned.length > 0 ? skeleton : aside;
  const isVerb = /\bas an? verb\b|\(verb\)/i.test(skeleton);
  const condition = isVerb ? "verb" : isConditional.test(qualifier) && exceptions.length === 0 ? "other" : undefined;

  const literals = banned.length > 0 || namesOnly ? banned : splitAlternatives(bare.replace(/ as an? \w+$/i, ""));
  const hasLetters = (literal: string): boolean => /[\p{L}\p{N}]/u.test(literal);
  const phrases = list === "phrases" ? literals.filter(hasLetters) : banned.filter(hasLetters);
  const symbols = list === "characters" ? symbolsIn(text, skeleton, namesOnly) : [];
  const all = [
    ...(namesOnly ? characters : []),
    ...literals.filter((literal) => !hasLetters(literal)).flatMap(splitSymbols),
    ...symbols,
  ];
  const describes =
    banned.length === 0 && !namesOnly && (DESCRIBES_A_KIND.test(bare) || literals.some((l) => l.split(" ").length > 9));
  const isExampleOfKind = banned.length > 0 && /\b(?:like|such as|e\.g|similar|variants?|etc)\b/i.test(skeleton);
  return {
    phrases,
    characters: [...new Set(all)],
    replacement:
      quotes.find((quote) => quote.role === "suggest")?.text ?? /(?:→|->|=>) ([\p{L}' -]{1,40})$/u.exec(skeleton)?.[1],
    exceptions,
    condition,
    needsJudgement:
      condition === "other" || isExampleOfKind || (all.length === 0 && (describes || phrases.length === 0)),
  };
}

interface Quote {
  text: string;
  role: "ban" | "suggest" | "allow" | "aside";
}

/** Each quotation takes its role from the last cue before it: `"leverage" (say "use")` bans only the first. */
function classifyQuotes(text: string): { quotes: Quote[]; skeleton: string } {
  const quotes: Quote[] = [];
  let [role, skeleton, position]: [Quote["role"], string, number] = ["ban", "", 0];
  for (const match of text.matchAll(QUOTED)) {
    const between = text.slice(position, match.index);
    // After an aside closes, the list of bans goes on.
    const closed = between.lastIndexOf(")");
    if (closed >= 0) role = "ban";
    const lead = between.slice(closed + 1);
    if (/\((?!also|and|or|e\.g|incl|like|such)/i.test(lead) && /\p{L}/u.test(match[0])) role = "aside";
    const cue = [...lead.matchAll(CUES)].at(-1)?.groups;
    if (cue) role = cue.ban ? "ban" : cue.allow ? "allow" : "suggest";
    position = match.index + match[0].length;
    const isAllowed = /^ (?:is|are) (?:fine|ok|okay|allowed)/i.test(text.slice(position));
    const content = match.slice(1).find((group) => group !== undefined) ?? "";
    quotes.push({ text: content.replace(/(?<=\p{L}),$/u, "").trim(), role: isAllowed ? "allow" : role });
    skeleton += `${between}␣`;
  }
  return { quotes, skeleton: skeleton + text.slice(position) };
}

/** `synergy, leverage` and `utilize / utilise` are lists; `well, actually` and `24/7` are not. */
function splitAlternatives(text: string): string[] {
  const parts = text.split(/[,;] (?:or |and )?| \/ |(?<=\p{L}{4})\/(?=\p{L}{4})/u).map((part) => part.trim());
  const isList = parts.every(
    (part) => part.split(" ").length <= 4 && !LITTLE_WORD.test(part) && !/\b[XYZ]\b/.test(part),
  );
  return (isList ? parts : [text]).filter((part) => part !== "" && !part.includes("␣"));
}

/** `— –` and `!, ?` list several characters; a comma is itself banned only when it stands alone. */
function splitSymbols(text: string): string[] {
  return text.length <= 1 ? [text] : text.split(/,? +/).filter((symbol) => symbol !== "");
}

/** A character shown beside its name, as in `em dash (—)` or `§ section sign`, or given by its code point. */
function symbolsIn(text: string, skeleton: string, isNamed: boolean): string[] {
  const shown = [...skeleton.matchAll(/\(([^\p{L}\p{N}()␣]{1,12})\)/gu)].flatMap((match) =>
    splitSymbols((match[1] ?? "").trim()),
  );
  const leading = /^([^\p{L}\p{N}\s(␣]{1,3})\s+\(?\p{L}/u.exec(skeleton)?.[1];
  const trailing = isNamed ? undefined : /\p{L}:? ([^\p{L}\p{N}\s␣]{1,3})$/u.exec(skeleton)?.[1];
  const coded = [...text.matchAll(/\bU\+(1?[\dA-F]{4})\b/gi)].map((match) =>
    String.fromCodePoint(Number.parseInt(match[1] ?? "", 16)),
  );
  const letter = /^\p{L}$/u.test(text) ? text : undefined;
  return [...shown, ...coded, leading, trailing, letter].filter((symbol): symbol is string => !!symbol);
}
