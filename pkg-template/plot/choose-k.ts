import type { Candidate, Criterion, KChoice } from "../api.js";
import { invalid, isRecord, oneOf, wholeNumber } from "../check.js";
import { drawFrame } from "./axes.js";
import { type Picture, plotChecks, show } from "./chart.js";
import { drawText, fillBox, fillDisc, strokePath } from "./draw.js";
import { extent, padded } from "./scale.js";
import { clusterColors, mix } from "./theme.js";
import type { Canvas, Plot, PlotOptions } from "./types.js";

type Score = Criterion | "objective";

export interface ChooseKPlotOptions extends PlotOptions {
  /** The score to draw; `"objective"` gives the elbow curve. @default the criterion that made the choice */
  score?: Score;
  /** The number of clusters to mark. @default the chosen one */
  k?: number;
}

const TITLES: Record<Score, string> = {
  silhouette: "Mean silhouette",
  pham: "Pham's f(K)",
  calinskiHarabasz: "Calinski–Harabasz index",
  daviesBouldin: "Davies–Bouldin index",
  gap: "Gap statistic",
  objective: "Objective",
};

/**
 * Draws a score against the number of clusters, and marks the choice.
 *
 * @example plotChooseK(canvas, chooseK(rows, { max: 8 }));
 */
export function plotChooseK(canvas: Canvas, choice: KChoice, options?: ChooseKPlotOptions): Plot<ChooseKPlotOptions> {
  if (!isRecord(choice) || !Array.isArray(choice.candidates) || !choice.candidates.every(isRecord)) {
    throw invalid("choice", "a result of chooseK", choice);
  }
  const checks = { ...plotChecks, score: oneOf(Object.keys(TITLES)), k: wholeNumber(1) };
  const prepare = ({ score = choice.criterion, k = choice.k }: ChooseKPlotOptions): Picture =>
    curve(choice.candidates, checks.score(score, "score") as Score, k);
  return show(canvas, { checks, prepare }, options);
}

function curve(candidates: readonly Candidate[], score: Score, marked: number): Picture {
  const points = candidates.flatMap(({ k, [score]: value, gapError }) =>
    Number.isFinite(value) ? { k, value: Number(value), error: score === "gap" ? (gapError ?? 0) : 0 } : [],
  );
  const [least, most] = extent(candidates.map(({ k }) => k));
  return {
    description: `${TITLES[score]} for ${least} to ${most} clusters, with ${marked} marked.`,
    table: {
      columns: ["k", TITLES[score], ...(score === "gap" ? ["Standard error"] : [])],
      rows: candidates.map((each) => [each.k, each[score], ...(score === "gap" ? [each.gapError] : [])]),
    },
    draw(surface, box) {
      const { theme } = surface;
      const [color] = clusterColors(1, theme.name);
      const ticks = candidates.map(({ k }) => ({ value: k, label: String(k) }));
      const range = padded(extent(points.flatMap(({ value, error }) => [value - error, value + error])), 0.12);
      const { area, x, y } = drawFrame(
        surface,
        box,
        { range: [least - 0.5, most + 0.5], title: "Number of clusters", ticks },
        { range, title: TITLES[score] },
      );
      if (marked >= least && marked <= most) {
        const width = Math.min(x(1) - x(0), 36);
        surface.context.globalAlpha = 0.12;
        fillBox(surface, { ...area, left: x(marked) - width / 2, width }, color);
        surface.context.globalAlpha = 1;
      }
      if (points.length === 0) {
        const middle = [area.left + area.width / 2, area.top + area.height / 2] as const;
        drawText(surface, "No candidate has this score", ...middle, {
          align: "center",
          color: theme.muted,
          halo: true,
        });
      }
      const line = points.map(({ k, value }) => [x(k), y(value)]);
      strokePath(surface, line, color, 2);
      for (const { k, value, error } of points) {
        const bar = [value - error, value + error].map((end) => [x(k), y(end)]);
        if (error > 0) strokePath(surface, bar, mix(color, theme.background, 0.4), 1.5);
        fillDisc(surface, x(k), y(value), k === marked ? 6 : 4, color);
        if (k !== marked) fillDisc(surface, x(k), y(value), 2.25, theme.background);
      }
    },
  };
}
