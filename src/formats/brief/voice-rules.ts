import { type Block, blocksOfText, cellsOf, fieldOf } from "../blocks.ts";
import { slugOf } from "../names.ts";
import type { Scope } from "../scope.ts";
import { type BanReading, readBan, startsWithProhibition } from "./ban-reader.ts";
import { namedCharacters } from "./character-names.ts";
import type { Section } from "./types.ts";

/** One rule of a voice, with the author's wording and the scope of the section that holds it. */
export type VoiceRule = { text: string; scope: Scope } & (
  | { kind: "ban"; list: "phrases" | "characters"; ban: BanReading }
  | { kind: "tone"; key: string; value: string }
  | { kind: "guidance"; heading: string }
);

const VOICE_SECTION = /(?:^|-)(?:voice|tone|writing-(?:style|rules)|style-(?:guide|rules)|default-constraints)(?:-|$)/;
const BAN_LIST =
  /(?:^|-)(?:banned|bans|forbidden|prohibited|disallowed|blocklist|blacklist|avoid|(?:never|dont|do-not)-(?:say|use|write))(?:-|$)/;
const NAMES_WORDING = /phrase|word|term|character|punctuation|symbol|say|language/;

function banListOf(heading: string): "phrases" | "characters" | undefined {
  const slug = slugOf(heading);
  if (!BAN_LIST.test(slug)) return undefined;
  return /character|punctuation|symbol/.test(slug) && !/phrase|word/.test(slug) ? "characters" : "phrases";
}

/** Whether a section says how to write, rather than what is true. */
export function isVoiceSection(key: string): boolean {
  return VOICE_SECTION.test(key) || (BAN_LIST.test(key) && NAMES_WORDING.test(key));
}

/** Every rule in the sections, in order: give a parent's before its brand's. A later tone value replaces an earlier. */
export function voiceRulesOf(sections: readonly Section[]): VoiceRule[] {
  const rules = sections.flatMap(rulesOfSection);
  const lastTone = new Map(rules.flatMap((rule) => (rule.kind === "tone" ? [[toneIdentity(rule.key), rule]] : [])));
  return rules.filter((rule) => rule.kind !== "tone" || lastTone.get(toneIdentity(rule.key)) === rule);
}

/** `sentence_length_max` and `max_words_per_sentence` set one thing. */
function toneIdentity(key: string): string {
  const words = key.split("_").filter((word) => !/^(?:per|length|words?|count)$/.test(word));
  return words.sort().join("_");
}

function rulesOfSection({ key, title, scope, markdown }: Section): VoiceRule[] {
  const isVoice = isVoiceSection(key);
  if (!isVoice && !/banned/i.test(markdown)) return [];
  const rules: VoiceRule[] = [];
  const headings: Block[] = [];
  let label: Block | undefined;
  for (const block of blocksOfText(markdown)) {
    if (block.kind === "heading") {
      while ((headings.at(-1)?.depth ?? 0) >= block.depth) headings.pop();
      headings.push(block);
      label = undefined;
      continue;
    }
    if (block.kind === "row" && block.depth === 1) continue;
    const field = fieldOf(block.text);
    if (label?.kind === "item" && block.depth <= label.depth) label = undefined;
    if (field?.value === "" && (banListOf(field.label) || /^tone/.test(field.key))) {
      label = block;
      continue;
    }
    const path = [title, ...headings.map((heading) => heading.text)];
    const inlineList = field && NAMES_WORDING.test(field.key) ? banListOf(field.label) : undefined;
    const list = inlineList ?? (label ? banListOf(label.text) : path.map(banListOf).findLast(Boolean));
    if (!isVoice && !path.some((heading) => /banned/i.test(heading) && NAMES_WORDING.test(slugOf(heading)))) continue;
    const text = inlineList && field ? field.value.replace(/^\[(.*)\]$/, "$1") : textOf(block);
    const isIntroduction = block.kind === "paragraph" && text.endsWith(":");
    if (list && !isIntroduction) rules.push({ kind: "ban", list, ban: readBan(text, list), text, scope });
    else if (!list) rules.push(...otherRules(block, headings.at(-1)?.text ?? "", scope));
  }
  return rules;
}

/** A table of bans has what to write instead in its second column. */
function textOf({ kind, text }: Block): string {
  if (kind !== "row") return text;
  const [banned, instead] = cellsOf(text);
  return instead ? `${banned} → ${instead}` : (banned ?? "");
}

function otherRules(block: Block, heading: string, scope: Scope): VoiceRule[] {
  const text = block.kind === "row" ? cellsOf(block.text).join(": ") : block.text;
  const field = fieldOf(text);
  const isSetting =
    field && (/^tone/i.test(heading) || /(?:^|_)(?:max|min|maximum|minimum|limit)(?:_|$)/.test(field.key));
  if (field && isSetting) return field.value ? [{ kind: "tone", key: field.key, value: field.value, text, scope }] : [];
  // Guidance can hold a plain ban: `No exclamation marks.` or `Never say "cheap".`
  const sentences = text.split(/(?<=[.!]["”]?) (?=\p{Lu})/u);
  const bans = sentences.filter(startsWithProhibition).flatMap((sentence): VoiceRule[] => {
    const ban = readBan(sentence.replace(/\.$/, ""), "phrases");
    const isExplicit =
      /["“`‘]/.test(sentence) || (namedCharacters(sentence).characters.length > 0 && ban.phrases.length === 0);
    return isExplicit ? [{ kind: "ban", list: "phrases", ban, text: sentence, scope }] : [];
  });
  return bans.length === sentences.length ? bans : [...bans, { kind: "guidance", heading, text, scope }];
}
