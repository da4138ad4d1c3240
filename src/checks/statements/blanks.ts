import type { Sentence } from "../text/sentences.ts";
import type { Setting } from "./passages.ts";

const NO_VALUE = /^(?:null|n\/a|unknown|tbd|tbc|[-–—?]|\[\])?\.?$/i;

/** A field or a cell that gives no value. It neither affirms nor denies what its key names. */
export function isBlankField({ sentence, setting }: { sentence: Sentence; setting: Setting }): boolean {
  if (setting.kind === "prose" || setting.kind === "heading") return false;
  const value = setting.kind === "cell" ? sentence.text : /^[^:]{1,60}:(.*)$/.exec(sentence.text)?.[1];
  return value !== undefined && NO_VALUE.test(value.trim());
}
