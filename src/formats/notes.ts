/** An error or warning about a place in a document. Lines and columns count from 1, in the file as it was sent. */
export interface Note {
  code: string;
  message: string;
  line: number;
  column: number;
}

const MAX_NOTES = 50;

export function note(code: string, line: number, message: string, column = 1): Note {
  return { code, message, line, column };
}

/** Sorted and capped, so that a file with one fault repeated gives a reply that a person can read. */
export function inFileOrder(notes: readonly Note[]): Note[] {
  const sorted = notes.toSorted((a, b) => a.line - b.line || a.column - b.column);
  const firstLeftOut = sorted[MAX_NOTES];
  if (!firstLeftOut) return sorted;
  return [...sorted.slice(0, MAX_NOTES), note("more", firstLeftOut.line, `${sorted.length - MAX_NOTES} more follow.`)];
}

/** A document that cannot be accepted, with every cause that was found. */
export class FormatError extends Error {
  override readonly name = "FormatError";
  readonly errors: Note[];

  constructor(errors: readonly Note[]) {
    const sorted = inFileOrder(errors);
    super(sorted.map((error) => `Line ${error.line}: ${error.message}`).join("\n"));
    this.errors = sorted;
  }
}

export function refuse(code: string, line: number, message: string, column = 1): never {
  throw new FormatError([note(code, line, message, column)]);
}

/** Quotes an author's words in a message, cut to a length that fits on a line. */
export function quoted(text: string): string {
  const trimmed = text.trim();
  return `"${trimmed.length > 80 ? `${trimmed.slice(0, 79).toWellFormed()}…` : trimmed}"`;
}
