// The fits that find the number of clusters themselves.
import { checkOptions, nonNegativeNumber, positiveNumber, wholeNumber } from "../check.js";
import type { Data } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import { toModelData } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import type { Model } from "../model/types.js";
import { prepare } from "./input.js";
import { commonChecks, DEFAULT_MAX_ITERATIONS, seedOf } from "./request.js";
import type { CommonOptions } from "./types.js";

export interface QtOptions extends CommonOptions {
  /** The fewest rows, or the least weight, that make a cluster. With 1, no row is left out. @default 2 */
  minSize?: number;
  /** The number of rows tried as the centre of each cluster. @default 32 */
  candidates?: number;
}

/**
 * Quality-threshold clustering: as few clusters as it can find, with every row within `radius` of its centroid in the
 * family's distance. Rows that have too few neighbours get the label -1.
 */
export function qtCluster(data: Data, radius: number, options?: QtOptions): Model {
  const checked = checkOptions(options, { ...commonChecks, minSize: positiveNumber, candidates: wholeNumber(1, 1024) });
  const { minSize = 2, candidates = 32 } = checked;
  const request = { radius: positiveNumber(radius, "radius"), minSize, candidates, seed: seedOf(checked) };
  const prepared = prepare(data, checked);
  const fitted = prepared.guard.run((engine) => engine.fitRadius(prepared.input, request));
  return modelFromData(toModelData(prepared, fitted, request.seed, true), prepared.functions);
}

export interface AdaptiveOptions extends CommonOptions {
  /** The fewest clusters. @default 1 */
  min?: number;
  /** The most clusters. @default 1000 with `splitAbove`; else about the square root of the rows, up to 60 */
  max?: number;
  /** A cluster whose mean distance is above this is split. @default taken from the data, or never if `mergeBelow` is given */
  splitAbove?: number;
  /** Two clusters whose centres are closer than this are merged. @default taken from the data, or half of `splitAbove` */
  mergeBelow?: number;
  /** For each descent between splits and merges. @default 300 */
  maxIterations?: number;
}

/** Finds the number of clusters by splitting wide ones and merging close ones, in the manner of ISODATA. */
export function adaptiveCluster(data: Data, options?: AdaptiveOptions): Model {
  // Every merge looks at all pairs of centres.
  const count = wholeNumber(1, 4096);
  const checks = {
    min: count,
    max: count,
    splitAbove: positiveNumber,
    mergeBelow: nonNegativeNumber,
    maxIterations: wholeNumber(1),
  };
  const checked = checkOptions(options, { ...commonChecks, ...checks });
  const { min = 1, max, splitAbove, mergeBelow, maxIterations = DEFAULT_MAX_ITERATIONS } = checked;
  if (max !== undefined && max < min)
    throw new KCentroidsError("INVALID_OPTION", `min is ${min}, which is more than max, ${max}.`);
  const request = { min, max, splitAbove, mergeBelow, maxIterations, seed: seedOf(checked) };
  const prepared = prepare(data, checked);
  const fitted = prepared.guard.run((engine) => engine.fitAdaptive(prepared.input, request));
  return modelFromData(toModelData(prepared, fitted, request.seed), prepared.functions);
}
