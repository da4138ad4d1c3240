import type { Block } from "./blocks.ts";
import { chartBlocks } from "./chart.ts";
import { DrawingText } from "./drawing-text.ts";
import { withFiguresJoined } from "./figures.ts";
import type { OfficeFile } from "./office-file.ts";
import type { Relationships } from "./relationships.ts";
import { type Attributes, readXml } from "./xml.ts";

function smartArtBlocks(file: OfficeFile, part: string): Block[] {
  const text = new DrawingText(file);
  text.hasBullets = true;
  readXml(file.zip, part, text);
  return withFiguresJoined(text.take().blocks);
}

/** The text of the chart or SmartArt that an element refers to, which is kept in a part of its own. */
export function graphicBlocks(file: OfficeFile, links: Relationships, name: string, attributes: Attributes): Block[] {
  if (name !== "chart" && name !== "relIds") return [];
  const part = links.part(name === "chart" ? attributes.id : attributes.dm);
  if (!part) return [];
  return name === "chart" ? chartBlocks(file, part) : smartArtBlocks(file, part);
}
