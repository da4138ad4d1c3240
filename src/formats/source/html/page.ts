import { CROSS, TICK, UNTICKED_BOX } from "../text/checkboxes.ts";
import { linkTarget } from "../text/links.ts";
import { endsInWholePrice, RAISED_END, RAISED_START } from "../text/superscripts.ts";
import * as is from "./elements.ts";
import { Flow } from "./flow.ts";
import { type Effect, type Element, effectsOf, Stylesheet } from "./stylesheet.ts";
import { type Cell, Table } from "./table.ts";

/** Lines that stand around an earlier message that an email quotes. */
export const QUOTE_START = "\uFDD2";
export const QUOTE_END = "\uFDD3";

/** What an element passes on to those inside it. */
interface Context {
  flow: Flow;
  table?: Table | undefined;
  cell?: Cell | undefined;
  listDepth: number;
  isUnread?: boolean;
  /** Editors strike a to-do through to show that it is done. */
  isDone?: boolean;
  isRaised?: boolean;
  isHeading?: boolean;
  isPreformatted?: boolean;
}

interface OpenElement extends Element {
  context: Context;
  onClose: (() => void)[];
  hasHeading?: boolean;
}

const MAX_CLASSES = 40;
const MAX_TABS = 20;

/** Follows a page's elements as the parser meets them, and writes what a visitor would take as stated. */
export class Page {
  readonly flow = new Flow();
  readonly #root: Context = { flow: this.flow, listDepth: 0 };
  readonly #open: OpenElement[] = [];
  readonly #stylesheet: Stylesheet;
  readonly #marksQuotes: boolean;
  #baseUrl: string | undefined;
  /** The ids of the panels that the last few buttons open. */
  #controlled: (string | undefined)[] = [];

  constructor(html: string, baseUrl: string | undefined, marksQuotes: boolean) {
    this.#stylesheet = new Stylesheet(html);
    this.#baseUrl = baseUrl;
    this.#marksQuotes = marksQuotes;
  }

  get depth(): number {
    return this.#open.length;
  }

