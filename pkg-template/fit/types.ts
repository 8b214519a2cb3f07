import type { Cell, Data, DataOptions } from "../data/types.js";
import type { Algorithm, FitOptions, GroupOptions, Init } from "../engine/generated/bindings.js";
import type { Family } from "../family/types.js";
import type { Model } from "../model/types.js";

/** How rows are read and measured. */
export interface FamilyOptions extends DataOptions {
  /** The distance and the centroid rule. @default "kmeans", or "gower" if any column is text */
  family?: Family;
}

/** What every kind of fit takes. */
export interface CommonOptions extends FamilyOptions, Pick<FitOptions, "seed"> {
  /** One for each row. A weight of 3 equals three copies; a row of weight 0 gets a label but has no say. @default 1 */
  weights?: ArrayLike<number>;
}

export type { Algorithm as AlgorithmName, Init as InitName };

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

export interface KccaOptions extends CommonOptions, Omit<FitOptions, "seed" | "init" | "groups"> {
  /**
   * How to start: by a method, from `k` centroids in the data's units, from a model, or from a label for each row
   * (-1 for none). All but a method also set the clusters' order.
   * @default "kmeans++"
   */
  init?: Init | Data | Model | { readonly labels: ArrayLike<number> };
  /** Rows with the same id form a group, which the `rule` keeps together or apart. A missing id is in no group. */
  groups?: { readonly ids: ArrayLike<Cell> } & Readonly<GroupOptions>;
  /** Called after every iteration. Return `false` to stop with the best model so far. */
  onIteration?: (report: IterationReport) => unknown;
}
