import { type Data, type Edge, type Model, neighborhoodGraph } from "../../api.js";
import { boolean, invalid, isList, numberWhere, oneOf, text, wholeNumber } from "../../check.js";
import { stateOf } from "../../model/model.js";
import type { Frame } from "../axes.js";
import { clusterPlotChecks, colorsFor, namesFor, numbersFor, type Picture, show, withOwnNames } from "../chart.js";
import { clipTo } from "../draw.js";
import { drawLegend, type LegendEntry } from "../legend.js";
import { counted } from "../scale.js";
import type { Box, Surface } from "../surface.js";
import { mix } from "../theme.js";
import type { Canvas, PlotTable } from "../types.js";
import { drawBins } from "./bins.js";
import { drawPlane } from "./frame.js";
import { drawArrows, drawEdges, drawNodes, drawOutlines, outlinesOf } from "./overlays.js";
import { drawPoints } from "./points.js";
import { paintRegions } from "./regions.js";
import { buildScene, checkProjection, type Scene } from "./scene.js";
import type { PartitionOptions, PartitionPlot, Point } from "./types.js";

function range(value: unknown, name: string): number[] {
  const ends = isList(value) ? (Array.from(value) as number[]) : [];
  if (ends.length === 2 && ends.every(Number.isFinite) && ends[0] < ends[1]) return ends;
  throw invalid(name, "[least, greatest], two rising numbers", value);
}

const checks = {
  ...clusterPlotChecks,
  projection: checkProjection,
  regions: boolean,
  points: oneOf([true, false, "binned"]),
  pointSize: numberWhere("a radius above 0 and up to 50", (radius) => radius > 0 && radius <= 50),
  outlines: oneOf(["hulls", "ellipses", "none"]),
  graph: boolean,
  centroids: boolean,
  arrows: wholeNumber(0, 100),
  legend: boolean,
  xLabel: text,
  yLabel: text,
  xRange: range,
  yRange: range,
  equalScales: boolean,
};

/**
 * Draws the rows in their clusters' colours, with the neighborhood graph and, for one or two columns, each cluster's
 * true region (Leisch 2006, figures 1, 3, 5 and 6). `data` may be the rows of the fit, or others, which are then given
 * their nearest clusters.
 *
 * @example
 * const plot = plotPartition(canvas, model, rows, { outlines: "ellipses" });
 * canvas.onpointermove = (event) => show(rows[plot.rowAt(event.offsetX, event.offsetY)]);
 */
export function plotPartition(canvas: Canvas, model: Model, data: Data, options?: PartitionOptions): PartitionPlot {
  const k = stateOf(model).fitted.clusters.length;
  const { edges } = neighborhoodGraph(model);
  const sceneFor = lastResult((each: PartitionOptions) => buildScene(model, data, each));
  const outlinesFor = lastResult(([scene, kind]: [Scene, "hulls" | "ellipses"]) => outlinesOf(scene, kind));
  let drawn: { scene: Scene; frame: Frame };

  const prepare = (each: PartitionOptions): Picture => {
    const { projection, highlight, outlines: kind = "none" } = each;
    const scene = sceneFor(each, [...[projection].flat(), projection === "asymmetric" && highlight]);
    const outlines = kind === "none" || scene.isStrip ? [] : outlinesFor([scene, kind], [scene, kind]);
    const names = namesFor(k, withOwnNames(model, each));
    return {
      description: `${counted(scene.labels.length, "row")} in ${counted(k, "cluster")}, by ${model.family}.`,
      table: tableOf(scene, edges, names),
      heightFor: (width) => Math.max(width * (scene.isStrip ? 0.3 : 0.75), 200),
      draw(surface, box) {
        drawn = { scene, frame: drawPartition(surface, box, { scene, edges, outlines, names }, each) };
      },
    };
  };
  const plot = show(canvas, { checks: { ...checks, highlight: wholeNumber(0, k - 1) }, prepare }, options);
  return Object.assign(plot, {
    rowAt: (x: number, y: number, radius = 12) => nearestRow(drawn.scene, drawn.frame, x, y, radius),
    positionOf: (row: number) => positionOf(drawn.scene, drawn.frame, row),
    toData: (x: number, y: number): Point => [drawn.frame.x.invert(x), drawn.frame.y.invert(y)],
    toCanvas: (x: number, y: number): Point => [drawn.frame.x(x), drawn.frame.y(y)],
  });
}

