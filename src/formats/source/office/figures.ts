import { type Block, prose } from "./blocks.ts";

const FIGURE =
  /^(?:(?:up to|over|under|from|about) )?[<>~≈+−-]? ?(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3} )? ?(?!0\d)\d[\d.,]*(?:[/–-]\d[\d.,]*)?\+? ?(?:[%x×★€]|[kmb]|bn|mn|million|billion|thousand|ms|min|minutes|h|hrs|hours|days|weeks|months|years|[GTP]B)?\+?\*?$/iu;
const MAX_CAPTION_LENGTH = 140;
const MAX_NAME_LENGTH = 30;

/** Text that is only a figure, and so says nothing without a caption. */
export function isFigure(text: string): boolean {
  return text.length <= 24 && FIGURE.test(text) && !text.endsWith(".");
}

export function isCaption({ kind, text }: Block): boolean {
  return kind !== "row" && text.length <= MAX_CAPTION_LENGTH && /^[/(]?\s?\p{L}/u.test(text) && !isFigure(text);
}

/** "1,840" over "harbours served". */
export function figureThenCaption(figure: string, caption: string): string {
  return /^(?:19|20)\d\d$/.test(figure) ? `${figure}: ${caption}` : `${figure} ${caption}`;
}

/** "Harbours served" over "1,840". */
export function labelThenFigure(label: string, figure: string): string {
  return `${label.replace(/:$/, "")}: ${figure}`;
}

/** Whether the bare numbers among some texts only count steps or agenda points. */
export function areSteps(texts: readonly string[]): boolean {
  return texts.includes("1") && texts.includes("2");
}

/** A price card in one box: a name, a price and a few lines. The name opens each, or they would be true of any card. */
function asPriceCard([name, price, ...rest]: readonly Block[]): Block[] | undefined {
  const isPrice = ({ text }: Block): boolean => isFigure(text) && /\p{Sc}/u.test(text);
  if (!name || !price || rest.length === 0 || !isCaption(name) || !isPrice(price)) return undefined;
  if (name.text.length > MAX_NAME_LENGTH || rest.some((line) => line.kind === "row" || isFigure(line.text)))
    return undefined;
  const rate = /^[\p{Ll}/]/u.test(rest[0]?.text ?? "") ? rest.shift() : undefined;
  const lines = [rate ? figureThenCaption(price.text, rate.text) : price.text, ...rest.map(({ text }) => text)];
  return lines.map((line) => prose(labelThenFigure(name.text, line)));
}

/** Joins each figure that has a line to itself with its caption, within one box or cell. */
export function withFiguresJoined(blocks: readonly Block[]): Block[] {
  const card = asPriceCard(blocks);
  if (card) return card;
  const hasSteps = areSteps(blocks.map(({ text }) => text));
  const isLoneFigure = (block: Block | undefined): boolean =>
    block !== undefined && isFigure(block.text) && !(hasSteps && /^\d$/.test(block.text));
  // Whichever end a figure is at shows on which side the captions are.
  const labelsLead = isLoneFigure(blocks.at(-1)) && !isLoneFigure(blocks[0]);
  const joined: Block[] = [];
  for (let at = 0; at < blocks.length; at++) {
    const [first, second] = [blocks[at], blocks[at + 1]];
    if (!first) break;
    const [figure, caption] = labelsLead ? [second, first] : [first, second];
    if (figure && caption && isLoneFigure(figure) && isCaption(caption)) {
      const text = labelsLead
        ? labelThenFigure(caption.text, figure.text)
        : figureThenCaption(figure.text, caption.text);
      joined.push(first.kind === "item" ? { ...first, text } : prose(text));
      at++;
    } else {
      joined.push(first);
    }
  }
  return joined;
}
