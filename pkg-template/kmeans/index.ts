// `kcentroids/kmeans`: k-means on numbers, and nothing else, with a small wasm of its own.
import { type Check, checkOptions, deferred, nonNegativeNumber, numberWhere, oneOf, wholeNumber } from "../check.js";
import { checkWeights } from "../data/per-row.js";
import { invalidData } from "../data/source.js";
import { describe, KCentroidsError, type Warning } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { withEngine } from "./engine.js";
import { type Flat, readNumbers } from "./read.js";
import type { KmeansModel, KmeansOptions, Numbers } from "./types.js";

export { KCentroidsError } from "../errors.js";
export type * from "./types.js";

const init: Check<string | Flat> = (value, name) =>
  typeof value === "object" ? readCentroids(value, name) : oneOf(["kmeans++", "random"])(value, name);

const CHECKS = {
  init,
  seed: numberWhere("a whole number", Number.isSafeInteger),
  weights: deferred,
  restarts: wholeNumber(1, 1_000_000),
  maxIterations: wholeNumber(0),
  tolerance: nonNegativeNumber,
};

/**
 * Partitions rows of numbers into `k` clusters by Lloyd's algorithm. The result is that of
 * `kcca(data, k, { ...options, algorithm: "lloyd", improve: false })`.
 *
 * @example
 * const { centroids, labels } = kmeans(rows, 4, { seed: 1 });
 *
 * @throws {KCentroidsError} on bad data or options.
 */
export function kmeans(data: Numbers, k: number, options?: KmeansOptions): KmeansModel {
  const checked = checkOptions(options, CHECKS);
  const { init, restarts, maxIterations = 300, tolerance = 0, seed = Math.floor(Math.random() * 2 ** 32) } = checked;
  const { values, rows, width } = readNumbers(data);
  if (rows === 0) throw invalidData("The data has no rows.");
  const weights = checked.weights === undefined ? undefined : checkWeights(checked.weights, rows);
  checkK(k, weights?.filter((weight) => weight > 0).length ?? rows, rows, width);
  const start = typeof init === "object" ? checkStart(init, k, width) : undefined;

  const request = { k, seed, weights, start, startsAtRandom: init === "random", restarts, maxIterations, tolerance };
  const { centroids, labels, losses, ...progress } = withEngine((engine) => engine.kmeans(values, width, request));

  const found = centroids.length / width;
  const sizes = new Array<number>(found).fill(0);
  let objective = 0;
  for (let row = 0; row < rows; row++) {
    const weight = weights ? weights[row] : 1;
    sizes[labels[row]] += weight;
    objective += weight * losses[row];
    losses[row] = Math.sqrt(losses[row]);
  }
  const message = `k is ${k}, but the data has distinct rows for only ${found}.`;
  const warnings: Warning[] = found < k ? [{ code: "FEWER_CLUSTERS", message }] : [];
  const model: Omit<KmeansModel, "predict"> = {
    k: found,
    seed,
    ...progress,
    centroids: sizes.map((_, cluster) => Array.from(centroids.subarray(cluster * width, (cluster + 1) * width))),
    labels,
    distances: losses,
    sizes,
    objective,
    warnings,
  };
  // Not enumerable, so that a model prints, compares and clones as its data.
  const value = (more: Numbers): Int32Array => nearest({ values: centroids, rows: found, width }, more);
  return Object.defineProperty(model, "predict", { value }) as KmeansModel;
}

/**
 * The index of each row's nearest centroid. With it, a model's `centroids` are all that needs to be saved.
 *
 * @example
 * predict(JSON.parse(savedCentroids), newRows);
 */
export function predict(centroids: Numbers, data: Numbers): Int32Array {
  return nearest(readCentroids(centroids, "centroids"), data);
}

function nearest(centroids: Flat, data: Numbers): Int32Array {
  const { values, rows, width } = readNumbers(data);
  if (rows === 0) return new Int32Array();
  if (width !== centroids.width) {
    throw invalidData(
      `The rows have ${width} columns, but the centroids have ${centroids.width}. One row is [[x, y]].`,
    );
  }
  return withEngine((engine) => engine.nearest(values, width, Float64Array.from(centroids.values)));
}

function checkK(k: number, weighted: number, rows: number, width: number): void {
  if (!Number.isInteger(k) || k < 1 || k > weighted) {
    const most = `${weighted}, the number of rows${weighted < rows ? " with some weight" : ""}`;
    throw new KCentroidsError("INVALID_K", `k must be a whole number from 1 to ${most}, but is ${describe(k)}.`);
  }
  checkLimit(k, LIMITS.clusters, "clusters");
  checkLimit(k * width, LIMITS.parameters, "numbers in the centroids");
}

function readCentroids(given: unknown, name: string): Flat {
  try {
    const centroids = readNumbers(given);
    const isInRange = Array.prototype.every.call(centroids.values, (value) => Math.abs(value) <= 1e100);
    if (centroids.rows > 0 && isInRange) return centroids;
    throw invalidData("There must be at least one, and its values must be finite and at most 1e100 in size.");
  } catch (error) {
    if (!(error instanceof KCentroidsError)) throw error;
    throw new KCentroidsError("INVALID_OPTION", `In ${name}: ${error.message}`);
  }
}

function checkStart({ values, rows, width }: Flat, k: number, columns: number): Float64Array {
  if (rows === k && width === columns) return Float64Array.from(values);
  const message = `init must hold ${k} centroids of ${columns} values, but holds ${rows} of ${width}.`;
  throw new KCentroidsError("INVALID_OPTION", message);
}
