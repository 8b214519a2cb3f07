// Text and simple marks.
import { type Box, type Ruler, type Surface, snap } from "./surface.js";
import { inkOn } from "./theme.js";

export interface TextStyle {
  /** @default 12 */
  size?: number;
  /** @default 400 */
  weight?: number;
  /** @default the theme's ink */
  color?: string;
  align?: "left" | "center" | "right";
  /** Longer text ends in an ellipsis. */
  maxWidth?: number;
  /** Whether to clear a margin around the letters, for text over other marks. */
  halo?: boolean;
}

/** No label is ever this long, and measuring a whole essay is slow. */
const LONGEST_TEXT = 200;

export function textWidth({ context, font }: Ruler, text: string, { size = 12, weight = 400 }: TextStyle = {}): number {
  context.font = `${weight} ${size}px ${font}`;
  return context.measureText(text.slice(0, LONGEST_TEXT)).width;
}

export function widest(ruler: Ruler, texts: readonly string[], style?: TextStyle): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(ruler, text, style)), 0);
}

/** Breaks text after spaces and underscores. The last line takes all that is left, for `drawText` to shorten. */
export function wrap(ruler: Ruler, text: string, width: number, mostLines: number, style?: TextStyle): string[] {
  const lines = [""];
  for (const word of text.replace(/\s+/g, " ").split(/(?<=[ _/])/)) {
    const line = lines[lines.length - 1];
    const isFull = line !== "" && lines.length < mostLines && textWidth(ruler, (line + word).trimEnd(), style) > width;
    if (isFull) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trim());
}

/** `y` is the middle of the line. */
export function drawText(surface: Surface, text: string, x: number, y: number, style: TextStyle = {}): void {
  const { context, theme } = surface;
  const letters = [...text.slice(0, LONGEST_TEXT)];
  let shown = letters.join("");
  while (textWidth(surface, shown, style) > (style.maxWidth ?? Infinity) + 0.5 && letters.pop() !== undefined) {
    shown = `${letters.join("").trimEnd()}…`;
  }
  // The "middle" baseline differs between browsers, and sets digits too high.
  const baseline = y + 0.36 * (style.size ?? 12);
  context.textAlign = style.align ?? "left";
  if (style.halo) {
    Object.assign(context, { strokeStyle: theme.background, lineWidth: 3, lineJoin: "round" });
    context.strokeText(shown, x, baseline);
  }
  context.fillStyle = style.color ?? theme.ink;
  context.fillText(shown, x, baseline);
}

/** With sharp edges; a side of 1 makes a rule. */
export function fillBox(surface: Surface, box: Box, color: string): void {
  const { left, top, width, height } = snap(surface, box);
  surface.context.fillStyle = color;
  surface.context.fillRect(left, top, width, height);
}

export function fillDisc({ context }: Surface, x: number, y: number, radius: number, color: string): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = color;
  context.fill();
}

/** A cluster's number on a disc of its colour. */
export function drawBadge(surface: Surface, number: number, x: number, y: number, color: string): void {
  fillDisc(surface, x, y, 9, color);
  drawText(surface, String(number), x, y, { size: 10.5, weight: 600, align: "center", color: inkOn(color) });
}

export function strokePath(
  { context }: Surface,
  points: readonly (readonly number[])[],
  color: string,
  width: number,
  dashes: number[] = [],
): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineCap: "round", lineJoin: "round" });
  context.setLineDash(dashes);
  context.stroke();
  context.setLineDash([]);
}

export function clipTo({ context }: Surface, { left, top, width, height }: Box, draw: () => void): void {
  context.save();
  try {
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    draw();
  } finally {
    context.restore();
  }
}
