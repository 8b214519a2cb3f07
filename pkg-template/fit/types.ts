import type { Cell, Data, DataOptions } from "../data/types.js";
import type { Family } from "../family/types.js";

/** How rows are read and measured. */
export interface FamilyOptions extends DataOptions {
  /** The distance and the centroid rule. @default "kmeans", or "gower" if any column is text */
  family?: Family;
}

/** What every kind of fit takes. */
export interface CommonOptions extends FamilyOptions {
  /** A whole number. The same release, input and seed give the same bits everywhere. @default drawn, and reported in `model.seed` */
  seed?: number;
  /** One for each row. A weight of 3 equals three copies; a row of weight 0 gets a label but has no say. @default 1 */
  weights?: ArrayLike<number>;
}

/**
 * - `"kmeans++"`: rows drawn by their distance from the seeds so far, the best of a few each time.
 * - `"random"`: any rows. `"farthest"`: each the farthest from those before, which finds outliers first.
 * - `"hyperplane"`: the data is halved again and again; the quickest for a large k.
 * - `"global"`: one centroid is added at a time, with a descent after each.
 * - `"harmonic"`: k-harmonic means, in which every row pulls on every centroid.
 * - `"refined"`: the consensus of fits to small samples.
 */
export type InitName = "kmeans++" | "random" | "farthest" | "hyperplane" | "global" | "harmonic" | "refined";

/**
 * - `"lloyd"`: assign, then update; for every family.
 * - `"hartigan"`: also moves single rows until no move helps; for `kmeans`.
 * - `"swap"`: exchanges medoids with other rows; for medoids.
 * - `"annealing"`: shakes rows into other clusters, less and less; for every family.
 * - `"jancey"`: updates that overshoot.
 * - `"macqueen"`, `"competitive"`, `"neuralGas"`: means that move after every row.
 * - `"miniBatch"`: means from small random batches, for an approximate fit of very many rows.
 */
export type AlgorithmName =
  "lloyd" | "hartigan" | "macqueen" | "jancey" | "annealing" | "competitive" | "neuralGas" | "miniBatch" | "swap";

export interface IterationReport {
  /** From 0. */
  readonly restart: number;
  /** From 1, within the restart. */
  readonly iteration: number;
  readonly objective: number;
  /** The number of rows that changed cluster. */
  readonly changes: number;
  /** In the data's units. The model may number them differently. */
  readonly centroids: number[][];
}

export interface KccaOptions extends CommonOptions {
  /**
   * How to start: by a method, from `k` centroids in the data's units, or from a label for each row (-1 for none).
   * Given centroids and labels also set the clusters' order.
   * @default "kmeans++"
   */
  init?: InitName | Data | { readonly labels: ArrayLike<number> };
  /** @default "swap" for medoids, "hartigan" for kmeans unless the start is given, and else "lloyd" */
  algorithm?: AlgorithmName;
  /** The number of starts, of which the best is kept. @default more for small data; 1 with a given start */
  restarts?: number;
  /**
   * How to leave a local optimum: by adding and removing centroids, or by moving the least useful one.
   * @default "breathing" where that is quick; false with a given start
   */
  improve?: "breathing" | "lbgu" | false;
  /** For each restart. Reaching it is no error; 0 just assigns the rows to the start. @default 300 */
  maxIterations?: number;
  /** Stops once the objective falls by no more than this share. @default 0, which runs until no label changes */
  tolerance?: number;
  /** The share of the rows, those that fit worst, to leave out with the label -1. @default 0 */
  outliers?: number;
  /**
   * Rows with the same id form a group; a missing id is in none. A group stays `"together"` in the cluster of least
   * summed distance, or in the one nearest to its `"majority"`, or its rows are kept `"apart"`.
   */
  groups?: {
    readonly ids: ArrayLike<Cell> /** @default "together" */;
    readonly rule?: "together" | "majority" | "apart";
  };
  /** The least and the most rows in each cluster. */
  sizes?: { readonly min?: number; readonly max?: number };
  /** Called after every iteration. Return `false` to stop with the best model so far. */
  onIteration?: (report: IterationReport) => unknown;
}
