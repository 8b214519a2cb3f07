import { checkOptions, deferred } from "../check.js";
import { toRows } from "../data/read.js";
import type { Data } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { inputChecks, prepare, readLike } from "./input.js";
import type { FamilyOptions } from "./types.js";

export interface DistanceMatrixOptions extends FamilyOptions {
  /** Other rows with the same columns, which are scaled and coded as `data` is. @default the rows of `data` */
  to?: Data;
}

/**
 * The family's distance from each row of `data` to each row of `to`. Two rows are compared in the columns where both
 * have a value; with no such column they are `Infinity` apart.
 */
export function distanceMatrix(data: Data, options?: DistanceMatrixOptions): number[][] {
  const { to, ...checked } = checkOptions(options, { ...inputChecks, to: deferred });
  const { input, rows, setup, functions, guard } = prepare(data, checked);
  if (to !== undefined && !setup.traits.rowsArePoints) {
    throw new KCentroidsError("INVALID_OPTION", "to cannot be used with precomputed dissimilarities.");
  }
  const others = to === undefined ? undefined : readLike(to, setup, functions);
  const width = others?.rows ?? rows;
  checkLimit(rows * width, LIMITS.resultCells, "distances in a matrix");
  if (width === 0) return Array.from({ length: rows }, () => []);
  return toRows(
    guard.run((engine) => engine.distanceMatrix(input, others?.values as Float64Array | undefined)),
    width,
  );
}
