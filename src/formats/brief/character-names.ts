/** Stands for every emoji in a list of banned characters. */
export const ANY_EMOJI = "emoji";

const NAMES: readonly [name: string, characters: readonly string[]][] = [
  ["em[ -]?dash|long dash|m[ -]dash|mdash", ["—", "―"]],
  ["en[ -]?dash|n[ -]dash|ndash", ["–"]],
  ["double[ -](?:hyphen|dash)", ["--"]],
  ["(?:double|multiple|repeated) exclamation(?: mark| point)?", ["!!"]],
  ["exclamation(?: mark| point)?", ["!", "！", "‼", "❗"]],
  ["question mark", ["?", "？"]],
  ["semi[ -]?colon", [";", "；"]],
  ["colon", [":"]],
  ["ellips[ie]s|three dots", ["…", "..."]],
  ["ampersand", ["&"]],
  ["asterisk", ["*"]],
  ["hashtag|hash (?:sign|symbol|mark)", ["#"]],
  ["(?:curly|smart|typographic) (?:quote|quotation mark)", ["“", "”", "‘", "’"]],
  ["straight (?:quote|quotation mark)", ['"']],
  ["parenthes[ie]s|round bracket", ["(", ")"]],
  ["square bracket", ["[", "]"]],
  ["back ?slash", ["\\"]],
  ["(?:forward )?slash", ["/"]],
  ["tilde", ["~"]],
  ["pipe (?:character|symbol)|vertical bar", ["|"]],
  ["at (?:sign|symbol)", ["@"]],
  ["percent (?:sign|symbol)", ["%"]],
  ["dollar (?:sign|symbol)", ["$"]],
  ["plus (?:sign|symbol)", ["+"]],
  ["trademark (?:sign|symbol)", ["™", "®"]],
  ["bullet (?:character|symbol)", ["•"]],
  ["middle dot|interpunct", ["·"]],
  ["interrobang", ["‽"]],
  ["arrow", ["→", "←", "⇒", "➜"]],
  ["non-?breaking space", ["\u00A0"]],
  ["hyphen", ["-"]],
  ["dash", ["—", "―", "–"]],
  ["emoji|emoticon", [ANY_EMOJI]],
];

const PATTERN = new RegExp(`\\b(?:${NAMES.map(([name]) => `(${name})`).join("|")})(?:e?s)?\\b`, "gi");

/** The characters that some text names in words, and the text without those names. */
export function namedCharacters(text: string): { characters: string[]; rest: string } {
  const characters: string[] = [];
  const spelledOut = text.replace(/\b(e[mn])-?(,? (?:and|or) |\/)(?=e[mn][ -]dash)/gi, "$1 dash$2");
  const rest = spelledOut.replace(PATTERN, (_, ...groups: unknown[]) => {
    characters.push(...(NAMES[groups.findIndex((group) => group !== undefined)]?.[1] ?? []));
    return " ";
  });
  return { characters, rest };
}
