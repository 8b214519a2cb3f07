import type { CustomFamily } from "./types.js";

/**
 * - `mahalanobis`: ellipsoids of any orientation and equal volume. `gaussian`: normal distributions, of any volume.
 * - `subspace`: a line or hyperplane for each cluster. `regression`: a linear regression for each cluster.
 * - `bernoulli`, `multinomial`, `poisson`: the likelihoods of yes/no answers, of categories or shares, and of counts.
 * - `bregman`: means under a divergence.
 */
export type StructuredName =
  "mahalanobis" | "subspace" | "regression" | "gaussian" | "bernoulli" | "multinomial" | "poisson" | "bregman";

/** Clusters with a covariance, which is in `parameters.covariance`. */
export interface EllipsoidFamily {
  /** `mahalanobis` measures with a matrix of determinant 1, `parameters.metric`; `gaussian` with -log of the density. */
  type: "mahalanobis" | "gaussian";
  /** Whether all clusters have one covariance. @default false */
  shared?: boolean;
  /** Any matrix, one variance for each column, or one for all columns. @default "full" */
  covariance?: "full" | "diagonal" | "spherical";
}

/** Clusters that lie along lines or hyperplanes, whose directions are the rows of `parameters.basis`. */
export interface SubspaceFamily {
  type: "subspace";
  /** 1 for lines, 2 for planes. @default 1; with `shared`, 2 if there are more than two columns */
  dimensions?: number;
  /** Clusters are points again, all on one fitted hyperplane: projection pursuit clustering. @default false */
  shared?: boolean;
}

/** Clusters that each have a linear regression, with `parameters.intercept` and `parameters.coefficients`. */
export interface RegressionFamily {
  type: "regression";
  /** The name or index of the column that the others explain. @default the last column in use */
  response?: string | number;
}

/** Means under a built-in Bregman divergence. */
export interface BregmanFamily {
  type: "bregman";
  /** `kullbackLeibler` is for numbers from 0 up, and `itakuraSaito` for those above 0. @default "squared", which is k-means */
  divergence?: "squared" | "kullbackLeibler" | "itakuraSaito";
}

/** Means under the Bregman divergence of your own convex function. Neither function may change or keep its argument. */
export interface ConvexFamily {
  type: "bregman";
  convex: (point: Float64Array) => number;
  /** The function's derivative by each column. */
  gradient: (point: Float64Array) => ArrayLike<number>;
}

/** A family whose prototypes are more than points, with its parameters. */
export type StructuredPreset =
  | EllipsoidFamily
  | SubspaceFamily
  | RegressionFamily
  | BregmanFamily
  | ConvexFamily
  | { type: "bernoulli" | "multinomial" | "poisson" };

/** A model of your own, in which a cluster is a vector of parameters. Give one of `loss` and `distance`. */
export interface OwnModelFamily extends Pick<CustomFamily, "name" | "squared" | "preprocess"> {
  /** The parameters' names, under which `clusters[i].parameters` has them, or their number, for `parameters.values`. */
  parameters: number | readonly string[];
  /** How badly a row fits, such as -log of its density. It may be negative, or `Infinity`. */
  loss?: (row: Float64Array, parameters: Float64Array) => number;
  /** In place of `loss`: a finite number from 0 up, which is also reported as the distance. */
  distance?: (row: Float64Array, parameters: Float64Array) => number;
  /** The parameters that fit a cluster's rows best. */
  centroid: (rows: Float64Array[], weights: Float64Array) => ArrayLike<number>;
  /**
   * The fewest different rows that `centroid` can fit. A smaller cluster keeps the parameters that it had.
   * @default the number of parameters, but at most one more than the number of columns
   */
  minRows?: number;
}
