// Shadows and silhouettes: a value for each row, sorted within its cluster.
import { type Model, type Silhouette, shadows } from "../api.js";
import { checkLabels } from "../assess/labels.js";
import { invalid, isList, isRecord } from "../check.js";
import { drawFrame } from "./axes.js";
import { clusterPlotChecks, colorsFor, namesFor, numbersFor, type Picture, show } from "./chart.js";
import { strokePath } from "./draw.js";
import { drawLegend } from "./legend.js";
import { counted, extent, type Scale } from "./scale.js";
import type { Surface } from "./surface.js";
import type { Canvas, ClusterPlotOptions, Plot } from "./types.js";

interface Band {
  /** A model's label, or the place among labels of another kind. */
  cluster: number;
  /** A label that is not a model's. */
  label?: string;
  /** Falling. */
  values: Float64Array;
  mean: number;
}

/**
 * Draws each row's shadow, cluster by cluster: near 0 at its centroid, and 1 on a border. Low is well separated.
 *
 * @example plotShadows(canvas, model);
 */
export function plotShadows(canvas: Canvas, model: Model, options?: ClusterPlotOptions): Plot<ClusterPlotOptions> {
  const bands = group(shadows(model), (row) => model.labels[row], model.k).map((values, cluster) => ({
    cluster,
    values,
    mean: values.reduce((sum, value) => sum + value / values.length, 0),
  }));
  const rows = bands.reduce((sum, { values }) => sum + values.length, 0);
  const mean = bands.reduce((sum, band) => sum + (band.mean * band.values.length) / rows, 0);
  return show(canvas, { checks: clusterPlotChecks, prepare: (each) => picture("Shadow", bands, mean, each) }, options);
}

/**
 * Draws each row's silhouette, cluster by cluster: near 1 well inside its cluster, and below 0 nearer to another.
 * `labels` are those that `silhouette` was given.
 *
 * @example plotSilhouette(canvas, silhouette(rows, model.labels), model.labels);
 */
export function plotSilhouette(
  canvas: Canvas,
  result: Silhouette,
  labels: ArrayLike<unknown>,
  options?: ClusterPlotOptions,
): Plot<ClusterPlotOptions> {
  if (!isRecord(result) || ![result.values, result.rows, result.clusters, result.byCluster].every(isList)) {
    throw invalid("result", "a result of silhouette", result);
  }
  const { values, rows, clusters, byCluster, mean } = result;
  if (checkLabels(labels, "labels").length <= extent(rows)[1] && rows.length > 0) {
    throw invalid("labels", "those that silhouette was given", labels);
  }
  const places = new Map(clusters.map((label, place) => [label, place]));
  const areNumbers = clusters.every((label) => Number.isInteger(label) && Number(label) >= 0 && Number(label) < 4096);
  const bands = group(values, (index) => places.get(labels[rows[index]]) ?? -1, clusters.length).map(
    (sorted, place): Band => ({
      ...(areNumbers ? { cluster: Number(clusters[place]) } : { cluster: place, label: String(clusters[place]) }),
      values: sorted,
      mean: byCluster[place],
    }),
  );
  const prepare = (each: ClusterPlotOptions): Picture => picture("Silhouette", bands, mean, each);
  return show(canvas, { checks: clusterPlotChecks, prepare }, options);
}

function group(values: Float64Array, groupOf: (index: number) => number, count: number): Float64Array[] {
  const groups = Array.from({ length: count }, (): number[] => []);
  for (let index = 0; index < values.length; index++) groups[groupOf(index)]?.push(values[index]);
  return groups.map((members) => new Float64Array(members).sort().reverse());
}

function picture(title: string, bands: readonly Band[], mean: number, options: ClusterPlotOptions): Picture {
  const k = (bands.at(-1)?.cluster ?? 0) + 1;
  const [defaults, numbers] = [namesFor(k, options), numbersFor(k, options)];
  const names = bands.map(({ cluster, label }) => options.names?.[cluster] || (label ?? defaults[cluster]));
  return {
    description: `${title}s of the rows in ${counted(bands.length, "cluster")}. Their mean is ${mean.toFixed(2)}.`,
    table: {
      columns: ["Cluster", "Rows", `Mean ${title.toLowerCase()}`],
      rows: bands.map((band, place) => [names[place], band.values.length, band.mean]),
    },
    draw(surface, box) {
      const { theme } = surface;
      const colors = colorsFor(k, options, surface);
      const rest = drawLegend(surface, box, [
        { label: `Mean ${mean.toFixed(2)}`, color: theme.ink, mark: "dashes" },
        ...bands.map(({ cluster }, place) => ({ label: names[place], color: colors[cluster] })),
      ]);
      const rows = bands.reduce((sum, { values }) => sum + values.length, 0) || 1;
      const gap = rows * Math.min(0.02, 0.2 / bands.length);
      let end = 0;
      const starts = bands.map(({ values }) => {
        end += gap + values.length;
        return end - values.length;
      });
      const ticks = bands.map(({ cluster, label, values }, place) => ({
        value: starts[place] + values.length / 2,
        label: label ?? String(numbers[cluster]),
      }));
      const [least, most] = extent([0, 1], ...bands.map(({ values }) => values));
      const { area, x, y } = drawFrame(
        surface,
        rest,
        { range: [0, end + gap], ticks },
        { range: [least, most], title },
      );
      for (const [place, { values, cluster }] of bands.entries()) {
        fillBand(surface, values, (index) => x(starts[place] + index), y, colors[cluster]);
      }
      const rule = [area.left, area.left + area.width].map((side) => [side, y(mean)]);
      strokePath(surface, rule, theme.ink, 1, [3, 4]);
    },
  };
}

/** A step for each row, or for each device pixel where rows are narrower than that. */
function fillBand(surface: Surface, values: Float64Array, x: (index: number) => number, y: Scale, color: string): void {
  const { context, ratio } = surface;
  const stride = Math.max(Math.floor(1 / ((x(1) - x(0)) * ratio)), 1);
  context.beginPath();
  context.moveTo(x(0), y(0));
  for (let index = 0; index < values.length; index += stride) {
    context.lineTo(x(index), y(values[index]));
    context.lineTo(x(Math.min(index + stride, values.length)), y(values[index]));
  }
  context.lineTo(x(values.length), y(0));
  context.fillStyle = color;
  context.fill();
}
