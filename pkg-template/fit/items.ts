import { callback, checkOptions, invalid, isList } from "../check.js";
import { invalidData } from "../data/source.js";
import { describe, type Warning } from "../errors.js";
import { kcca } from "./kcca.js";
import { fitChecks } from "./request.js";
import type { KccaOptions } from "./types.js";

export interface ItemOptions<Item> extends Pick<KccaOptions, "seed" | "weights" | "restarts" | "maxIterations"> {
  /** A finite number from 0 up. */
  distance: (item: Item, medoid: Item) => number;
}

export interface ItemClusters<Item> {
  /** Each cluster's most central item, the largest cluster first. */
  readonly medoids: Item[];
  /** Each medoid's index among the items. */
  readonly indices: number[];
  readonly labels: Int32Array;
  /** From each item to its medoid. */
  readonly distances: Float64Array;
  /** The weighted sum of the distances. */
  readonly objective: number;
  readonly seed: number;
  readonly warnings: Warning[];
}

/**
 * Clusters things that are not rows, such as strings or graphs, around `k` of their own number.
 *
 * @example
 * clusterItems(words, 3, { distance: editDistance }).medoids;
 */
export function clusterItems<Item>(items: ArrayLike<Item>, k: number, options: ItemOptions<Item>): ItemClusters<Item> {
  const { seed, weights, restarts, maxIterations } = fitChecks;
  const checks = { distance: callback<ItemOptions<Item>["distance"]>(), seed, weights, restarts, maxIterations };
  const { distance, ...rest } = checkOptions(options, checks);
  if (!distance) throw invalid("distance", "a function of two items", distance);
  if (!isList(items)) throw invalidData(`The items must be an array, but are ${describe(items)}.`);
  const list = Array.from(items as ArrayLike<Item>);
  const model = kcca(Uint32Array.from(list.keys()), k, {
    ...(rest as KccaOptions),
    family: { distance: (item, medoid) => distance(list[item[0]], list[medoid[0]]), centroid: "medoid" },
  });
  const { labels, distances, objective, warnings } = model;
  const indices = model.centroids.map(([index]) => index);
  return {
    medoids: indices.map((index) => list[index]),
    indices,
    labels,
    distances,
    objective,
    seed: model.seed,
    warnings,
  };
}
