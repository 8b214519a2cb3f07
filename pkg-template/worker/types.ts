import type { ChooseKOptions } from "../assess/choose-k.js";
import type { CompareFamiliesOptions } from "../assess/compare-families.js";
import type { GraphOptions } from "../assess/graph.js";
import type { SilhouetteOptions } from "../assess/silhouette.js";
import type { StabilityOptions } from "../assess/stability.js";
import type {
  Agreement,
  FamilyComparison,
  KChoice,
  NeighborhoodGraph,
  Silhouette,
  Stability,
} from "../assess/types.js";
import type { Data } from "../data/types.js";
import type { Family } from "../family/types.js";
import type { DistanceMatrixOptions } from "../fit/distance-matrix.js";
import type { ItemClusters, ItemOptions } from "../fit/items.js";
import type { AdaptiveOptions, QtOptions } from "../fit/open-k.js";
import type { KccaOptions } from "../fit/types.js";
import type { Model } from "../model/types.js";
import type { CoClusterOptions, CoClusters } from "../prototypes/co-cluster.js";
import type { FuzzyOptions } from "../prototypes/fuzzy.js";
import type { FuzzyModel } from "../prototypes/fuzzy-model.js";
import type { DescribeSegmentsOptions } from "../segment/describe.js";
import type { Segmentation, SegmentOptions } from "../segment/types.js";
import type { Imputed, ImputeOptions } from "../view/impute.js";
import type { EllipseOptions } from "../view/outlines.js";
import type { ProfileOptions } from "../view/profiles.js";
import type { ProjectOptions } from "../view/project.js";
import type { Ellipse, Profiles, Projection } from "../view/types.js";

/** A Web Worker, or a `Worker` of Node's `worker_threads`. */
export interface WorkerLike {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

export interface PoolOptions {
  /** The most workers to run at once, 1 to 256. Each holds a copy of the data. @default the number of cores, up to 8 */
  workers?: number;
  /**
   * Starts a new worker that runs `kcentroids/worker-script`, for pages whose security policy forbids `blob:` workers.
   * It is called again for each worker that has to be replaced.
   *
   * @example
   * createPool({ createWorker: () => new Worker("/worker-script.js") });
   */
  createWorker?: () => WorkerLike;
}

/** What every function of a pool takes among its options. */
export interface CallOptions {
  /** Aborting ends the work at once, and the promise rejects with the signal's `reason`. */
  signal?: AbortSignal;
  /** Gets the fraction done, which never falls. It is 1 just once, when the result is ready. */
  onProgress?: (fraction: number) => void;
}

/** The absolute URL of a module whose default export takes the place of a value that holds functions. */
export type ModuleUrl = URL | `${string}:${string}`;

/** A function's own options, less those that cannot be posted, with those of {@link CallOptions}. */
export type PooledOptions<Options> = CallOptions & {
  [Name in keyof Options as Exclude<Name, "onIteration">]: Name extends "family"
    ? Family | ModuleUrl
    : Name extends "distance"
      ? ModuleUrl
      : Options[Name];
};

/** The functions of `kcentroids`, with the same arguments and the same results. */
export interface Pool {
  /** The most workers that run at once. */
  readonly workers: number;
  /** Ends the workers, and rejects all unfinished and later calls. Node exits without it. */
  close(): void;

  /** Finds the segments of a table as it is, and gives an account of them. */
  segment(data: Data, options?: PooledOptions<SegmentOptions>): Promise<Segmentation>;
  /** The same account of any model's clusters. For a model with functions of its own, it runs on the calling thread. */
  describeSegments(model: Model, data: Data, options?: PooledOptions<DescribeSegmentsOptions>): Promise<Segmentation>;
  /** Partitions the rows into `k` clusters. The workers share the `restarts` that you ask for, or else the rows of a large fit. */
  kcca(data: Data, k: number, options?: PooledOptions<KccaOptions>): Promise<Model>;
  /** Finds few clusters that keep every row within `radius` of its centroid. */
  qtCluster(data: Data, radius: number, options?: PooledOptions<QtOptions>): Promise<Model>;
  /** Finds the number of clusters by splitting and merging. */
  adaptiveCluster(data: Data, options?: PooledOptions<AdaptiveOptions>): Promise<Model>;
  /** Gives each row a membership in every cluster. */
  fuzzy(data: Data, k: number, options?: PooledOptions<FuzzyOptions>): Promise<FuzzyModel>;
  /** Clusters the rows and the columns of a table of counts together. */
  coCluster(
    table: Data,
    rowClusters: number,
    columnClusters: number,
    options?: PooledOptions<CoClusterOptions>,
  ): Promise<CoClusters>;
  /** Clusters anything that can be posted. `distance` is the URL of a module that exports the function. */
  clusterItems<Item>(
    items: ArrayLike<Item>,
    k: number,
    options: PooledOptions<ItemOptions<Item>>,
  ): Promise<ItemClusters<Item>>;
  /** The family's distance between every two rows. */
  distanceMatrix(data: Data, options?: PooledOptions<DistanceMatrixOptions>): Promise<number[][]>;

  /** Fits a range of k and picks one. The candidates are spread over the workers. */
  chooseK(data: Data, options?: PooledOptions<ChooseKOptions>): Promise<KChoice>;
  /** How well a partition comes back in bootstrap samples, which are spread over the workers. */
  stability(data: Data, k: number, options?: PooledOptions<StabilityOptions>): Promise<Stability>;
  /** The stability of each listed number of clusters, on the same samples. */
  stability(data: Data, k: ArrayLike<number>, options?: PooledOptions<StabilityOptions>): Promise<Stability[]>;
  /** How far families agree, on bootstrap samples that are spread over the workers. */
  compareFamilies(
    data: Data,
    k: number,
    families: readonly (Family | ModuleUrl)[],
    options?: PooledOptions<CompareFamiliesOptions>,
  ): Promise<FamilyComparison>;
  /** How much nearer each row is to its own cluster than to the next. */
  silhouette<Label>(
    data: Data,
    labels: ArrayLike<Label>,
    options?: PooledOptions<SilhouetteOptions>,
  ): Promise<Silhouette<Label>>;
  /** The Rand index and its relatives, for two partitions of the same rows. */
  comparePartitions(a: ArrayLike<unknown>, b: ArrayLike<unknown>, options?: CallOptions): Promise<Agreement>;
  /** Which clusters border on each other, and how poorly they are separated. */
  neighborhoodGraph(model: Model, options?: PooledOptions<GraphOptions>): Promise<NeighborhoodGraph>;
  /** For each row of the fit, from 0 on its centroid to 1 on a border. */
  shadows(model: Model, options?: CallOptions): Promise<Float64Array>;
  /** Each cluster against the whole sample. For a model with functions of its own, it runs on the calling thread. */
  profiles(model: Model, data: Data, options?: PooledOptions<ProfileOptions>): Promise<Profiles>;
  /** The rows in a few dimensions, for drawing. */
  project(data: Data, options?: PooledOptions<ProjectOptions>): Promise<Projection>;
  /** The data with its gaps filled from principal components. */
  impute<Given extends Data>(data: Given, options?: PooledOptions<ImputeOptions>): Promise<Imputed<Given>>;
  /** The outline of each cluster's points in the plane. */
  convexHulls(points: Data, labels: ArrayLike<number>, options?: CallOptions): Promise<[x: number, y: number][][]>;
  /** An ellipse around each cluster's points in the plane. */
  confidenceEllipses(
    points: Data,
    labels: ArrayLike<number>,
    options?: PooledOptions<EllipseOptions>,
  ): Promise<(Ellipse | null)[]>;
}
