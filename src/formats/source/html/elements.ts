import { CROSS, TICK } from "../text/checkboxes.ts";
import type { Effect, Element } from "./stylesheet.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

const UNSEEN = /^(?:script|style|noscript|template|svg|iframe|select|textarea|rt|rp|xml|comment|ac:task-id)$/;
const BLOCK =
  /^(?:p|div|section|article|header|footer|main|nav|aside|blockquote|pre|ul|ol|li|dl|dt|dd|h[1-6]|table|caption|form|fieldset|legend|figure|figcaption|hr|title|address|center|details|summary|button|dialog|ac:task)$/;
const STRUCK_CLASS =
  /(?:^|[-_])(?:line-?through|strike(?:-?(?:through|thru|out))?|struck|crossed-out|(?:old|was|original|previous|former)[-_]*price|price[-_]*(?:old|was|original|before|compare)|compare[-_]*(?:at(?:[-_]*price)?|price))$/i;
/** These describe a container that holds the new price too. */
const STATE_CLASS = /(?:^|[-_])(?:has|no|not|with|show|hide)[-_]|:/i;
const HIDDEN_CLASS = /^(?:hidden|d-none|is-hidden|w-condition-invisible)$/;
const SHOWN_CLASS = /:(?:block|flex|grid|inline|table|contents)|^d-\w+-(?:block|flex|grid|inline|table)/;
const PANEL_CLASS =
  /(?:^|[-_])(?:accordion|tabs?|faq|toggle|collapsible)[-_]*(?:content|panel|pane|body|answer|collapse)$|^answer$/i;
const COMMENT_CLASS = /^(?:msocom(?:txt|anchor|off)|MsoComment(?:Text|Reference|Subject)|msoDel|comment-indicator)$/;
const RAISED_CLASS = /^(?:sup|superscript|align-super|Mso(?:Foot|End)noteReference|footnote-ref(?:erence)?)$/;
const CENTS_CLASS = /(?:^|[-_])(?:cents?|decimals?|fraction|pence)$|[a-z](?:Cents|Decimals?|Fraction)$/;
const YES = /^(?:yes|included|available|supported|true|ja|oui|sí|[✓✔✅☑]\uFE0F?)$|^(?:included|available) in\b/i;
const NO = /^(?:no|excluded|unavailable|false|nein|non|[✗✘✕✖❌]\uFE0F?)$|^not (?:included|available|supported)\b/i;
const TICK_NAME = /(?:^|[\s/_#(-])(?:check(?:mark)?|tick|checkbox-on)(?:$|[\s._)-])/i;
const CROSS_NAME =
  /(?:^|[\s/_#(-])(?:cross|times|xmark|close|checkbox-off)(?:$|[\s._)-])|(?:^|[a-z]{2}-|\/)x(?:$|[\s.]|-(?:circle|mark|lg))/i;

export function isBlock(name: string): boolean {
  return BLOCK.test(name);
}

export function isStruck({ name, classes }: Element, effects: readonly Effect[]): boolean {
  if (/^(?:del|s|strike)$/.test(name) || effects.includes("struck")) return true;
  return classes.some((className) => STRUCK_CLASS.test(className) && !STATE_CLASS.test(className));
}

/** The answer of an FAQ or the body of a tab, which a visitor opens. */
export function isPanel({ classes }: Element, attributes: Attributes): boolean {
  const isLabelled = attributes.role === "region" && attributes["aria-labelledby"] !== undefined;
  return attributes.role === "tabpanel" || isLabelled || classes.some((className) => PANEL_CLASS.test(className));
}

/** The control of a panel, and not of a menu or a dialog. */
export function opensPanel(attributes: Attributes): boolean {
  const isToggle = attributes["aria-expanded"] !== undefined || attributes.role === "tab";
  return isToggle && attributes["aria-haspopup"] === undefined;
}

export function isUnseen({ name }: Element): boolean {
  return UNSEEN.test(name);
}

export function isHidden({ name, classes }: Element, attributes: Attributes, effects: readonly Effect[]): boolean {
  if (effects.includes("hidden")) return true;
  if (attributes.hidden !== undefined) return attributes.hidden !== "until-found";
  const isHiddenByClass = name !== "body" && classes.some((className) => HIDDEN_CLASS.test(className));
  return isHiddenByClass && !classes.some((className) => SHOWN_CLASS.test(className));
}

/** A reviewer's comment or its mark, as Word, Google Docs and LibreOffice export them. */
export function isComment({ classes }: Element, { href = "", style = "" }: Attributes): boolean {
  return (
    /^#(?:cmnt|_msocom|_msoanchor)/.test(href) ||
    /mso-element:\s*comment/.test(style) ||
    classes.some((className) => COMMENT_CLASS.test(className))
  );
}

/** Whether an element is a to-do that is done or one that is open. Most are neither. */
export function taskState(
  { name, classes }: Element,
  attributes: Attributes,
  effects: readonly Effect[],
): "done" | "open" | undefined {
  if (classes.includes("to-do-children-checked")) return "done";
  if (classes.includes("to-do-children-unchecked")) return "open";
  const state =
    attributes["data-task-state"] ??
    (name === "li" ? (attributes["aria-checked"] ?? attributes["data-checked"] ?? attributes["data-list"]) : undefined);
  if (/^(?:true|checked|DONE)$/.test(state ?? "")) return "done";
  if (/^(?:false|unchecked|TODO)$/.test(state ?? "")) return "open";
  if (name === "li" && classes.includes("checked")) return "done";
  return attributes["data-inline-task-id"] !== undefined || effects.includes("unticked") ? "open" : undefined;
}

export function isRaised({ name, classes }: Element, effects: readonly Effect[]): boolean {
  return name === "sup" || effects.includes("raised") || classes.some((className) => RAISED_CLASS.test(className));
}

export function holdsCents({ name, classes }: Element): boolean {
  return name === "small" || name === "sub" || classes.some((className) => CENTS_CLASS.test(className));
}

/** A word processor starts a new span wherever an edit began, even within a figure. */
export function isEditorRun({ name, classes }: Element, { lang, style = "" }: Attributes): boolean {
  if (name === "font") return true;
  if (name !== "span" || /margin|padding|display/.test(style)) return false;
  if (classes.length > 0)
    return classes.every((className) => /^(?:c\d+|T\d+|SpellE|GramE|\w*TextRun|SCX\w+|BCX\d+)$/.test(className));
  return lang !== undefined || /mso-|font-family|letter-spacing/.test(style);
}

/** The tick or cross that an icon shows, by its label or else by its name. */
export function iconOf({ name }: Element, attributes: Attributes): string | undefined {
  const label = (attributes["aria-label"] ?? attributes.alt ?? attributes.title ?? "").trim();
  if (NO.test(label)) return CROSS;
  if (YES.test(label)) return TICK;
  if (!/^(?:img|svg|use|i|span|div)$/.test(name)) return undefined;
  const file = (attributes.src ?? attributes.href ?? attributes["xlink:href"] ?? "").slice(-60);
  const names = `${label.length < 20 ? label : ""} ${attributes.class ?? ""} ${attributes["data-icon"] ?? ""} /${file}`;
  if (CROSS_NAME.test(names)) return CROSS;
  return TICK_NAME.test(names) ? TICK : undefined;
}

export function isQuotedMail({ name, classes }: Element, { type }: Attributes): boolean {
  if (name === "blockquote") return type === "cite" || classes.some((className) => /quote$/.test(className));
  return classes.includes("yahoo_quoted");
}
