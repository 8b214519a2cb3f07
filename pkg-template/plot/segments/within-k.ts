import { invalid, isRecord } from "../../check.js";
import type { Segment } from "../../segment/types.js";
import { drawFrame } from "../axes.js";
import { drawBox, quartilesOf } from "../box.js";
import {
  clusterPlotChecks,
  colorsFor,
  inShownOrder,
  namesFor,
  numbersFor,
  type Picture,
  show,
  withOwnNames,
} from "../chart.js";
import { drawBadge, drawText, widest, wrap } from "../draw.js";
import { counted } from "../scale.js";
import { inset } from "../surface.js";
import type { Canvas, ClusterPlotOptions, Plot } from "../types.js";

type Recovered = Pick<Segment, "name" | "stability" | "recoveries">;

const LINE = 36;
const BADGE_ROOM = 24;
const LABEL = { size: 11.5 };

/**
 * Draws each segment's stability within one k (Dolnicar and Leisch 2017): a box plot of how well it comes back when
 * bootstrap samples are segmented afresh.
 *
 * @example plotSegmentStability(canvas, segment(rows));
 */
export function plotSegmentStability(
  canvas: Canvas,
  result: { readonly segments: readonly Recovered[] },
  options?: ClusterPlotOptions,
): Plot<ClusterPlotOptions> {
  const segments = isRecord(result) && Array.isArray(result.segments) ? result.segments : [];
  if (segments.length === 0 || !segments.every((each) => Array.isArray(each?.recoveries))) {
    throw invalid("result", "a result of segment", result);
  }
  const prepare = (each: ClusterPlotOptions): Picture => picture(segments, withOwnNames(result, each));
  return show(canvas, { checks: clusterPlotChecks, prepare }, options);
}

function picture(segments: readonly Recovered[], options: ClusterPlotOptions): Picture {
  const k = segments.length;
  const [names, numbers, order] = [namesFor(k, options), numbersFor(k, options), inShownOrder(k, options)];
  const boxes = segments.map(({ recoveries }) => (recoveries.length > 0 ? quartilesOf(recoveries) : undefined));
  const weakest = order.reduce((least, each) => (segments[each].stability < segments[least].stability ? each : least));
  return {
    description: `How well each of ${counted(k, "segment")} comes back in other samples. The least stable is ${names[weakest]}.`,
    table: {
      columns: ["Segment", "Mean", "Lower quartile", "Median", "Upper quartile"],
      rows: order.map((cluster) => {
        const box = boxes[cluster];
        const values = box && [segments[cluster].stability, box.lowerQuartile, box.median, box.upperQuartile];
        return [names[cluster], ...(values ?? [null, null, null, null])];
      }),
    },
    heightFor: () => 44 + LINE * Math.max(k, 2),
    draw(surface, box) {
      const colors = colorsFor(k, options, surface);
      const labelWidth = Math.min(widest(surface, names, LABEL), box.width * 0.42 - BADGE_ROOM);
      const { x, y } = drawFrame(
        surface,
        inset(box, { left: BADGE_ROOM + labelWidth + 12 }),
        { range: [-0.02, 1.03], title: "Overlap with its best match" },
        { range: [k - 0.5, -0.5], ticks: [] },
      );
      const step = y(1) - y(0);
      for (const [place, cluster] of order.entries()) {
        const [middle, color, quartiles] = [y(place), colors[cluster], boxes[cluster]];
        drawBadge(surface, numbers[cluster], box.left + 9, middle, color);
        const lines = wrap(surface, names[cluster], labelWidth, step >= 28 ? 2 : 1, LABEL);
        for (const [index, line] of lines.entries()) {
          const down = (index - (lines.length - 1) / 2) * 13;
          drawText(surface, line, box.left + BADGE_ROOM, middle + down, { ...LABEL, maxWidth: labelWidth });
        }
        if (quartiles) drawBox(surface, quartiles, x, { middle, height: Math.min(step * 0.5, 22), color });
      }
    },
  };
}
