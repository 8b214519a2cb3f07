import { checkOptions, wholeNumber } from "../check.js";
import type { Data } from "../data/types.js";
import { prepare } from "../fit/input.js";
import { commonChecks } from "../fit/request.js";
import type { CommonOptions } from "../fit/types.js";
import { checkLabels, codeLabels } from "./labels.js";
import type { Silhouette } from "./types.js";

export interface SilhouetteOptions extends CommonOptions {
  /**
   * Measures only about this many rows against each other. They are shared evenly among the clusters, so that a small
   * one is not missed, and `mean` weighs each cluster by its true size.
   * @default all rows, in a time that grows with their square
   */
  sample?: number;
  /** Picks the sample. @default 0 */
  seed?: number;
}

/**
 * How much nearer each row is to the rows of its own cluster than to those of the next (Rousseeuw 1987), in the
 * family's distance. `labels` may be of any type; -1 or a missing label puts a row in no cluster.
 *
 * @example silhouette(rows, model.labels, { family: "kmedians" }).mean
 */
export function silhouette<Label>(
  data: Data,
  labels: ArrayLike<Label>,
  options?: SilhouetteOptions,
): Silhouette<Label> {
  const checked = checkOptions(options, { ...commonChecks, sample: wholeNumber(2) });
  const { input, guard, rows, warnings } = prepare(data, checked);
  checkLabels(labels, "labels", rows);
  const { codes, clusters } = codeLabels(labels);
  const result = guard.run((engine) => engine.silhouette(input, codes, checked.sample ?? rows, checked.seed ?? 0));
  if (clusters.length < 2) {
    warnings.push({ code: "ONE_CLUSTER", message: "With fewer than two clusters to compare, every value is 0." });
  }
  return { ...result, byCluster: [...result.byCluster], clusters, warnings: [...warnings, ...result.warnings] };
}
