import type { Distribution, FamilyComparison, Stability } from "../api.js";
import { invalid, isRecord } from "../check.js";
import { drawFrame } from "./axes.js";
import { type Picture, plotChecks, show } from "./chart.js";
import { fillBox, fillDisc } from "./draw.js";
import { extent, type Scale } from "./scale.js";
import type { Surface } from "./surface.js";
import { clusterColors, mix } from "./theme.js";
import type { Canvas, Plot, PlotOptions } from "./types.js";

type Result = Stability | readonly Stability[] | FamilyComparison;

interface Labelled extends Distribution {
  label: string;
}

/**
 * Draws box plots of the adjusted Rand index over bootstrap samples (Leisch 2006, figure 8): one for each number of
 * clusters from `stability`, or one for each pair of families from `compareFamilies`.
 *
 * @example plotStability(canvas, stability(rows, [2, 3, 4, 5]));
 */
export function plotStability(canvas: Canvas, result: Result, options?: PlotOptions): Plot {
  const picture = boxPlots(labelled(result), "pairs" in result ? "Families" : "Clusters");
  return show(canvas, { checks: plotChecks, prepare: () => picture }, options);
}

function labelled(result: Result): Labelled[] {
  const { families, pairs } = (isRecord(result) ? result : {}) as Partial<FamilyComparison>;
  const boxes =
    Array.isArray(pairs) && Array.isArray(families)
      ? pairs.map((pair) => ({ ...pair, label: `${families[pair?.first]} / ${families[pair?.second]}` }))
      : ([result].flat() as Stability[]).map((each) => ({ ...each, label: `k = ${each?.k}` }));
  if (boxes.length > 0 && boxes.every(({ adjustedRand }) => Array.isArray(adjustedRand))) return boxes;
  throw invalid("result", "a result of stability or compareFamilies", result);
}

function boxPlots(boxes: readonly Labelled[], heading: string): Picture {
  const best = boxes.reduce((leader, box) => (box.median > leader.median ? box : leader));
  return {
    description: `Box plots of the adjusted Rand index over ${best.adjustedRand.length} bootstrap samples. The highest median is ${best.median.toFixed(2)}, for ${best.label}.`,
    table: {
      columns: [heading, "Least", "Lower quartile", "Median", "Upper quartile", "Greatest"],
      rows: boxes.map((box) => [box.label, box.min, box.lowerQuartile, box.median, box.upperQuartile, box.max]),
    },
    heightFor: () => 50 + 36 * Math.max(boxes.length, 2),
    draw(surface, box) {
      const [least] = extent([0, ...boxes.map(({ min }) => min)]);
      const stride = Math.ceil((14 * boxes.length) / Math.max(box.height - 44, 14));
      const ticks = boxes.map(({ label }, value) => ({ value, label })).filter(({ value }) => value % stride === 0);
      const { x, y } = drawFrame(
        surface,
        box,
        { range: [least - 0.02, 1.03], title: "Agreement (adjusted Rand index)" },
        { range: [boxes.length - 0.5, -0.5], ticks },
      );
      const height = Math.min((y(1) - y(0)) * 0.56, 26);
      for (const [index, each] of boxes.entries()) drawBox(surface, each, x, y(index), height);
    },
  };
}

/** The whiskers reach the last values within one and a half boxes; those beyond are dots. */
function drawBox(surface: Surface, box: Distribution, x: Scale, middle: number, height: number): void {
  const { adjustedRand, lowerQuartile, median, upperQuartile } = box;
  const [color] = clusterColors(1, surface.theme.name);
  const reach = 1.5 * (upperQuartile - lowerQuartile);
  const isNear = (value: number): boolean => value >= lowerQuartile - reach && value <= upperQuartile + reach;
  const [low, high] = extent(adjustedRand.filter(isNear), [lowerQuartile, upperQuartile]);
  const span = (from: number, to: number, thickness: number, fill: string): void =>
    fillBox(surface, { left: from, top: middle - thickness / 2, width: to - from, height: thickness }, fill);

  span(x(low), x(high), 1.5, color);
  for (const end of [low, high]) span(x(end) - 0.75, x(end) + 0.75, height / 2.5, color);
  span(x(lowerQuartile), x(upperQuartile), height, mix(color, surface.theme.background, 0.62));
  span(x(median) - 1.5, x(median) + 1.5, height, color);
  for (const value of adjustedRand) if (!isNear(value)) fillDisc(surface, x(value), middle, 2.25, color);
}
