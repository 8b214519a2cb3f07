// Runs in the worker. It draws as well as fits, because the regions call the distance, which may never return.
import { type Family, type KccaOptions, kcca, type Model, type PresetName } from "kcentroids";
import { type PartitionOptions, type PlotTable, type Point, plotPartition } from "kcentroids/plot";
import { FONT } from "../ui/font.js";

/** What all the pictures share. */
export interface Scenario {
  points: Point[];
  k: number;
  seed: number;
  /** The iteration to show; `Infinity` is the last. */
  step: number;
  look: PartitionOptions;
}

export interface Painting {
  bitmap: ImageBitmap;
  description: string;
  table: PlotTable;
  /** Of the whole fit. */
  iterations: number;
  converged: boolean;
  /** At the step shown. */
  objective: number;
  /** The values at the top left and bottom right of the canvas. */
  corners: [Point, Point];
}

interface Fit {
  key: string;
  options: KccaOptions;
  model: Model;
  /** The centroids at the start, and after each iteration. */
  history: number[][][];
}

const MOST_ITERATIONS = 100;
let last: Fit | undefined;

/** `"own"` is the function that the worker's prelude defines. */
export function paint(family: PresetName | "own", { points, k, seed, step, look }: Scenario): Painting {
  const key = JSON.stringify([family, k, seed, points]);
  if (last?.key !== key) last = { key, ...fit(points, k, seed, family === "own" ? ownFamily() : family) };
  const { options, history, model: finished } = last;
  const isMidway = step < finished.iterations;
  const model = isMidway ? kcca(points, history[0].length, { ...options, maxIterations: step }) : finished;

  const canvas = new OffscreenCanvas(1, 1);
  const style = { ...look, font: FONT, numberFrom: 1, legend: false, graph: !isMidway };
  const plot = plotPartition(canvas, model, points, style);
  if (isMidway) drawTrails(canvas, history.slice(0, step + 1), plot.toCanvas, look.theme === "dark");
  return {
    bitmap: canvas.transferToImageBitmap(),
    description: plot.description,
    table: plot.table,
    iterations: finished.iterations,
    converged: finished.converged,
    objective: model.objective,
    corners: [plot.toData(0, 0), plot.toData(Number(look.width), Number(look.height))],
  };
}

function ownFamily(): Family {
  const { ownDistance } = self as { ownDistance?: (row: Float64Array, centroid: Float64Array) => number };
  if (typeof ownDistance !== "function") throw new ReferenceError("there must be a function named distance.");
  return { name: "your distance", distance: ownDistance };
}

/** Every family starts from the same centroids, so that clusters keep their colours from picture to picture. */
function fit(points: Point[], k: number, seed: number, family: Family): Omit<Fit, "key"> {
  const init = kcca(points, k, { seed, maxIterations: 0, restarts: 1, improve: false }).centroids;
  const options: KccaOptions = { family, seed, init, algorithm: "lloyd", maxIterations: MOST_ITERATIONS };
  const history = [init];
  const model = kcca(points, init.length, { ...options, onIteration: ({ centroids }) => history.push(centroids) });
  return { options, model, history };
}

/** The way that each centroid has come, behind its node. */
function drawTrails(
  canvas: OffscreenCanvas,
  history: number[][][],
  toCanvas: (...at: Point) => Point,
  isDark: boolean,
): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const current = history[history.length - 1];
  for (const cluster of current.keys()) {
    const trail = history.map((centroids) => toCanvas(centroids[cluster][0], centroids[cluster][1]));
    const [endX, endY] = trail[trail.length - 1];
    const outsideNode = new Path2D();
    outsideNode.rect(0, 0, canvas.width, canvas.height);
    outsideNode.arc(endX, endY, 12, 0, 2 * Math.PI);
    context.save();
    context.clip(outsideNode, "evenodd");
    context.beginPath();
    for (const [x, y] of trail) context.lineTo(x, y);
    Object.assign(context, { strokeStyle: isDark ? "#e9ecf2" : "#1c2330", lineWidth: 1.5, lineJoin: "round" });
    context.stroke();
    context.restore();
  }
}