  open(name: string, attributes: is.Attributes): void {
    const parent = this.#open.at(-1);
    const context = { ...(parent?.context ?? this.#root) };
    const classes = attributes.class?.split(/\s+/, MAX_CLASSES).filter(Boolean) ?? [];
    const element: OpenElement = { name, id: attributes.id, classes, context, onClose: [] };
    const effects = [...effectsOf(attributes.style ?? ""), ...this.#stylesheet.effectsOn(element, this.#open)];
    this.#open.push(element);
    const isSeenIcon = !context.isUnread || (name === "use" && parent?.name === "svg");
    if (context.cell && isSeenIcon && !effects.includes("hidden")) context.cell.icon ??= is.iconOf(element, attributes);
    if (context.isUnread) return;
    // Google Docs marks a comment only by the link that opens it.
    if (attributes.href?.startsWith("#cmnt_ref")) this.#skipRestOf("div");
    const task = is.taskState(element, attributes, effects);
    context.isDone ||= task === "done";
    if (is.opensPanel(attributes))
      this.#controlled = [...this.#controlled, attributes["aria-controls"]].slice(-MAX_TABS);
    const isPanel = is.isPanel(element, attributes) || (!!element.id && this.#controlled.includes(element.id));
    const isHidden =
      is.isUnseen(element) ||
      is.isComment(element, attributes) ||
      (!isPanel && is.isHidden(element, attributes, effects));
    context.isUnread = isHidden || task === "open" || (!context.isDone && is.isStruck(element, effects));
    // A struck cell keeps its place, or the rest of its row would move under the wrong columns.
    if (/^t[dh]$/.test(name) && !isHidden) this.#openCell(element, attributes);
    if (context.isUnread) context.flow.edge("opened");
    else if (is.isBlock(name) || name === "tr") this.#openBlock(element, attributes);
    else this.#openInline(element, attributes, effects);
  }

  text(text: string): void {
    const element = this.#open.at(-1);
    const { flow, cell, isUnread, isPreformatted } = element?.context ?? this.#root;
    if (element?.name === "title" && cell) cell.icon ??= is.iconOf(element, { title: text });
    if (isUnread) return;
    if (element?.name === "ac:task-status") {
      if (text === "incomplete") this.#skipRestOf("ac:task");
    } else if (isPreformatted) {
      for (const [index, line] of text.split("\n").entries()) {
        if (index > 0) flow.lineBreak();
        flow.text(line);
      }
    } else {
      if (cell && /^(?:check|done|close|clear)$/.test(text)) cell.icon ??= /check|done/.test(text) ? TICK : CROSS;
      flow.text(text);
    }
  }

  close(): void {
    const element = this.#open.pop();
    for (const finish of element?.onClose.reverse() ?? []) finish();
    if (element?.hasHeading) element.context.flow.endCard();
  }

  #skipRestOf(name: string): void {
    const nearest = this.#open.findLastIndex((element) => element.name === name);
    const from = nearest >= 0 && nearest >= this.depth - 4 ? nearest : Math.max(0, this.depth - 2);
    for (const { context } of this.#open.slice(from)) context.isUnread = true;
  }

  #openCell({ name, context }: OpenElement, attributes: is.Attributes): void {
    const isHeader = name === "th" || this.#open.at(-3)?.name === "thead";
    context.cell = context.table?.addCell(isHeader, attributes);
    if (context.cell) context.flow = context.cell.flow;
    else context.flow.text(" ");
    context.table = undefined;
    context.listDepth = 0;
  }

  #openBlock(element: OpenElement, attributes: is.Attributes): void {
    const { name, context, onClose } = element;
    const { flow } = context;
    if (name === "dd" && flow.tail !== "") flow.append(flow.tail.trimEnd().endsWith(":") ? " " : ": ");
    else if (context.isHeading) flow.text(" ");
    else if (flow.tail.trim() !== UNTICKED_BOX && !flow.tail.endsWith(": ")) flow.endLine();
    if (name !== "dt" && !context.isHeading) onClose.push(() => flow.endLine());
    if (name === "dt") flow.endLine();
    if (name === "ul" || name === "ol") context.listDepth++;
    if (name === "pre") context.isPreformatted = true;
    if (name === "li" || /^h\d$/.test(name)) {
      const indent = "  ".repeat(Math.min(Math.max(context.listDepth - 1, 0), 6));
      flow.startLine(name === "li" ? `${indent}- ` : `${"#".repeat(Number(name[1]))} `);
      context.isHeading = name !== "li";
      if (context.isHeading) for (const outer of this.#open.slice(0, -1)) outer.hasHeading = true;
      onClose.push(() => flow.startLine(""));
    }
    if (name === "table") {
      const table = new Table(flow, attributes.role === "presentation");
      context.table = table;
      onClose.push(() => table.end());
    }
    if (name === "tr") onClose.push(() => context.table?.endRow());
    if (this.#marksQuotes && is.isQuotedMail(element, attributes)) {
      flow.block(QUOTE_START);
      onClose.push(() => flow.block(QUOTE_END));
    }
  }

  #openInline(element: OpenElement, attributes: is.Attributes, effects: readonly Effect[]): void {
    const { name, context, onClose } = element;
    const { flow } = context;
    if (name === "br") {
      if (context.isHeading) flow.text(" ");
      else flow.lineBreak();
    } else if (name === "base") this.#baseUrl = linkTarget(attributes.href, this.#baseUrl) ?? this.#baseUrl;
    else if (name === "meta" && attributes.name === "description") {
      flow.endLine();
      flow.text(attributes.content ?? "");
      flow.endLine();
    } else if (name === "input" && /^(?:checkbox|radio)$/i.test(attributes.type ?? ""))
      flow.text(attributes.checked === undefined ? ` ${UNTICKED_BOX} ` : " ☑ ");
    else if (context.isRaised) {
      if (name === "a") flow.append("*");
    } else if (is.isRaised(element, effects) || (is.holdsCents(element) && endsInWholePrice(flow.tail))) {
      context.isRaised = true;
      flow.append(RAISED_START);
      onClose.push(() => flow.append(RAISED_END));
    } else if (effects.includes("block")) {
      flow.text(" ");
      onClose.push(() => flow.text(" "));
    } else if (name !== "wbr" && name !== "sub" && !is.isEditorRun(element, attributes)) {
      flow.edge("opened");
      onClose.push(() => flow.edge("closed"));
    }
    const target = name === "a" && !context.isRaised ? linkTarget(attributes.href, this.#baseUrl) : undefined;
    if (target) onClose.push(() => flow.text(flow.tail.endsWith(target) ? "" : ` (${target})`));
  }
}
