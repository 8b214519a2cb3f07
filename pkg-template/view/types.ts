import type { Category, Data } from "../data/types.js";
import type { Warning } from "../errors.js";

/** A column of numbers within a set of rows, in the data's units. With no value there, all but `count` are `null`. */
export interface NumberSummary {
  /** The rows that have a value, or the sum of their weights. */
  count: number;
  /** For a cyclic column, the mean direction. */
  mean: number | null;
  standardDeviation: number | null;
  median: number | null;
  min: number | null;
  max: number | null;
}

/** A column of categories within a set of rows. */
export interface CategorySummary {
  /** The rows that have a value, or the sum of their weights. */
  count: number;
  /** The share of `count` at each of the column's `levels`; all 0 if `count` is. */
  shares: number[];
}

export interface NumberProfile {
  /** The column's name, or its index as text. */
  name: string;
  type: "numeric" | "cyclic";
  overall: NumberSummary;
  clusters: NumberSummary[];
  /** The share of the column's variance that lies between the clusters, from 0 to 1. */
  importance: number;
}

export interface CategoryProfile {
  /** The column's name, or its index as text. */
  name: string;
  /** A column of nothing but 0 and 1 counts as binary. */
  type: "binary" | "nominal" | "ordinal";
  /** The categories as the data spells them. A binary column has its "no" first, so `shares[1]` is the share of "yes". */
  levels: Category[];
  overall: CategorySummary;
  clusters: CategorySummary[];
  /** The share of the column's Gini impurity that the clusters remove, from 0 to 1. */
  importance: number;
}

export type ColumnProfile = NumberProfile | CategoryProfile;

/** Each cluster against the whole sample. */
export interface Profiles {
  /** The rows in each cluster, or the sum of their weights. */
  sizes: number[];
  /** The columns that the model uses, in the data's order. */
  columns: ColumnProfile[];
}

/**
 * - `"pca"`: principal components, which keep the most variance.
 * - `"codeviation"`, `"maximumCodeviation"`: the same from the L1 codeviation, which gives far rows less say, and from
 *   the L-infinity one, which gives them all of it.
 * - `"comedian"`: the same from medians of products, which far rows cannot move.
 * - `"discriminant"`: the view that best separates all the clusters in `labels`.
 * - `"asymmetric"`: the view that shows one `cluster` compact and apart from the rest.
 * - `"classicalScaling"`: a map of the centroids that keeps their distances in any `family`.
 */
export type ProjectionMethod =
  "pca" | "codeviation" | "maximumCodeviation" | "comedian" | "discriminant" | "asymmetric" | "classicalScaling";

/** A map of the rows onto a few dimensions. */
export interface Projection {
  method: ProjectionMethod;
  /** Each row's coordinates. They are 0 in any dimension that the data or the clusters do not fill. */
  points: number[][];
  /**
   * What each place in an axis stands for: a column of numbers, one category as `"Island: Biscoe"`, or half of a cyclic
   * column as `"hour: cos"` or `"hour: sin"`.
   */
  columns: string[];
  /** For each dimension, the coefficient of each scaled column. Column j's arrow is `[axes[0][j], axes[1][j]]`. */
  axes: number[][];
  /** For each dimension, its share of the variance, or of what the method maximises in its place. */
  explained: number[];
  /** For `"classicalScaling"`: the coordinates of the centroids, in the order of their labels. */
  centroids?: number[][];
  warnings: Warning[];
  /** The coordinates of other rows, or of a model's `centroids`, read and scaled as the data was. */
  transform(data: Data): number[][];
}

/** An ellipse in the plane of the points, in the terms of a canvas's `ellipse()`. */
export interface Ellipse {
  center: [x: number, y: number];
  /** Half the long axis, then half the short one. The short one is 0 for points on a line. */
  radii: [long: number, short: number];
  /** From the x axis to the long axis, in radians, turning toward the y axis. */
  angle: number;
}
