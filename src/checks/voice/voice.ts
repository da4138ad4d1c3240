import { type BanReading, readBan } from "../../formats/brief/ban-reader.ts";
import { ANY_EMOJI } from "../../formats/brief/character-names.ts";
import type { VoiceRule } from "../../formats/brief/voice-rules.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { coversContentType, isEnforceable, type Limit, readLimit } from "./limits.ts";
import { PhraseMatcher } from "./phrases.ts";

export interface Ban extends BanReading {
  /** Enforced, but the reader is not told what the rule says. */
  hidden: boolean;
}

const EMOJI = String.raw`(?:(?![©®™‼⁉↔-↪])\p{Extended_Pictographic}\p{Emoji_Modifier}?|\p{Regional_Indicator})+`;

/** A brief's voice rules, compiled for one reader. */
export class Voice {
  readonly phrases = new PhraseMatcher<Ban>();
  readonly exceptions = new PhraseMatcher<Ban>();
  readonly characters = new Map<string, Ban>();
  readonly characterPattern: RegExp | undefined;
  readonly limits: (Limit & { hidden: boolean; text: string })[] = [];
  readonly #unjudged: { text: string; hidden: boolean }[] = [];

  constructor(rules: readonly VoiceRule[], reader: Scope) {
    for (const rule of rules) this.#add(rule, !canRead(reader, rule.scope));
    const alternatives = [...this.characters.keys()]
      .sort((a, b) => b.length - a.length)
      .map((character) => (character === ANY_EMOJI ? EMOJI : character.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")));
    this.characterPattern = alternatives.length > 0 ? new RegExp(alternatives.join("|"), "gu") : undefined;
  }

  #add(rule: VoiceRule, hidden: boolean): void {
    const { text } = rule;
    const limit = rule.kind === "tone" ? readLimit(rule.key, rule.value) : undefined;
    const reading =
      rule.kind === "ban" ? rule.ban : rule.kind === "tone" ? switchedOff(rule.key, rule.value) : undefined;
    if (limit) this.limits.push({ ...limit, hidden, text });
    else if (!reading || reading.needsJudgement) this.#unjudged.push({ text, hidden });
    if (!reading) return;
    const ban = { ...reading, hidden };
    for (const phrase of ban.phrases) this.phrases.add(phrase, ban);
    for (const phrase of ban.exceptions) this.exceptions.add(phrase, ban);
    for (const character of ban.characters.map((written) => written.replaceAll("\uFE0F", "")).filter(Boolean)) {
      // An outright ban is not weakened by a conditional one on the same character.
      if (!ban.condition || !this.characters.has(character)) this.characters.set(character, ban);
    }
  }

  limitsOn(contentType: string): (Limit & { hidden: boolean })[] {
    return this.limits.filter((limit) => coversContentType(limit, contentType));
  }

  /** The rules that need a person or a model. Hidden ones are counted, never quoted. */
  notChecked(contentType: string): string[] {
    const rules = [...this.#unjudged, ...this.limits.filter((limit) => !isEnforceable(limit, contentType))];
    const listed = [...new Set(rules.filter((rule) => !rule.hidden).map((rule) => rule.text))];
    return rules.some((rule) => rule.hidden)
      ? [...listed, "Further rules that are not shared with this reader"]
      : listed;
  }
}

/** `emoji: never` and `no_exclamation_marks: true` are bans written as tone settings. */
function switchedOff(key: string, value: string): BanReading | undefined {
  const isOff = /^(?:no|avoid|ban)_/.test(key)
    ? /^(?:true|yes)$/i.test(value)
    : /^(?:false|no|none|never|off|banned|0)$/i.test(value);
  const ban = isOff
    ? readBan(
        key.replace(/^(?:avoid|ban|use|allow|max)_|_(?:allowed|use|usage|max)$/g, "").replaceAll("_", " "),
        "phrases",
      )
    : undefined;
  return ban && ban.characters.length > 0 ? ban : undefined;
}
