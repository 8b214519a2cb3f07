import type { FlatData } from "../data/types.js";
import type { Warning } from "../errors.js";

/** Rows (arrays or typed arrays), a single column, or flat values with their shape. It is never changed. */
export type Numbers = readonly ArrayLike<number>[] | ArrayLike<number> | FlatData;

export interface KmeansOptions {
  /**
   * How to start: from rows drawn by their distance from those before, from any rows, or from `k` centroids, which
   * also set the clusters' order.
   * @default "kmeans++"
   */
  init?: "kmeans++" | "random" | Numbers;
  /** A whole number. The same release, input and seed give the same bits everywhere. @default drawn, and reported in `model.seed` */
  seed?: number;
  /** One for each row. A weight of 3 equals three copies; a row of weight 0 gets a label but has no say. @default 1 */
  weights?: ArrayLike<number>;
  /** The number of starts, of which the best is kept. @default up to 10 for small data; 1 with given centroids */
  restarts?: number;
  /** For each restart. Reaching it is no error; 0 just assigns the rows to the start. @default 300 */
  maxIterations?: number;
  /** Stops once the objective falls by no more than this share. @default 0, which runs until no label changes */
  tolerance?: number;
}

/** A fitted partition. Its members mean what those of a model of `kcca` do. */
export interface KmeansModel {
  /** The number of clusters: fewer than asked for, with a warning, if there were too few distinct rows. */
  readonly k: number;
  /** Pass it to the same call to get the same model. */
  readonly seed: number;
  /** Of the restart that won. */
  readonly iterations: number;
  /** Whether it ended by itself, not by `maxIterations`. */
  readonly converged: boolean;
  /** The largest cluster first, unless `init` gave the order. They are all that `predict` needs. */
  readonly centroids: number[][];
  /** Each row's cluster from 0. Ties go to the lower index. */
  readonly labels: Int32Array;
  /** From each row to its centroid. */
  readonly distances: Float64Array;
  /** The number of rows in each cluster, or their weight. */
  readonly sizes: number[];
  /** The weighted sum of the squared distances. */
  readonly objective: number;
  readonly warnings: Warning[];
  /** The nearest cluster of each new row. */
  predict(data: Numbers): Int32Array;
}
