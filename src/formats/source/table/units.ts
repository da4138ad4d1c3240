/** What a column's name, a row's label or a title says of the bare numbers under it. */
export interface Unit {
  /** The name without its scale, which moves to the numbers. */
  name: string;
  currency: string;
  scale: string;
  isPercent: boolean;
}

const CURRENCY = "(?:US|[ACS])?[$€£¥₹]|(?<![a-z])(?:USD|EUR|GBP|CHF|CAD|AUD|JPY|INR|SEK|NOK|DKK|PLN)";
const SCALES: readonly [scale: string, anywhere: string, withCurrency: string][] = [
  ["thousand", String.raw`thousands?|(?<![\d,.])['’]?000['’]?s?|tsd\.?`, "k"],
  ["million", String.raw`millions?|millionen|mio\.?|mn|mln`, "mm?"],
  ["billion", String.raw`billions?|mrd\.?|bn`, "b"],
];
const SCALE_PATTERNS = SCALES.map(([scale, anywhere, short]) => {
  const end = String.raw`(?![\p{L}\d²³])`;
  const named = String.raw`(?:\bin |(?<=[(\[,] ?)|(?<=(?:${CURRENCY}) ?))(?:${anywhere})(?: of)?${end}`;
  const last = ` ${scale}s$`;
  const after = `(?<=(?:${CURRENCY}) ?)(?:${short})${end}`;
  const before = String.raw`(?<![\p{L}\d])(?:${short}|${anywhere}) ?(?=${CURRENCY})`;
  return { scale, pattern: new RegExp([named, last, after, before].join("|"), "iu") };
});
const CURRENCY_PATTERN = new RegExp(`(?:${CURRENCY})(?![a-z]{3})`, "i");
const SYMBOLS: Readonly<Record<string, string>> = { USD: "$", EUR: "€", GBP: "£" };
const MONEY =
  /\b(?:revenues?|sales|turnover|profit|income|costs?|expenses?|ebitda?|arr|mrr|cash|assets|funding|budget|spend(?:ing)?)\b/i;
const COUNT =
  /\b(?:\p{L}{2,}[^\Wsui]s|count|total|number of|staff|people|headcount|quantity|qty|price|cost|revenue|capacity|stock)\b/iu;
const NO_COUNT =
  /\b(?:years?|dates?|since|from|until|founded|established|opened|opens|launch\w*|released?|built|joined|won|starts|ends|expires|awards?|notes|comments|details|series|models?|codes?|ids?|vintage|edition)\b/i;
const BARE_NUMBER = /^([(-]?)(\p{Sc}?) ?(\d[\d,]*(?:\.\d+)?)(\)?)$/u;

export function unitOf(name: string): Unit {
  const head = name.slice(0, 200);
  // In "Deals over $1m" or "Orders of $500", the amount is not a unit.
  const hasAmount = /\p{Sc} ?[1-9]/u.test(head);
  const code = hasAmount ? "" : (CURRENCY_PATTERN.exec(head)?.[0].toUpperCase() ?? "");
  const found = hasAmount ? undefined : SCALE_PATTERNS.find(({ pattern }) => pattern.test(head));
  const unscaled = found
    ? name.replace(found.pattern, "").replace(/ ?(?:\( ?\)|\[ ?\])|,? +(?=[)\]]|$)|(?<=\() +/g, "")
    : name;
  return {
    name: unscaled,
    currency: SYMBOLS[code] ?? code.replace(/^[A-Z]{3}$/, "$& "),
    scale: found?.scale ?? "",
    isPercent: /(?<!\d ?)%/.test(head),
  };
}

/** A title's "in $ thousands" is about money, and not about head counts or prices per share. */
function isScaledByTitle(symbol: string, names: string): boolean {
  return (symbol !== "" || MONEY.test(names)) && !/\bper\b|%|\b(?:price|margin|growth|staff|year)\b/i.test(names);
}

/** "Customers: 1840" would be taken for a year, and "Customers: 1,840" cannot be. */
function groupedIfCount(cell: string, column: string, label: string): string {
  if (!/^(?:1[5-9]|2[01])\d\d$/.test(cell)) return cell;
  // A label says what is counted only where the column does not say anything: it may be "Acme Roofs".
  const isByLabel = /^$|\d|^value$/i.test(column) && COUNT.test(label) && !NO_COUNT.test(label);
  const isCount = isByLabel || (COUNT.test(column) && !NO_COUNT.test(column));
  return isCount ? `${cell.slice(0, 1)},${cell.slice(1)}` : cell;
}

/** Writes into a bare number the scale that stands apart from it, and the unit that its row's label gives. */
export function withUnit(written: string, column: Unit, label: Unit, title: Unit | undefined): string {
  const cell = groupedIfCount(written, column.name, label.name);
  if (!column.scale && !label.scale && !label.currency && !label.isPercent && !title) return cell;
  const [, open = "", symbol = "", digits, close = ""] = BARE_NUMBER.exec(cell) ?? [];
  if (!digits || column.isPercent || /^(?:year|id|rank)$/i.test(column.name)) return cell;
  const byTitle = title && isScaledByTitle(symbol, `${column.name} ${label.name}`) ? title : undefined;
  const scaled = [column, label, byTitle].find((unit) => unit?.scale);
  if (scaled) return `${open}${symbol || scaled.currency || column.currency}${digits} ${scaled.scale}${close}`;
  if (symbol || column.currency) return cell;
  return label.isPercent ? `${open}${digits}%${close}` : `${open}${label.currency}${digits}${close}`;
}

/** A row of a printed table, with the "€ million" of its label, its column or the table's corner written into its numbers. */
export function withScales(row: readonly string[], names: readonly string[]): string[] {
  const label = unitOf(row[0] ?? "");
  const corner = unitOf(names[0] ?? "");
  return row.map((cell, index) => {
    if (index === 0 || !BARE_NUMBER.test(cell)) return cell;
    const column = unitOf(names[index] ?? "");
    return label.scale || column.scale || corner.scale ? withUnit(cell, column, label, corner) : cell;
  });
}
