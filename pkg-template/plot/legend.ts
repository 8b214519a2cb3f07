import { drawText, fillDisc, strokePath, textWidth } from "./draw.js";
import { type Box, inset, type Surface } from "./surface.js";

export interface LegendEntry {
  label: string;
  color: string;
  /** @default "dot" */
  mark?: "dot" | "ring" | "tick" | "dashes";
}

const LINE_HEIGHT = 20;
const MARK_ROOM = 15;
const GAP = 16;
const MORE_ROOM = 70;

/** Draws the entries along the bottom of `box`, as many as a quarter of it holds, and returns what is left of it. */
export function drawLegend(surface: Surface, box: Box, entries: readonly LegendEntry[]): Box {
  if (entries.length === 0) return box;
  const mostLines = Math.min(Math.max(Math.floor(box.height / 4 / LINE_HEIGHT), 1), 4);
  const maxWidth = Math.min(box.width - MARK_ROOM, 260);
  const placed: { entry: LegendEntry; x: number; line: number }[] = [];
  let [x, line] = [0, 0];
  for (const entry of entries) {
    const width = MARK_ROOM + Math.min(textWidth(surface, entry.label), maxWidth);
    if (x > 0 && x + width > box.width && line + 1 < mostLines) [x, line] = [0, line + 1];
    const reserved = line + 1 === mostLines && placed.length + 1 < entries.length ? MORE_ROOM : 0;
    if (x > 0 && x + width + reserved > box.width) break;
    placed.push({ entry, x, line });
    x += width + GAP;
  }

  const middleOf = (index: number): number => box.top + box.height - (line - index) * LINE_HEIGHT - 7;
  for (const { entry, ...at } of placed) {
    drawMark(surface, entry, box.left + at.x + 5, middleOf(at.line));
    drawText(surface, entry.label, box.left + at.x + MARK_ROOM, middleOf(at.line), { maxWidth });
  }
  const left = entries.length - placed.length;
  if (left > 0) drawText(surface, `+${left} more`, box.left + x, middleOf(line), { color: surface.theme.muted });
  return inset(box, { bottom: (line + 1) * LINE_HEIGHT + 6 });
}

function drawMark(surface: Surface, { color, mark = "dot" }: LegendEntry, x: number, y: number): void {
  if (mark === "tick" || mark === "dashes") {
    const [across, down] = mark === "tick" ? [0, 5] : [5, 0];
    const ends = [-1, 1].map((sign) => [x + sign * across, y + sign * down]);
    strokePath(surface, ends, color, mark === "tick" ? 2 : 1, mark === "tick" ? [] : [3, 4]);
    return;
  }
  fillDisc(surface, x, y, 4.5, color);
  if (mark === "ring") fillDisc(surface, x, y, 3, surface.theme.background);
}
