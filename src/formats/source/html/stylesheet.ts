export interface Element {
  name: string;
  id: string | undefined;
  classes: readonly string[];
}

export type Effect = "struck" | "hidden" | "raised" | "unticked" | "block";

interface Rule {
  /** The element, then the ancestors that it must have, nearest first. */
  path: Element[];
  effect: Effect;
}

const EFFECTS: readonly [Effect, RegExp][] = [
  ["struck", /text-decoration(?:-line)?\s*:[^;]{0,60}line-through/i],
  ["hidden", /(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*hidden)/i],
  ["raised", /vertical-align\s*:\s*super/i],
  ["block", /(?<![\w-])display\s*:\s*block/i],
];
const SHOWS = /display\s*:\s*(?!none)\w|visibility\s*:\s*visible/i;
const UNTICKED_MARKER = /content\s*:\s*["'](?:\\0*2610|☐)/i;
const MAX_RULES = 5000;
const MAX_RULES_FOR_A_NAME = 8;
const MAX_RULE_LENGTH = 4000;
const MAX_ANCESTORS = 12;

export function effectsOf(declarations: string): Effect[] {
  return EFFECTS.filter(([, pattern]) => pattern.test(declarations)).map(([effect]) => effect);
}

/** The rules in a page's own `<style>` elements that change what its text means. Only plain selectors are followed. */
export class Stylesheet {
  readonly #rules = new Map<string, Rule[]>();
  /** What one rule hides and another shows is a tab, a fold or a layout for one width, and a visitor can read it. */
  readonly #shown = new Set<string>();

  constructor(html: string) {
    const tags = /<(\/?)style\b([^<>]{0,200})>/gi;
    let start: number | undefined;
    for (let tag = tags.exec(html); tag; tag = tags.exec(html)) {
      if (tag[1] && start !== undefined) this.#read(html.slice(start, tag.index));
      const isConditional = /<noscript>\s*$/i.test(html.slice(Math.max(0, tag.index - 30), tag.index));
      start = tag[1] || isConditional || /print|width/.test(tag[2] ?? "") ? undefined : tags.lastIndex;
    }
  }

  effectsOn(element: Element, ancestors: readonly Element[]): Effect[] {
    if (this.#rules.size === 0) return [];
    const keys = keysOf(element);
    const effects = keys
      .flatMap((key) => this.#rules.get(key) ?? [])
      .filter(({ path }) => matchesPath(path, element, ancestors))
      .map(({ effect }) => effect);
    const isShown = keys.some((key) => key !== element.name && this.#shown.has(key));
    return isShown ? effects.filter((effect) => effect !== "hidden") : effects;
  }

  #read(css: string): void {
    const tokens = /\/\*|[{}]/g;
    let selectors = "";
    let depth = 0;
    let start = 0;
    for (let token = tokens.exec(css); token; token = tokens.exec(css)) {
      if (token[0] === "/*") {
        tokens.lastIndex = css.indexOf("*/", token.index) + 1 || css.length;
        continue;
      }
      const text = css.slice(start, Math.min(token.index, start + MAX_RULE_LENGTH)).replace(/\/\*.*?(?:\*\/|$)/gs, "");
      start = tokens.lastIndex;
      if (token[0] === "}") this.#add(selectors, text, depth > 1);
      selectors = token[0] === "{" ? text.slice(text.lastIndexOf(";") + 1).replace("<!--", "") : "";
      depth = Math.max(0, depth + (token[0] === "{" ? 1 : -1));
    }
  }

  #add(selectors: string, declarations: string, isConditional: boolean): void {
    if (this.#rules.size + this.#shown.size > MAX_RULES) return;
    for (const selector of selectors.split(",")) {
      const isMarker = /:before/.test(selector) && UNTICKED_MARKER.test(declarations);
      const steps = (isMarker ? selector.replace(/::?before/, "") : selector).trim().split(/[\s>]+/);
      const path = steps.map(elementOf).reverse();
      const [subject] = path;
      if (!subject) continue;
      const keys = keysOf(subject);
      if (SHOWS.test(declarations) && (isConditional || keys.length > 2 || steps.length > 1 || selector.includes(":")))
        for (const key of keys) this.#shown.add(key);
      if (isConditional || steps.length > 5 || !path.every((step) => step !== undefined)) continue;
      // Pages hide their body until a script has run.
      if (!steps.every((step) => /^[\w.#-]+$/.test(step)) || /^(?:html|body)$/.test(subject.name)) continue;
      const key = keys.at(-1) ?? "";
      for (const effect of isMarker ? (["unticked"] as const) : effectsOf(declarations)) {
        const rules = this.#rules.get(key) ?? [];
        if (rules.length < MAX_RULES_FOR_A_NAME) this.#rules.set(key, [...rules, { path, effect }]);
      }
    }
  }
}

function elementOf(step: string): Element | undefined {
  const [name = "", ...qualifiers] = step.replace(/[:[].*/, "").split(/(?=[.#])/);
  if (name === "") return undefined;
  const isQualifier = /^[.#]/.test(name);
  if (isQualifier) qualifiers.unshift(name);
  return {
    name: isQualifier ? "" : name.toLowerCase(),
    id: qualifiers.find((part) => part.startsWith("#"))?.slice(1),
    classes: qualifiers.filter((part) => part.startsWith(".")).map((part) => part.slice(1)),
  };
}

function keysOf({ name, id, classes }: Element): string[] {
  return [name, ...classes.map((className) => `.${className}`), ...(id ? [`#${id}`] : [])];
}

function matches(pattern: Element, { name, id, classes }: Element): boolean {
  return (
    (!pattern.name || pattern.name === name) &&
    (!pattern.id || pattern.id === id) &&
    pattern.classes.every((className) => classes.includes(className))
  );
}

function matchesPath(path: readonly Element[], element: Element, ancestors: readonly Element[]): boolean {
  if (!path[0] || !matches(path[0], element)) return false;
  let step = 1;
  for (const ancestor of ancestors.slice(-MAX_ANCESTORS).reverse()) {
    const pattern = path[step];
    if (pattern && matches(pattern, ancestor)) step++;
  }
  return step === path.length;
}
