export interface Located {
  message: string;
  line?: number;
  column?: number;
}

/** `file:line:column: severity: message`, which editors and terminals turn into a link. */
export function located(file: string, severity: string, { line = 1, column = 1, message }: Located): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
