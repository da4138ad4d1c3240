import { ENGLISH } from "./english.ts";
import { FRENCH } from "./french.ts";
import { GERMAN } from "./german.ts";
import { Language } from "./language.ts";
import type { LanguageData } from "./language-data.ts";
import { SPANISH } from "./spanish.ts";

export const LANGUAGES: readonly LanguageData[] = [ENGLISH, GERMAN, FRENCH, SPANISH];

const compiled = new Map<LanguageData, Language>();

/** Compiled on first use, since a Worker must start quickly. */
export function languageOf(data: LanguageData): Language {
  let language = compiled.get(data);
  if (!language) {
    language = new Language(data);
    compiled.set(data, language);
  }
  return language;
}

export function english(): Language {
  return languageOf(ENGLISH);
}

export function languageNamed(name: string): LanguageData {
  return LANGUAGES.find((language) => language.name === name) ?? ENGLISH;
}
