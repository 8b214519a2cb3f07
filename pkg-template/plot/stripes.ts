// Stripes plots: every row's distance from the centroids that are nearest to it.
import type { Data, Model } from "../api.js";
import { boolean } from "../check.js";
import { invalidData } from "../data/source.js";
import { labelsOf, stateOf } from "../model/model.js";
import { drawFrame } from "./axes.js";
import { quartilesOf } from "./box.js";
import {
  clusterPlotChecks,
  colorsFor,
  inShownOrder,
  namesFor,
  numbersFor,
  type Picture,
  show,
  withOwnNames,
} from "./chart.js";
import { drawBadge, fillBox } from "./draw.js";
import { counted, extent } from "./scale.js";
import type { Surface } from "./surface.js";
import type { Canvas, ClusterPlotOptions, Plot } from "./types.js";

export interface StripesOptions extends ClusterPlotOptions {
  /** Whether to draw, beside a cluster's own rows, those that have its centroid as their second-nearest. @default true */
  second?: boolean;
}

/** The rows around one centroid. */
interface Around {
  own: number[];
  /** By the cluster that they are in. */
  second: Map<number, number[]>;
}

/** A few remote rows would squeeze all others into the foot of the plot, so they are drawn at its top edge. */
const SHARE_IN_RANGE = 0.995;

/**
 * Draws a stripe for each row at its distance from its own centroid, and another beside the nearest other one
 * (Leisch 2010). A cluster is well separated if its own stripes lie below those of its neighbours.
 *
 * @example plotStripes(canvas, model, rows);
 */
export function plotStripes(canvas: Canvas, model: Model, data: Data, options?: StripesOptions): Plot<StripesOptions> {
  const clusters = stateOf(model).fitted.clusters.map((): Around => ({ own: [], second: new Map() }));
  const rows = model.distancesTo(data);
  if (rows.length === 0) throw invalidData("The data has no rows.");
  for (const [row, first] of labelsOf(stateOf(model), data).entries()) {
    if (first < 0) continue;
    const distances = rows[row];
    const second = nearest(distances, first);
    clusters[first].own.push(distances[first]);
    const neighbours = clusters[second]?.second;
    if (neighbours && !neighbours.has(first)) neighbours.set(first, []);
    neighbours?.get(first)?.push(distances[second]);
  }
  const prepare = (each: StripesOptions): Picture => picture(clusters, withOwnNames(model, each));
  return show(canvas, { checks: { ...clusterPlotChecks, second: boolean }, prepare }, options);
}

/** The place of the least finite distance, apart from `taken`, or -1. */
function nearest(distances: number[], taken: number): number {
  let best = -1;
  distances.forEach((distance, place) => {
    if (place !== taken && distance < (distances[best] ?? Infinity)) best = place;
  });
  return best;
}

function picture(clusters: Around[], options: StripesOptions): Picture {
  const [k, showsSecond] = [clusters.length, options.second ?? true];
  const [names, numbers, order] = [namesFor(k, options), numbersFor(k, options), inShownOrder(k, options)];
  const seconds = clusters.map(({ second }) => (showsSecond ? [...second.values()].flat() : []));
  const median = (values: number[]): number | null => (values.length > 0 ? quartilesOf(values).median : null);
  const all = new Float64Array(clusters.flatMap(({ own }, cluster) => own.concat(seconds[cluster]))).sort();
  const [least, most] = extent([0], all.subarray(0, Math.ceil(all.length * SHARE_IN_RANGE)));
  return {
    description: `The distances of the rows from the centroids of ${counted(k, "cluster")}.`,
    table: {
      columns: ["Cluster", "Rows", "Median distance", ...(showsSecond ? ["Next nearest to", "Their median"] : [])],
      rows: order.map((cluster) => {
        const groups = [clusters[cluster].own, ...(showsSecond ? [seconds[cluster]] : [])];
        return [names[cluster], ...groups.flatMap((values) => [values.length, median(values)])];
      }),
    },
    draw(surface, box) {
      const colors = colorsFor(k, options, surface);
      const top = most > least ? most : least + 1;
      const { area, x, y } = drawFrame(
        surface,
        box,
        { range: [0, k], ticks: [] },
        { range: [least, top], title: "Distance from the centre" },
      );
      const place = (value: number): number => y(Math.min(value, top));
      const pitch = x(1) - x(0);
      const width = Math.min(pitch * (showsSecond ? 0.4 : 0.7), 64);
      for (const [index, cluster] of order.entries()) {
        const [middle, { own, second }] = [x(index + 0.5), clusters[cluster]];
        drawStripes(surface, own, place, showsSecond ? middle - width - 1 : middle - width / 2, width, colors[cluster]);
        const others = showsSecond ? order.filter((other) => second.has(other)) : [];
        for (const [lane, other] of others.entries()) {
          const each = width / others.length;
          drawStripes(surface, second.get(other) ?? [], place, middle + 1 + lane * each, each, colors[other]);
        }
        if (pitch >= 18) drawBadge(surface, numbers[cluster], middle, area.top + area.height + 13, colors[cluster]);
      }
    },
  };
}

/** Rows that fall on the same pixel make one stripe, the darker the more they are. */
function drawStripes(
  surface: Surface,
  values: number[],
  y: (value: number) => number,
  left: number,
  width: number,
  color: string,
): void {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(Math.round(y(value)), (counts.get(Math.round(y(value))) ?? 0) + 1);
  const fullest = Math.max(...counts.values());
  for (const [top, count] of counts) {
    surface.context.globalAlpha = 0.2 + 0.8 * Math.sqrt(count / fullest);
    fillBox(surface, { left, top: top - 1, width, height: 1 }, color);
  }
  surface.context.globalAlpha = 1;
}
