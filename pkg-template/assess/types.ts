import type { Criterion } from "../engine/generated/bindings.js";
import type { Warning } from "../errors.js";
import type { Model } from "../model/types.js";

/** Two clusters with a common border. */
export interface Edge {
  /** The cluster with the lower number. */
  source: number;
  target: number;
  /** The mean of both directions: near 0 for well-separated clusters, near 1 for two halves of one cloud. */
  weight: number;
}

export interface NeighborhoodGraph {
  /** `directed[i][j]` sums the shadows of the rows of cluster i whose second cluster is j, over the size of i. */
  directed: number[][];
  /** Ordered by source, then target. */
  edges: Edge[];
}

export interface Silhouette<Label = unknown> {
  /** From -1 (nearer to another cluster) to 1, for each of `rows`. 0 for a row that is alone or in no cluster. */
  values: Float64Array;
  /** The row of each value: every row, or those sampled. */
  rows: Int32Array;
  /** The mean over all rows that have a cluster. */
  mean: number;
  /** The mean of each of `clusters`. */
  byCluster: number[];
  /** The distinct labels: rising if they are numbers, else as first met. */
  clusters: Label[];
  warnings: Warning[];
}

export type { Agreement } from "../engine/generated/bindings.js";

export type { Criterion };

/** One number of clusters and its scores. A score is `null` where it is undefined, as most are for one cluster. */
export interface Candidate {
  k: number;
  objective: number;
  /** Pham's f(K). Lower is better, and below 0.85 suggests clusters. */
  pham: number | null;
  /** The mean silhouette. Higher is better. */
  silhouette: number | null;
  /** The loss between clusters over that within, each per degree of freedom. Higher is better. */
  calinskiHarabasz: number | null;
  /** The mean over the clusters of the worst ratio of spread to separation. Lower is better. */
  daviesBouldin: number | null;
  /** How far the log of the objective lies below that of data without clusters. Higher is better. */
  gap: number | null;
  /** The standard error of `gap`. */
  gapError: number | null;
  /**
   * For the two clusters that are least apart, the distance between them over the sum of their standard deviations in
   * that direction. A cut through one cloud gives up to 1.7, and from about 2.5 there is a plain gap.
   */
  separation: number | null;
  /** The number of rows in each cluster. */
  sizes: number[];
  /** Whether a cluster is too small to trust: a single row, or under a tenth of the mean size. */
  hasTinyCluster: boolean;
}

export interface KChoice {
  /** The chosen number of clusters. */
  k: number;
  /** The same as `kcca(data, k, { ...options, seed: model.seed })`. */
  model: Model;
  criterion: Criterion;
  /** What decided: the gaps between the clusters, the criterion's score, or that no candidate shows clusters. */
  basis: "separation" | "criterion" | "fallback";
  /** From `min` to `max`. */
  candidates: Candidate[];
  /** About the choice; those about the fit are the model's. */
  warnings: Warning[];
}

/** The adjusted Rand indices of the bootstrap samples, with the five numbers of their box plot. */
export interface Distribution {
  /** One for each sample. */
  adjustedRand: number[];
  mean: number;
  min: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  max: number;
}

/** How well fits to bootstrap samples agree with the fit to all the data. */
export interface Stability extends Distribution {
  k: number;
  /**
   * For each cluster of `kcca(data, k, { ...options, seed })`, the mean Jaccard similarity to its best match in a
   * sample's fit. Above 0.75 it is stable; below 0.5 it dissolves.
   */
  byCluster: number[];
  /** Pass it as an option to get the same result again. */
  seed: number;
  warnings: Warning[];
}

/** How well two families agree on the bootstrap samples. */
export interface FamilyPair extends Distribution {
  /** An index into `families`. */
  first: number;
  /** An index into `families`, above `first`. */
  second: number;
}

export interface FamilyComparison {
  /** The families' names, in the order given. */
  families: string[];
  pairs: FamilyPair[];
  /** Pass it as an option to get the same result again. */
  seed: number;
  warnings: Warning[];
}
