import type { Category, Column, Data, UnseenCategory } from "../data/types.js";
import type { Parameter } from "../engine/generated/bindings.js";
import type { Warning } from "../errors.js";

export type { Parameter };

export interface Cluster {
  /** The number of its rows, or their weight. */
  readonly size: number;
  readonly meanDistance: number;
  readonly maxDistance: number;
  /** The least distance from one of its rows to another cluster's centroid; `Infinity` if there is none. */
  readonly separation: number;
  /** The centroid by column name, in the data's units, with categories as their labels. */
  readonly center: Record<string, Category>;
  /** What the prototype holds besides its centre: a medoid's `row`, the `shares` of categories, a `covariance`. */
  readonly parameters?: Record<string, Parameter>;
}

/** A model as plain data, for `JSON.stringify` and `loadModel`. Every later release opens it. */
export interface SavedModel {
  readonly format: "kcentroids";
  readonly version: number;
  readonly [member: string]: unknown;
}

/** A fitted partition. The members that have an entry for each row are empty in a model that was loaded or streamed. */
export interface Model {
  /** The number of clusters: fewer than asked for, with a warning, if there were too few distinct rows. */
  readonly k: number;
  /** The preset's name, or a custom family's `name`. */
  readonly family: string;
  /** Pass it to the same call to get the same model. */
  readonly seed: number;
  /** Of the restart that won. */
  readonly iterations: number;
  /** Whether it ended by itself, not by `maxIterations`, `onIteration` or a cycle. */
  readonly converged: boolean;
  /** The columns that took part, in the order of the centroids' values. */
  readonly columns: Column[];
  /** In the data's units, the largest cluster first. A category of text is its index in the column's `levels`. */
  readonly centroids: number[][];
  /** Each row's cluster from 0, or -1 for an outlier or a row with no value. Ties go to the lower index. */
  readonly labels: Int32Array;
  /** Each row's second-nearest cluster, or -1. */
  readonly secondLabels: Int32Array;
  /** From each row to its centroid (an outlier's nearest), in scaled units; `Infinity` for a row with no value. */
  readonly distances: Float64Array;
  /** From each row to its second-nearest centroid; `Infinity` where there is none. */
  readonly secondDistances: Float64Array;
  /** The weighted sum of the assigned rows' distances, squared under `kmeans`. Lower is better in every family. */
  readonly objective: number;
  readonly clusters: Cluster[];
  readonly warnings: Warning[];

  /** The nearest cluster of each new row, which is read and scaled as the data of the fit was. */
  predict(data: Data): Int32Array;
  /** From each new row to each centroid. */
  distancesTo(data: Data): number[][];
  /** The categories in new rows that the model never saw, and that so match no centroid. */
  unseen(data: Data): UnseenCategory[];
  /** Everything but the entries for each row and your own functions. `JSON.stringify(model)` calls this. */
  toJSON(): SavedModel;
}