/** Computes again only when one of the keys has changed. */
function lastResult<Input, Result>(compute: (input: Input) => Result): (input: Input, keys: unknown[]) => Result {
  let last: { keys: unknown[]; result: Result } | undefined;
  return (input, keys) => {
    const isSame = last?.keys.length === keys.length && last.keys.every((key, at) => key === keys[at]);
    if (!last || !isSame) last = { keys, result: compute(input) };
    return last.result;
  };
}

interface Content {
  scene: Scene;
  edges: readonly Edge[];
  outlines: Point[][];
  names: string[];
}

function drawPartition(surface: Surface, box: Box, content: Content, options: PartitionOptions): Frame {
  const { scene, edges, outlines, names } = content;
  const { regions = true, points = true, graph = true, centroids = true, legend = true, highlight } = options;
  const { context, ratio, theme } = surface;
  const colors = colorsFor(names.length, options, surface).map((color, cluster) =>
    highlight === undefined || cluster === highlight ? color : mix(color, theme.background, 0.72),
  );
  const entries = names.map((label, cluster): LegendEntry => ({ label, color: colors[cluster] }));
  if (points && scene.labels.includes(-1)) entries.push({ label: "No cluster", color: theme.neutral, mark: "ring" });

  const frame = drawPlane(surface, legend ? drawLegend(surface, box, entries) : box, scene, outlines, options);
  const image = regions && paintRegions(surface, frame, scene, colors);
  if (image) context.putImageData(image, Math.round(frame.area.left * ratio), Math.round(frame.area.top * ratio));
  clipTo(surface, frame.area, () => {
    if (points === "binned") drawBins(surface, frame, scene, colors);
    else if (points) drawPoints(surface, frame, scene, { colors, radius: options.pointSize, highlight });
    drawOutlines(surface, frame, outlines, colors);
    drawArrows(surface, frame, scene.arrows?.slice(0, options.arrows ?? 0) ?? []);
    if (graph) drawEdges(surface, frame, scene, edges);
    if (centroids) drawNodes(surface, frame, scene, colors, numbersFor(names.length, options));
  });
  return frame;
}

function tableOf({ nodes, sizes, titles, isStrip }: Scene, edges: readonly Edge[], names: string[]): PlotTable {
  const neighbors = names.map((): string[] => []);
  for (const { source, target, weight } of [...edges].sort((a, b) => b.weight - a.weight)) {
    neighbors[source].push(`${names[target]} (${weight.toFixed(2)})`);
    neighbors[target].push(`${names[source]} (${weight.toFixed(2)})`);
  }
  const axes = isStrip ? [0] : [0, 1];
  return {
    columns: ["Cluster", "Rows", ...axes.map((axis) => titles[axis] || "xy"[axis]), "Neighbors"],
    rows: names.map((name, cluster) => [
      name,
      sizes[cluster],
      ...axes.map((axis) => nodes[cluster]?.[axis] ?? null),
      neighbors[cluster].join(", ") || null,
    ]),
  };
}

function positionOf({ xs, ys }: Scene, { area, x, y }: Frame, row: number): Point | null {
  const [across, down] = [x(xs[row]) - area.left, y(ys[row]) - area.top];
  const isInSight = across >= 0 && across <= area.width && down >= 0 && down <= area.height;
  return isInSight ? [area.left + across, area.top + down] : null;
}

/** A plain scan, which takes about a millisecond for 200,000 rows. */
function nearestRow(scene: Scene, frame: Frame, atX: number, atY: number, radius: number): number {
  let [nearest, least] = [-1, radius * radius];
  for (let row = 0; row < scene.xs.length; row++) {
    const squared = (frame.x(scene.xs[row]) - atX) ** 2 + (frame.y(scene.ys[row]) - atY) ** 2;
    // Of points that coincide, the last is on top.
    if (squared <= least && positionOf(scene, frame, row)) [nearest, least] = [row, squared];
  }
  return nearest;
}
