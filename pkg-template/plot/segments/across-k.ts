import { invalid, isRecord } from "../../check.js";
import type { SegmentCandidate } from "../../segment/types.js";
import { clusterPlotChecks, colorsFor, numbersFor, type Picture, show } from "../chart.js";
import { drawText, fillBox } from "../draw.js";
import { drawLegend } from "../legend.js";
import { type Box, inset, type Surface } from "../surface.js";
import { inkOn, mix } from "../theme.js";
import type { Canvas, ClusterPlotOptions, Plot } from "../types.js";
import { layOutFlow, type Ribbon } from "./flow.js";

export type AcrossKOptions = ClusterPlotOptions;

export interface AcrossKPlot extends Plot<AcrossKOptions> {
  /** The number of segments whose column is nearest to `x`, in CSS pixels from the canvas's left edge. */
  kAt(x: number): number;
}

interface Tried {
  readonly k: number;
  readonly candidates: readonly SegmentCandidate[];
}

const LABEL_ROOM = 52;
const AXIS_ROOM = 44;

/**
 * Draws how segments split and persist as k grows (Dolnicar and Leisch 2017). Each k is a column of its segments, and
 * ribbons carry the rows from one to the next. The darker a segment, the better its rows stay together across k.
 *
 * @example
 * const plot = plotSegmentsAcrossK(canvas, result);
 * canvas.onclick = (event) => show(result.withK(plot.kAt(event.offsetX)));
 */
export function plotSegmentsAcrossK(canvas: Canvas, result: Tried, options?: AcrossKOptions): AcrossKPlot {
  const candidates: SegmentCandidate[] = isRecord(result) && Array.isArray(result.candidates) ? result.candidates : [];
  if (candidates.length === 0 || !candidates.every((each) => Array.isArray(each?.flows))) {
    throw invalid("result", "a result of segment, with its candidates", result);
  }
  const marked = candidates.findIndex(({ k }) => k === result.k);
  let area: Box;
  const prepare = (each: AcrossKOptions): Picture => ({
    description: `How the segments split from ${candidates[0].k} to ${candidates.at(-1)?.k}${marked < 0 ? "" : `, with ${result.k} marked`}.`,
    table: {
      columns: ["Segments", "Score", "Stability", "Smallest share", "Least stable across k"],
      rows: candidates.map(({ k, score, stability, shares, stabilitiesAcrossK }) => [
        k,
        score,
        stability,
        Math.min(...shares),
        Math.min(...stabilitiesAcrossK),
      ]),
    },
    heightFor: (width) => Math.min(Math.max(width * 0.42, 300), 380),
    draw(surface, box) {
      const { ink, background } = surface.theme;
      const rest = drawLegend(surface, box, [
        { label: "Stays together", color: mix(background, ink, 0.8) },
        { label: "Breaks up", color: mix(background, ink, 0.2) },
      ]);
      area = inset(rest, { left: LABEL_ROOM, top: 6, bottom: AXIS_ROOM });
      drawFlow(surface, area, candidates, marked, each);
    },
  });
  return Object.assign(show(canvas, { checks: clusterPlotChecks, prepare }, options), {
    kAt(x: number): number {
      const place = Math.floor(((x - area.left) / area.width) * candidates.length) || 0;
      return candidates[Math.min(Math.max(place, 0), candidates.length - 1)].k;
    },
  });
}

function drawFlow(
  surface: Surface,
  area: Box,
  candidates: readonly SegmentCandidate[],
  marked: number,
  options: AcrossKOptions,
): void {
  const { context, theme } = surface;
  const { nodes, ribbons } = layOutFlow(candidates, Math.max(marked, 0));
  const k = candidates[marked]?.k ?? 0;
  const [colors, numbers] = [colorsFor(k, options, surface), numbersFor(k, options)];
  const pitch = area.width / candidates.length;
  const widthOf = (column: number): number => Math.min(pitch * 0.6, 18) * (column === marked ? 1 : 0.45);
  const middleOf = (column: number): number => area.left + (column + 0.5) * pitch;
  const bottom = area.top + area.height;

  if (marked >= 0) {
    const width = Math.min(pitch, 46);
    const band = { left: middleOf(marked) - width / 2, top: area.top - 6, width, height: area.height + AXIS_ROOM + 4 };
    fillBox(surface, band, theme.grid);
  }
  context.globalAlpha = theme.name === "dark" ? 0.42 : 0.34;
  for (const ribbon of ribbons) {
    const { column, kin } = ribbon;
    const ends = [middleOf(column - 1) + widthOf(column - 1) / 2, middleOf(column) - widthOf(column) / 2];
    fillRibbon(surface, area, ends, ribbon, colors[kin] ?? theme.neutral);
  }
  context.globalAlpha = 1;

  for (const [column, candidate] of candidates.entries()) {
    const [x, width, isMarked] = [middleOf(column), widthOf(column), column === marked];
    for (const [segment, node] of nodes[column].entries()) {
      const [top, height] = [area.top + node.top * area.height, node.height * area.height];
      const shade = mix(theme.background, theme.ink, 0.1 + 0.8 * (candidate.stabilitiesAcrossK[segment] || 0) ** 2);
      fillBox(surface, { left: x - width / 2, top, width, height }, isMarked ? colors[segment] : shade);
      if (!isMarked || height < 11) continue;
      const style = { size: 10.5, weight: 600, align: "center", color: inkOn(colors[segment]) } as const;
      drawText(surface, String(numbers[segment]), x, top + height / 2, style);
    }
    const style = { align: "center", weight: isMarked ? 650 : 400 } as const;
    const stability = candidate.stability.toFixed(2).replace(pitch < 30 ? /^0/ : /^$/, "");
    drawText(surface, String(candidate.k), x, bottom + 15, { ...style, size: 13 });
    drawText(surface, stability, x, bottom + 32, { ...style, size: 10.5, color: isMarked ? theme.ink : theme.muted });
  }
  const caption = { size: 10.5, color: theme.muted };
  drawText(surface, "Segments", area.left - LABEL_ROOM, bottom + 15, caption);
  drawText(surface, "Stability", area.left - LABEL_ROOM, bottom + 32, caption);
}

function fillRibbon({ context }: Surface, area: Box, [left, right]: number[], ribbon: Ribbon, color: string): void {
  const [from, to] = [ribbon.leftTop, ribbon.rightTop].map((share) => area.top + share * area.height);
  const [middle, height] = [(left + right) / 2, ribbon.height * area.height];
  context.beginPath();
  context.moveTo(left, from);
  context.bezierCurveTo(middle, from, middle, to, right, to);
  context.lineTo(right, to + height);
  context.bezierCurveTo(middle, to + height, middle, from + height, left, from + height);
  context.fillStyle = color;
  context.fill();
}
