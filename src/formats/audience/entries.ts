import { type Block, cellsOf, fieldOf, LABEL_DEPTH } from "../blocks.ts";
import { fieldKeyOf } from "../names.ts";
import type { AudienceSegment, EvidenceItem } from "./types.ts";

/** A section as a flat list. Each entry keeps the label above it, since "Avoid" reverses what follows. */
export function listOf(blocks: readonly Block[]): string[] {
  let label = "";
  return blocks.flatMap((block, index) => {
    const next = blocks[index + 1];
    const isLabel = block.kind === "heading" || (block.kind === "paragraph" && /:[*_]{0,2}$/.test(block.text));
    if (isLabel && next && next.kind !== "heading") {
      label = block.text.replace(/[*_]|:[*_]{0,2}$/g, "").slice(0, 200);
      return [];
    }
    const text = block.kind === "row" ? cellsOf(block.text).join("; ") : block.text;
    return [label && !isLabel ? `${label}: ${text}` : text];
  });
}

type Part = "description" | "needs" | "constraints" | "currentAlternatives";

function partNamed(label: string): Part | undefined {
  const key = fieldKeyOf(label);
  if (/^current|^alternatives/.test(key)) return "currentAlternatives";
  return (["description", "needs", "constraints"] as const).find((part) => part === key);
}

export function segmentsOf(blocks: readonly Block[], fallbackName: string): AudienceSegment[] {
  const isSegmentHeading = ({ kind, text }: Block): boolean => kind === "heading" && !partNamed(text);
  const depth = blocks.filter(isSegmentHeading).reduce((least, block) => Math.min(least, block.depth), LABEL_DEPTH + 1);
  const hasParts = blocks.some((block) => partNamed(fieldOf(block.text)?.label ?? block.text));
  if (depth > LABEL_DEPTH && !hasParts && blocks[0]?.kind === "item") {
    return listOf(blocks).map((text) => ({
      name: fieldOf(text)?.label ?? /^\*\*(.+?)\*\*/.exec(text)?.[1] ?? text,
      description: text,
    }));
  }
  const groups: { name: string; blocks: Block[] }[] = [];
  for (const block of blocks) {
    if (isSegmentHeading(block) && block.depth === depth) groups.push({ name: block.text, blocks: [] });
    else if (groups.length > 0) groups.at(-1)?.blocks.push(block);
    // Text above the first segment's heading only introduces the list.
    else if (depth > LABEL_DEPTH) groups.push({ name: fallbackName, blocks: [block] });
  }
  return groups.map((group) => segmentOf(group.name, group.blocks));
}

function segmentOf(name: string, blocks: readonly Block[]): AudienceSegment {
  const parts: Record<Part, string[]> = { description: [], needs: [], constraints: [], currentAlternatives: [] };
  let current: Part = "description";
  for (const { kind, text } of blocks) {
    const field = fieldOf(text);
    const part = partNamed(field?.label ?? (kind === "item" ? "" : text));
    current = part ?? (kind === "heading" ? "description" : current);
    const content = part ? field?.value : text;
    if (content) parts[current].push(content);
  }
  const { description, ...lists } = parts;
  return { name, description: description.join("\n") || name, ...lists };
}

const EVIDENCE_LABEL = /[*_]{0,2}\b(source|finding|date|period|confidence)(?: level)?[*_]{0,2}:[*_]{0,2}/gi;

export function evidenceOf(blocks: readonly Block[]): EvidenceItem[] {
  const entries: { heading: string; text: string }[] = [];
  let [heading, columns]: [string, string[]] = ["", []];
  for (const { kind, text, depth } of blocks) {
    const open = entries.at(-1);
    const key = fieldOf(text)?.key ?? "";
    const continues = (kind === "item" && depth > 0) || /^(?:finding|date|period|confidence)/.test(key);
    if (kind === "heading") heading = text;
    else if (kind === "row" && depth === 1) columns = cellsOf(text);
    else if (kind === "row")
      entries.push({
        heading,
        text: cellsOf(text)
          .map((cell, index) => `${columns[index] ?? ""}: ${cell}`)
          .join(" "),
      });
    else if (open?.heading === heading && continues) open.text += ` ${text}`;
    else entries.push({ heading, text });
  }
  return entries.map((entry) => evidenceItemOf(entry.text, entry.heading));
}

function evidenceItemOf(text: string, heading: string): EvidenceItem {
  const [lead = "", ...labelled] = text.split(EVIDENCE_LABEL).map((part) =>
    part
      .trim()
      .replace(/[;,(]$/, "")
      .trim(),
  );
  const fields = new Map(
    labelled.flatMap((part, index) => (index % 2 === 0 ? [[part.toLowerCase(), labelled[index + 1] ?? ""]] : [])),
  );
  const [, named, said] = /^[*_]{0,2}([^:]{1,120}?)[*_]{0,2}:[*_]{0,2} (.+)$/s.exec(lead) ?? [];
  const source = fields.get("source") || named || (fields.get("finding") && lead) || heading || "Not stated";
  const finding = fields.get("finding") || (fields.get("source") ? lead : said || lead) || text;
  const date = fields.get("date") ?? fields.get("period") ?? /\b20\d\d(?:-\d\d){0,2}\b/.exec(source)?.[0];
  const written = (
    fields.get("confidence") ?? /\b((?:low|medium|high)(?: to \w+)?) confidence\b/i.exec(text)?.[1]
  )?.replace(/[.)]+$/, "");
  // A range counts as its lower end.
  const confidence = (["low", "medium", "high"] as const).find((level) => written?.toLowerCase().includes(level));
  return {
    source,
    finding,
    ...(date && { date }),
    ...(confidence && { confidence }),
    ...(written && written.toLowerCase() !== confidence && { confidenceAsWritten: written }),
  };
}
