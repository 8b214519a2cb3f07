import type { OwnModelFamily, StructuredName, StructuredPreset } from "./structured-types.js";

/**
 * - `euclidean`, `manhattan`, `maximum`, `minkowski` (with `p`), `canberra`: norms of the differences.
 * - `hamming`: the share of columns that differ, or their `losses`. `gower`: the mean of range-scaled differences and mismatches.
 * - `cosine`, `angle`, `correlation`, `correlationAngle`, `jackknife`: a row's shape, whatever its size.
 * - `jaccard`, `dice`: sets, where shared absence counts for nothing.
 * - `crossEntropy`: proportions. `haversine`: kilometres between `[longitude, latitude]` pairs.
 * - `precomputed`: the data is a square matrix of dissimilarities; medoids only.
 */
export type DistanceName =
  | "euclidean"
  | "manhattan"
  | "maximum"
  | "minkowski"
  | "canberra"
  | "hamming"
  | "gower"
  | "cosine"
  | "angle"
  | "correlation"
  | "correlationAngle"
  | "jackknife"
  | "jaccard"
  | "dice"
  | "crossEntropy"
  | "haversine"
  | "precomputed";

/** `optimize` is the point of least summed distance: in closed form where one is known, and else found numerically. */
export type CentroidName = "mean" | "median" | "mode" | "trimmedMean" | "spatialMedian" | "medoid" | "optimize";

/**
 * - `kmeans`: squared Euclidean distance to means.
 * - `kmedians`, `spatialMedians`: Manhattan distance to medians, and Euclidean distance to the spatial median. Robust.
 * - `kmedoids`: Euclidean distance to a row of the data.
 * - `kmodes`: mismatches with the commonest categories.
 * - `ejaccard`: Jaccard's distance to the shares of yes answers.
 *
 * The name of a distance stands for that distance with its minimiser as the centroid.
 */
export type PresetName = "kmeans" | "kmedians" | "spatialMedians" | "kmedoids" | "kmodes" | "ejaccard" | DistanceName;

/** `matrix[a][b]` is the loss where a row has category `a` and the centroid `b`, in the order of the column's levels. */
export type LossMatrix = readonly (readonly number[])[];

/** One matrix for all columns, or one for each by column name or index. A column without one counts mismatches. */
export type Losses = LossMatrix | readonly (LossMatrix | null | undefined)[] | Readonly<Record<string, LossMatrix>>;

/** A preset with its parameters. */
export type Preset =
  | { type: "minkowski" /** The power, from 1 up. */; p: number }
  | { type: "kmodes" | "hamming"; losses?: Losses }
  | { type: Exclude<PresetName, "minkowski"> };

/**
 * A distance and a centroid rule, each built in or your own. Give one of `distance`, `similarity` and `binary`.
 *
 * Callbacks see scaled values, NaN for a gap, and codes from 0 for categories. The arrays that a distance gets are
 * reused, so it must neither change nor keep them. An exception reaches the caller of the fit unchanged.
 */
export interface CustomFamily {
  /** Reported as `model.family`. @default "custom" */
  name?: string;
  /** A function must return a finite number from 0 up. */
  distance?: DistanceName | ((row: Float64Array, centroid: Float64Array) => number);
  /** From 0 to 1. The distance is `sqrt(1 - similarity)`. */
  similarity?: (row: Float64Array, centroid: Float64Array) => number;
  /** A distance for yes/no data, from the 2-by-2 table of a row and a centroid: expected counts, if that is a mean. */
  binary?: (both: number, centroidOnly: number, rowOnly: number, neither: number) => number;
  /** A function gets a cluster's rows and their weights, and returns one number for each column. @default "optimize" */
  centroid?: CentroidName | ((rows: Float64Array[], weights: Float64Array) => ArrayLike<number>);
  /** Whether the objective sums the square of the distance. @default false */
  squared?: boolean;
  /** For `minkowski`: the power, from 1 up. */
  p?: number;
  /** For `trimmedMean`: the share cut from each end of each column, from 0 to below 0.5. @default 0.1 */
  trim?: number;
  /** For `hamming`. */
  losses?: Losses;
  /** For `optimize`: the least and the greatest value of a centroid's coordinates. */
  bounds?: readonly [number, number];
  /** Applied to every row before scaling, in `init` and `predict` too. Centroids are in the units of its results. */
  preprocess?: (row: Float64Array) => ArrayLike<number>;
  /** Your promise that the distance is symmetric and obeys the triangle inequality, so that most calls can be skipped. @default false */
  metric?: boolean;
}

/** A preset's name, a preset with parameters, a distance and a centroid rule, or a model of your own. */
export type Family = PresetName | StructuredName | Preset | StructuredPreset | CustomFamily | OwnModelFamily;
