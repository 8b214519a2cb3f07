// A panel of bars for each cluster. Panels stand side by side, and wrap into bands that each repeat the labels.
import { drawBadge, drawText, fillBox, fillDisc, widest, wrap } from "../draw.js";
import { drawLegend, type LegendEntry } from "../legend.js";
import { counted, formatShare } from "../scale.js";
import type { Box, Ruler, Surface } from "../surface.js";
import { mix } from "../theme.js";
import type { Bar } from "./lines.js";
import {
  fitRows,
  heightOfRows,
  INDENT,
  type PlacedRow,
  placeRows,
  type Row,
  STYLES,
  TEXT_LINE,
  TIGHTEST_ROW,
  widestLabel,
} from "./rows.js";

export interface Panel {
  cluster: number;
  /** Shown in place of a plain dot. */
  number?: number;
  name: string;
  size: number;
  share: number;
}

export interface Content {
  panels: Panel[];
  rows: Row[];
  /** All that there are, drawn or not. */
  columnCount: number;
  markers: boolean;
}

interface Arrangement {
  across: number;
  bands: number;
  labelWidth: number;
  pitch: number;
  /** Each panel's name, in lines. */
  titles: string[][];
  header: number;
  rows: PlacedRow[];
}

const BAND_GAP = 20;
const PANEL_GAP = 14;
const NARROWEST_PANEL = 84;
const LEGEND = 46;
const TITLE = { size: 12, weight: 600 };

/** The panels are spread evenly over as few bands as will hold them. */
function arrange(ruler: Ruler, width: number, { panels, rows }: Content): Arrangement {
  const wanted = widestLabel(ruler, rows);
  const most = Math.max(Math.floor((width - Math.min(wanted, width * 0.36, 170)) / NARROWEST_PANEL), 1);
  const bands = Math.ceil(panels.length / most);
  const across = Math.ceil(panels.length / bands);
  const labelWidth = Math.max(Math.min(wanted, width * 0.42, 320, width - across * NARROWEST_PANEL), 1);
  const pitch = Math.min((width - labelWidth) / across, 420);
  const titles = panels.map(({ name }) => wrap(ruler, name, pitch - PANEL_GAP, 5, TITLE));
  const header = 32 + TEXT_LINE * titles.reduce((lines, title) => Math.max(lines, title.length), 1);
  return { across, bands, labelWidth, pitch, titles, header, rows: placeRows(ruler, rows, labelWidth, width) };
}

export function heightOfPanels(ruler: Ruler, width: number, content: Content): number {
  const { bands, header, rows } = arrange(ruler, width, content);
  return bands * (header + heightOfRows(rows) + BAND_GAP) - BAND_GAP + LEGEND;
}

/** Draws as many of the panels and lines as fit, and says so if that is not all. */
export function drawPanels(surface: Surface, box: Box, content: Content, colors: string[]): void {
  const { panels, columnCount, markers } = content;
  const { ink, background, neutral } = surface.theme;
  const { across, bands: wanted, labelWidth, pitch, titles, header, rows } = arrange(surface, box.width, content);
  const room = box.height - LEGEND + BAND_GAP;
  const shortestBand = header + BAND_GAP + Math.min(rows.length, 3) * TIGHTEST_ROW;
  const bands = Math.min(Math.max(Math.floor(room / shortestBand), 1), wanted);
  const shown = fitRows(rows, room / bands - header - BAND_GAP);

  const texts = shown.flatMap(({ line }) => line?.clusters.map((bar) => bar?.text ?? "") ?? []);
  const valueWidth = Math.min(widest(surface, texts, { size: 11, weight: 600 }) + 6, pitch * 0.6);
  const grey = mix(neutral, background, 0.5);
  for (const [place, panel] of panels.slice(0, bands * across).entries()) {
    let top = box.top + Math.floor(place / across) * (header + heightOfRows(shown) + BAND_GAP);
    const [left, width] = [box.left + labelWidth + (place % across) * pitch + PANEL_GAP, pitch - PANEL_GAP];
    const color = colors[panel.cluster];
    const fills = [color, markers ? grey : mix(color, background, 0.62)];
    drawHeader(surface, panel, titles[place], { left, top, width, height: header }, color);
    top += header;
    for (const row of shown) {
      const { line, height } = row;
      if (place % across === 0) drawLabel(surface, row, { ...box, top, height }, labelWidth);
      if (line)
        drawBar(surface, line.clusters[panel.cluster], line.overall, { left, top, width, height }, valueWidth, fills);
      top += height;
    }
  }

  const entries: LegendEntry[] = [
    { label: "Whole sample", color: ink, mark: "tick" },
    { label: markers ? "Grey: does not mark the segment" : "Pale: close to it", color: grey },
  ];
  const columnsShown = new Set(shown.flatMap(({ line }) => line?.column ?? [])).size;
  const omissions = [
    ...(columnsShown < columnCount ? [`${columnsShown} of ${columnCount} columns`] : []),
    ...(bands < wanted ? [`${bands * across} of ${panels.length} clusters`] : []),
  ];
  if (omissions.length > 0) entries.push({ label: `Showing ${omissions.join(", ")}`, color: background });
  drawLegend(surface, box, entries);
}

function drawHeader(surface: Surface, panel: Panel, title: string[], { left, top, width }: Box, color: string): void {
  if (panel.number === undefined) fillDisc(surface, left + 9, top + 9, 4.5, color);
  else drawBadge(surface, panel.number, left + 9, top + 9, color);
  const size = width > 130 ? ` · ${counted(panel.size, "row")}` : "";
  const style = { size: 11, color: surface.theme.muted, maxWidth: width - 23 };
  drawText(surface, formatShare(panel.share) + size, left + 23, top + 9, style);
  for (const [index, text] of title.entries()) {
    drawText(surface, text, left, top + 31 + index * TEXT_LINE, { ...TITLE, maxWidth: width + PANEL_GAP / 2 });
  }
}

function drawLabel(surface: Surface, row: PlacedRow, cell: Box, labelWidth: number): void {
  const { kind, texts, hint, isUnder } = row;
  const { grid, muted, ink } = surface.theme;
  const indent = isUnder ? INDENT : 0;
  const [left, maxWidth] = [cell.left + indent, kind === "line" ? labelWidth - indent : cell.width];
  const slack = cell.height - (texts.length + (hint ? 1 : 0)) * TEXT_LINE;
  const first = cell.top + TEXT_LINE / 2 + slack * (kind === "line" ? 0.5 : 0.75);
  if (!isUnder && kind !== "part") fillBox(surface, { ...cell, height: 1 }, grid);
  for (const [index, text] of texts.entries()) {
    drawText(surface, text, left, first + index * TEXT_LINE, { ...STYLES[kind], color: ink, maxWidth });
  }
  if (hint) drawText(surface, hint, left, first + texts.length * TEXT_LINE, { ...STYLES.hint, color: muted, maxWidth });
}

function drawBar(
  surface: Surface,
  bar: Bar | null,
  overall: Bar | null,
  cell: Box,
  valueWidth: number,
  [color, pale]: string[],
): void {
  const { ink, muted, grid, background } = surface.theme;
  const middle = cell.top + cell.height / 2;
  const height = Math.min(cell.height - 6, 10);
  const track = { left: cell.left, top: middle - height / 2, width: cell.width - valueWidth, height };
  fillBox(surface, track, mix(grid, background, 0.3));
  if (bar && bar.length > 0) {
    fillBox(surface, { ...track, width: track.width * bar.length }, bar.standsOut ? color : pale);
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
