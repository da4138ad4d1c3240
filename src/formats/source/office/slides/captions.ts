import { prose } from "../blocks.ts";
import { areSteps, figureThenCaption, isCaption, isFigure, labelThenFigure } from "../figures.ts";
import type { Box, Shape } from "./shapes.ts";

type Side = "below" | "right" | "above" | "left";

/** The likeliest first. */
const SIDES: readonly Side[] = ["below", "right", "above", "left"];
/** Three quarters of an inch. */
const MAX_GAP = 685_800;
const MAX_SHAPES = 150;
const RATE = /^(?:\/|per |an? (?:month|year))/i;

function transposed({ x, y, width, height }: Box): Box {
  return { x: y, y: x, width: height, height: width };
}

/** How far `other` is from `box` on one side, if it is in line with it there. */
function gapTo(box: Box, other: Box, side: Side): number | undefined {
  if (side === "right") return gapTo(transposed(box), transposed(other), "below");
  if (side === "left") return gapTo(other, box, "right");
  if (side === "above") return gapTo(other, box, "below");
  const overlap = Math.min(box.x + box.width, other.x + other.width) - Math.max(box.x, other.x);
  const gap = other.y - (box.y + box.height);
  const isInLine = overlap >= 0.6 * Math.min(box.width, other.width);
  return isInLine && gap <= MAX_GAP && gap > -0.6 * Math.min(box.height, other.height) ? gap : undefined;
}

function nearest({ box }: Shape, others: readonly Shape[], side: Side): Shape | undefined {
  let best: { shape: Shape; gap: number } | undefined;
  for (const shape of others) {
    const gap = box && shape.box && shape.box !== box ? gapTo(box, shape.box, side) : undefined;
    if (gap !== undefined && (!best || gap < best.gap)) best = { shape, gap };
  }
  return best?.shape;
}

/** Each figure with the caption on one side of it. A line that runs past several figures is the caption of none. */
function pairsOn(side: Side, figures: readonly Shape[], shapes: readonly Shape[]): [Shape, Shape][] {
  const pairs = figures.flatMap((figure): [Shape, Shape][] => {
    const caption = nearest(figure, shapes, side);
    const [first] = caption?.blocks ?? [];
    const isLabel = side === "above" || side === "left";
    return caption && first && isCaption(first) && !(isLabel && caption.blocks.length > 1) ? [[figure, caption]] : [];
  });
  return pairs.filter(([, caption]) => pairs.filter(([, other]) => other === caption).length === 1);
}

function textOf({ blocks }: Shape): string {
  return blocks[0]?.text ?? "";
}

/** Joins each box that is only a figure with the box beside it that says what it measures. */
export function withCaptionsJoined(shapes: readonly Shape[]): Shape[] {
  if (shapes.length > MAX_SHAPES) return [...shapes];
  const hasSteps = areSteps(shapes.map(textOf));
  let figures = shapes.filter(
    (shape) => shape.blocks.length === 1 && isFigure(textOf(shape)) && !(hasSteps && /^\d$/.test(textOf(shape))),
  );
  let free = [...shapes];
  const joined = new Map<Shape, Shape>();
  // A slide keeps its captions on one side, so the side that pairs most figures goes first.
  for (let round = 0; round < SIDES.length && figures.length > 0; round++) {
    const options = SIDES.map((side) => ({ side, pairs: pairsOn(side, figures, free) }));
    const { side, pairs } = options.reduce((best, option) => (option.pairs.length > best.pairs.length ? option : best));
    const used = new Set(pairs.flat());
    free = free.filter((shape) => !used.has(shape));
    figures = figures.filter((figure) => !used.has(figure));
    const prices = pairs.flatMap(([figure]) => (/\p{Sc}/u.test(textOf(figure)) ? [figure] : []));
    const names = new Map(side === "below" && prices.length > 1 ? pairsOn("above", prices, free) : []);
    for (const [figure, caption] of pairs) {
      let text =
        side === "above" || side === "left"
          ? labelThenFigure(textOf(caption), textOf(figure))
          : figureThenCaption(textOf(figure), textOf(caption));
      // On a price card, the plan's name is above "$19" and "per month".
      const name = RATE.test(textOf(caption)) ? pairsOn("above", [figure], free)[0]?.[1] : names.get(figure);
      if (name) text = labelThenFigure(textOf(name), text);
      free = free.filter((shape) => shape !== name);
      joined.set(figure, { ...figure, blocks: [prose(text), ...caption.blocks.slice(1)] });
    }
  }
  return shapes.flatMap((shape) => joined.get(shape) ?? (free.includes(shape) ? [shape] : []));
}
