/** One thing to screen: a key, a string or a number. */
export interface Piece {
  text: string;
  /** Set if the text is a JSON number: the last key before it. */
  numberKey?: string;
  /** In a stream, the text that went out just before. A detail may begin there. */
  before?: string;
}

export type Rewrite = (piece: Piece) => string;
export type AsyncRewrite = (piece: Piece) => Promise<string>;

/** In valid JSON: a string, with its colon if it is a key, or a number. */
const LITERAL = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*/g;

function isJsonDocument(text: string): boolean {
  if (!/^\s*[[{]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** It works on the text, since parsing would drop a repeated key and round a long number. What is not rewritten keeps its bytes. */
function rewriteLiterals(json: string, rewrite: Rewrite): string {
  let numberKey = "";
  return json.replace(LITERAL, (literal, quoted: string | undefined, colon: string | undefined) => {
    if (quoted === undefined) {
      const digits = /[.eE]/.test(literal) ? String(Number(literal)) : literal;
      const rewritten = rewrite({ text: digits, numberKey });
      return rewritten === digits ? literal : JSON.stringify(rewritten);
    }
    const text = quoted.includes("\\") ? String(JSON.parse(quoted)) : quoted.slice(1, -1);
    if (colon) numberKey = text;
    // JSON inside a string is data too, so that its escapes hide nothing and it still parses.
    const rewritten = isJsonDocument(text) ? rewriteLiterals(text, rewrite) : rewrite({ text });
    return rewritten === text ? literal : JSON.stringify(rewritten) + (colon ?? "");
  });
}

function nameOfPiece({ text, numberKey }: Piece): string {
  return numberKey === undefined ? `text ${text}` : `number ${text} ${numberKey}`;
}

/** Remembers each piece's result. It is not for a stream, where the text before a piece matters too. */
export function oncePerPiece(rewrite: Rewrite): Rewrite {
  const done = new Map<string, string>();
  return (piece) => {
    const name = nameOfPiece(piece);
    const result = done.get(name) ?? rewrite(piece);
    done.set(name, result);
    return result;
  };
}

/** Rewrites every key, string and number in a value, each distinct one once. A number that is rewritten becomes a string. */
export function rewritePieces<Value>(value: Value, rewrite: Rewrite): Value {
  if (value === undefined) return value;
  const json = JSON.stringify(value);
  const rewritten = rewriteLiterals(json, oncePerPiece(rewrite));
  return rewritten === json ? value : JSON.parse(rewritten);
}

/** Every piece of a value in order, repeats included. */
export function piecesIn(value: unknown): Piece[] {
  const pieces: Piece[] = [];
  rewriteLiterals(JSON.stringify(value) ?? "", (piece) => {
    pieces.push(piece);
    return piece.text;
  });
  return pieces;
}

export function numbersAmong(pieces: readonly Piece[]): Piece[] {
  return pieces.filter(({ numberKey }) => numberKey !== undefined);
}

export async function rewritePiecesAsync<Value>(value: Value, rewrite: AsyncRewrite): Promise<Value> {
  const distinct = new Map(piecesIn(value).map((piece) => [nameOfPiece(piece), piece]));
  const results = await Promise.all([...distinct].map(async ([name, piece]) => [name, await rewrite(piece)] as const));
  const rewritten = new Map(results);
  return rewritePieces(value, (piece) => rewritten.get(nameOfPiece(piece)) ?? "");
}

/** Text that someone will read from end to end. If it is JSON it is screened as one text too, since a key says what its value is. */
export async function rewriteMessageText(text: string, rewrite: AsyncRewrite): Promise<string> {
  if (!isJsonDocument(text)) return rewrite({ text });
  const byPiece = await rewritePiecesAsync(text, rewrite);
  const asOneText = await rewrite({ text: byPiece });
  return isJsonDocument(asOneText) ? asOneText : byPiece;
}
