// A panel of bars for each cluster. Panels stand side by side, and wrap into bands that each repeat the labels.
import { drawText, fillBox, fillDisc, textWidth, widest } from "../draw.js";
import { drawLegend, type LegendEntry } from "../legend.js";
import { counted, formatShare } from "../scale.js";
import type { Box, Surface } from "../surface.js";
import { mix } from "../theme.js";
import { type Bar, type Line, labelOf } from "./lines.js";

export interface Panel {
  cluster: number;
  name: string;
  color: string;
  size: number;
  share: number;
}

const HEADER = 44;
const LINE = 24;
const TIGHTEST_LINE = 15;
const BAND_GAP = 16;
const PANEL_GAP = 18;
const NARROWEST_PANEL = 100;
const LEGEND = 46;

function mostForLabels(width: number): number {
  return Math.min(width * 0.36, 250);
}

/** The panels are spread evenly over as few bands as will hold them. */
function arrange(width: number, panels: number): { across: number; bands: number } {
  const most = Math.max(Math.floor((width - mostForLabels(width)) / NARROWEST_PANEL), 1);
  const bands = Math.ceil(panels / most);
  return { across: Math.ceil(panels / bands), bands };
}

export function heightOfPanels(width: number, panels: number, lines: number): number {
  return arrange(width, panels).bands * (HEADER + lines * LINE + BAND_GAP) - BAND_GAP + LEGEND;
}

/** Draws as many of the panels and lines as fit, and says so if that is not all. */
export function drawPanels(surface: Surface, box: Box, panels: Panel[], lines: Line[], columnCount: number): void {
  const { across, bands: wanted } = arrange(box.width, panels.length);
  const room = box.height - LEGEND + BAND_GAP;
  const shortestBand = HEADER + BAND_GAP + Math.min(lines.length, 3) * TIGHTEST_LINE;
  const bands = Math.min(Math.max(Math.floor(room / shortestBand), 1), wanted);
  const roomForLines = room / bands - HEADER - BAND_GAP;
  const shown = lines.slice(0, Math.max(Math.floor(roomForLines / TIGHTEST_LINE), 1));
  const step = Math.min(Math.max(roomForLines / shown.length, TIGHTEST_LINE), LINE * 1.25);

  const labelWidth = Math.min(widest(surface, shown.map(labelOf)) + 2, mostForLabels(box.width));
  const pitch = Math.min((box.width - labelWidth) / across, 420);
  const texts = shown.flatMap((line) => line.clusters.map((bar) => bar?.text ?? ""));
  const valueWidth = Math.min(widest(surface, texts, { size: 11, weight: 600 }) + 6, pitch / 2);
  for (const [place, panel] of panels.slice(0, bands * across).entries()) {
    const top = box.top + Math.floor(place / across) * (HEADER + shown.length * step + BAND_GAP);
    const left = box.left + labelWidth + (place % across) * pitch + PANEL_GAP;
    drawHeader(surface, panel, { left, top, width: pitch - PANEL_GAP, height: HEADER });
    for (const [index, line] of shown.entries()) {
      const cell = { left, top: top + HEADER + index * step, width: pitch - PANEL_GAP, height: step };
      if (place % across === 0) drawLabel(surface, line, { ...cell, left: box.left, width: labelWidth });
      drawBar(surface, line.clusters[panel.cluster], line.overall, cell, valueWidth, panel.color);
    }
  }

  const { ink, background, neutral } = surface.theme;
  const entries: LegendEntry[] = [
    { label: "Whole sample", color: ink, mark: "tick" },
    { label: "Pale: close to it", color: mix(neutral, background, 0.5) },
  ];
  const columnsShown = new Set(shown.map(({ column }) => column)).size;
  const omissions = [
    ...(columnsShown < columnCount ? [`${columnsShown} of ${columnCount} columns`] : []),
    ...(bands < wanted ? [`${bands * across} of ${panels.length} clusters`] : []),
  ];
  if (omissions.length > 0) entries.push({ label: `Showing ${omissions.join(", ")}`, color: background });
  drawLegend(surface, box, entries);
}

function drawHeader(surface: Surface, { name, color, size, share }: Panel, { left, top, width }: Box): void {
  fillDisc(surface, left + 4.5, top + 9, 4.5, color);
  drawText(surface, name, left + 14, top + 9, { size: 13, weight: 600, maxWidth: width - 14 });
  const style = { size: 11, color: surface.theme.muted, maxWidth: width + PANEL_GAP / 2 };
  drawText(surface, `${counted(size, "row")} · ${formatShare(share)}`, left, top + 27, style);
}

/** A long name gives way to its category, without which the lines of a column would look alike. */
function drawLabel(surface: Surface, { column, level }: Line, { left, top, width, height }: Box): void {
  const [right, middle] = [left + width, top + height / 2];
  if (level === undefined) {
    drawText(surface, column, right, middle, { align: "right", maxWidth: width });
    return;
  }
  const spare = width - textWidth(surface, `${column}: `);
  const levelWidth = Math.min(textWidth(surface, level), Math.max(spare, width * 0.6));
  drawText(surface, level, right, middle, { align: "right", maxWidth: levelWidth });
  const style = { align: "right", color: surface.theme.muted, maxWidth: width - levelWidth - 2 } as const;
  drawText(surface, `${column}:`, right - levelWidth - 4, middle, style);
}

function drawBar(
  surface: Surface,
  bar: Bar | null,
  overall: Bar | null,
  cell: Box,
  valueWidth: number,
  color: string,
): void {
  const { ink, muted, grid, background } = surface.theme;
  const middle = cell.top + cell.height / 2;
  const height = Math.min(cell.height - 6, 10);
  const track = { left: cell.left, top: middle - height / 2, width: cell.width - valueWidth, height };
  fillBox(surface, track, mix(grid, background, 0.3));
  if (bar && bar.length > 0) {
    fillBox(
      surface,
      { ...track, width: track.width * bar.length },
      bar.standsOut ? color : mix(color, background, 0.62),
    );
  }
  if (overall) {
    const left = track.left + track.width * overall.length - 0.75;
    fillBox(surface, { left, top: track.top - 2.5, width: 1.5, height: height + 5 }, ink);
  }
  drawText(surface, bar?.text ?? "–", track.left + track.width + 6, middle, {
    size: 11,
    maxWidth: valueWidth - 6,
    ...(bar?.standsOut ? { weight: 600 } : { color: muted }),
  });
}
