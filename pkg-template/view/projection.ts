// A projection as plain data, which can cross from a worker, and as the object that users hold.
import { type Table, toRows } from "../data/read.js";
import type { Column, Data } from "../data/types.js";
import type { Projected } from "../engine/generated/bindings.js";
import { KCentroidsError } from "../errors.js";
import type { Functions } from "../family/resolve.js";
import { prepareTable, readLike, type Setup } from "../fit/input.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Projection, ProjectionMethod } from "./types.js";

export interface ProjectionData extends Projected {
  method: ProjectionMethod;
  dimensions: number;
  setup: Setup;
}

/** `functions` are those of a custom family, which data cannot hold. */
export function projectionFromData(data: ProjectionData, functions: Functions = {}): Projection {
  const { method, dimensions, setup, codings, map, axes } = data;
  const columns = featureNames(setup.columns);
  const filledAxes = toRows(axes, columns.length);
  const members: Omit<Projection, "transform"> = {
    method,
    points: toRows(data.points, dimensions),
    columns,
    axes: Array.from({ length: dimensions }, (_, axis) => filledAxes[axis] ?? columns.map(() => 0)),
    explained: Array.from({ length: dimensions }, (_, axis) => data.explained[axis] ?? 0),
    ...("centroids" in map && { centroids: toRows(map.centroids, dimensions) }),
    warnings: data.warnings,
  };
  const transform: Projection["transform"] = (rows) => {
    const table = readRowsOrCentroids(rows, setup, functions);
    checkLimit(table.rows * dimensions, LIMITS.resultCells, "coordinates");
    const { input, guard } = prepareTable(table, setup, functions, codings);
    const points = guard.run((engine) =>
      "center" in map
        ? engine.applyLinear(input, map.center, axes, map.noiseRatios, dimensions)
        : engine.applyScaling(input, map.prototypes, map.meanSquares, map.coefficients, dimensions),
    );
    return toRows(points, dimensions);
  };
  // Not enumerable, so that a projection prints, compares and clones as its data.
  return Object.defineProperty(members, "transform", { value: transform }) as Projection;
}

/** In the order of src/view/features.rs. */
export function featureNames(columns: readonly Column[]): string[] {
  return columns.flatMap(({ name, type, levels }) => {
    const parts = type === "cyclic" ? ["cos", "sin"] : type === "nominal" && levels;
    return parts ? parts.map((part) => `${name}: ${part}`) : name;
  });
}

/** Centroids hold shares and codes where rows hold labels, and only rows can bring a new category. */
function readRowsOrCentroids(data: Data, setup: Setup, functions: Functions): Table {
  try {
    return readLike(data, setup, functions, "centroids");
  } catch (error) {
    if (error instanceof KCentroidsError && error.code === "OUT_OF_DOMAIN") return readLike(data, setup, functions);
    throw error;
  }
}
