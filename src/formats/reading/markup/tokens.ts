import type { Span } from "../../spans.ts";
import type { Aside } from "../aside.ts";

export interface Attribute extends Span {
  /** In lower case. */
  name: string;
  value: Span;
  text: string;
}

export interface Tag extends Span {
  kind: "open" | "close";
  /** In lower case, unless it is an MDX component's. */
  name: string;
  attributes: Attribute[];
  isSelfClosing: boolean;
  /** The tag that closes or opens it, by its place among the tokens. */
  partner?: number;
}

export type Token =
  | Tag
  /** Written in the draft's own format. */
  | (Span & { kind: "text" })
  /** Shown letter for letter, as a string in MDX is. */
  | (Span & { kind: "literal" })
  /** Replaced by this Markdown. */
  | (Span & { kind: "swap"; markdown: string })
  | (Span & { kind: "aside"; as: Aside["kind"] });

/** The tokens of one construct, and where it ends. */
export interface Found {
  tokens: Token[];
  end: number;
}

export function unseen(start: number, end: number): Token {
  return { kind: "aside", as: "unseen", start, end };
}

export function isTag(token: Token | undefined): token is Tag {
  return token?.kind === "open" || token?.kind === "close";
}

export function attributeOf({ attributes }: Tag, name: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.name === name);
}
