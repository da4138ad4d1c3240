/** From the widest readership to the narrowest. */
export const SCOPES = ["public", "pitch-shareable", "private"] as const;
export type Scope = (typeof SCOPES)[number];

export function canRead(reader: Scope, scope: Scope): boolean {
  return SCOPES.indexOf(scope) <= SCOPES.indexOf(reader);
}

export function stricter(a: Scope, b: Scope): Scope {
  return canRead(a, b) ? a : b;
}

/** Reads a scope's name in any letter case, spacing or quoting. */
export function parseScope(text: string): Scope | undefined {
  const letters = text.toLowerCase().replace(/[\s_*`"'“”‘’\p{Pd}]/gu, "");
  return SCOPES.find((scope) => scope.replace("-", "") === letters);
}
