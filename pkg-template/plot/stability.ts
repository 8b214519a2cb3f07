import type { Distribution, FamilyComparison, Stability } from "../api.js";
import { invalid, isRecord } from "../check.js";
import { drawFrame } from "./axes.js";
import { drawBox } from "./box.js";
import { type Picture, plotChecks, show } from "./chart.js";
import { extent } from "./scale.js";
import { clusterColors } from "./theme.js";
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
      const [color] = clusterColors(1, surface.theme.name);
      for (const [index, each] of boxes.entries()) {
        drawBox(surface, { ...each, values: each.adjustedRand }, x, { middle: y(index), height, color });
      }
    },
  };
}
