import { refuseTooLarge } from "./errors.ts";
import { MAX_PARAGRAPH_LENGTH } from "./xml.ts";

export interface RunStyle {
  isRaised?: boolean | undefined;
  link?: string | undefined;
  font?: string | undefined;
}

const MAX_RUNS = 50_000;
const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/** Symbol fonts draw ticks and boxes for ordinary letters. */
const SYMBOLS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  wingdings: { ü: "✓", û: "✗", þ: "☑", ý: "☒", x: "☒", "¨": "☐", o: "☐", q: "☐", r: "☐", à: "→", è: "→" },
  "wingdings 2": { P: "✓", O: "✗", R: "☑", T: "☒", S: "☒", "£": "☐" },
  webdings: { a: "✓", r: "✗" },
  symbol: { "±": "±", "³": "≥", "£": "≤", "´": "×", m: "µ", "°": "°", "»": "≈", "-": "-", "%": "%" },
};

function inFont(text: string, font: string | undefined): string {
  const name = font?.toLowerCase() ?? "";
  if (!Object.hasOwn(SYMBOLS, name)) return text;
  return text.replace(/[!-ÿ\uF020-\uF0FF]/g, (character) => {
    const letter = String.fromCharCode(character.charCodeAt(0) & 0xff);
    return SYMBOLS[name]?.[letter] ?? (name === "symbol" && /[\d.,]/.test(letter) ? letter : " ");
  });
}

/** What a superscript adds to the text before it. It never makes a figure longer, except by its cents. */
function readRaised(before: string, raised: string, after: string): string {
  const mark = raised.trim();
  const isWholePrice =
    /\p{Sc} ?\d[\d,]*$/u.test(before) || (/(?<![.,\d])\d+$/.test(before) && /^ ?\p{Sc}(?!\d)/u.test(after));
  if (/^[.,]?\d\d$/.test(mark) && isWholePrice) return raised.replace(/^\s*[.,]?/, ".");
  if (/^\d\d$/.test(mark) && /\p{Sc} ?\d[\d,]*\.$/u.test(before) && !/^ +\p{Lu}|^$/u.test(after)) return raised;
  const isArea =
    /^[23]$/.test(mark) &&
    /(?:(?<!\p{L})(?:[kcm]?m|ft|yd|mi)|\d ?in)$/u.test(before) &&
    !/\p{Sc}[\d.,]+ ?m$/u.test(before);
  const isPower = /^-?\d{1,2}$/.test(mark) && /\d ?[×x*·] ?10$/.test(before);
  if (isArea || isPower) return raised.replace(/\d/g, (digit) => RAISED_DIGITS[Number(digit)] ?? "").replace("-", "⁻");
  if (/^(?:st|nd|rd|th|e|er|re|ère|ème|nde|[ºª])$/i.test(mark) || /^[\p{Sc}%+®™©°]$/u.test(mark)) return raised;
  if (/^(?:TM|SM)$/.test(mark)) return raised.replace(mark, "™");
  const isNoteMark = /^[[(]?(?:\d{1,3}(?:[,–-] ?\d{1,3})*|[a-z]|[ivx]{2,4}|[*†‡§]+)?[\])]?$/.test(mark);
  if (!isNoteMark) return ` ${mark} `;
  return mark !== raised || /^[\p{L}\d]/u.test(after) ? " " : "";
}

/** Gathers the runs of one paragraph or cell. Tabs and line breaks are kept. */
export class Runs {
  readonly #runs: { text: string; isRaised: boolean; link: string | undefined }[] = [];
  #length = 0;
  #count = 0;

  add(written: string, { isRaised = false, link, font }: RunStyle = {}): void {
    const text = inFont(written, font);
    if (text === "") return;
    const last = this.#runs.at(-1);
    const continuesLast = last?.isRaised === isRaised && last.link === link;
    if (continuesLast) last.text += text;
    else this.#runs.push({ text, isRaised, link });
    this.#length += text.length + (continuesLast ? 0 : (link?.length ?? 0));
    if (this.#length > MAX_PARAGRAPH_LENGTH || ++this.#count > MAX_RUNS) {
      refuseTooLarge("one of its paragraphs or cells is too long");
    }
  }

  text(): string {
    const pieces: string[] = [];
    let label = "";
    for (const [index, { text, isRaised, link }] of this.#runs.entries()) {
      const next = this.#runs[index + 1];
      const before = this.#runs[index - 1]?.text.slice(-30) ?? "";
      const piece = isRaised ? readRaised(before, text, next?.text.slice(0, 9) ?? "") : text;
      pieces.push(piece);
      label = link ? label + piece : "";
      if (!link || next?.link === link) continue;
      if (label.trim() !== "" && label.trim() !== link) pieces.push(` (${link})${label.endsWith(" ") ? " " : ""}`);
      label = "";
    }
    return withoutTypedSuperscripts(pieces.join("")).replace(/[\u00AD\u200B\uFEFF\uE000-\uF8FF]/g, "");
  }
}

/** Superscript characters after a figure are read as a raised run would be. */
function withoutTypedSuperscripts(text: string): string {
  return text.replace(/(?<=[\d%])[⁰¹²³⁴-⁹]+/g, (raised, at: number) => {
    const digits = [...raised].map((digit) => RAISED_DIGITS.indexOf(digit)).join("");
    const end = at + raised.length;
    return readRaised(text.slice(Math.max(0, at - 30), at), digits, text.slice(end, end + 9));
  });
}
