import { boolean, checkOptions } from "../check.js";
import { toRows } from "../data/read.js";
import { withEngine } from "../engine/instance.js";
import { KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { stateOf } from "../model/model.js";
import type { Model } from "../model/types.js";
import type { Edge, NeighborhoodGraph } from "./types.js";

export interface GraphOptions {
  /**
   * `false` gives the topology-representing network: a weight of 1 for any two clusters that are nearest and
   * second-nearest to some row.
   * @default true
   */
  weighted?: boolean;
}

/**
 * Which clusters border on each other, and how poorly they are separated (Leisch 2006). It needs no data, so it also
 * works for a loaded model.
 *
 * @example neighborhoodGraph(model).edges // [{ source: 0, target: 2, weight: 0.58 }, ...]
 */
export function neighborhoodGraph(model: Model, options?: GraphOptions): NeighborhoodGraph {
  const { clusters, links } = stateOf(model).fitted;
  const { weighted = true } = checkOptions(options, { weighted: boolean });
  checkLimit(clusters.length ** 2, LIMITS.resultCells, "pairs of clusters in a graph");
  const directed = clusters.map(() => clusters.map(() => 0));
  for (const [from, to, weight] of toRows(links, 3)) directed[from][to] = weighted ? weight : 1;

  const edges: Edge[] = [];
  for (let source = 0; source < clusters.length; source++) {
    for (let target = source + 1; target < clusters.length; target++) {
      const weight = (directed[source][target] + directed[target][source]) / 2;
      if (weight > 0) edges.push({ source, target, weight: weighted ? weight : 1 });
    }
  }
  return { directed, edges };
}

/**
 * For each row of the fit, 2 d1 / (d1 + d2) from the distances to its centroid and to the second-nearest: 0 on the
 * centroid and 1 on a border. It is 0 where there is no second centroid, or no value in the row.
 */
export function shadows(model: Model): Float64Array {
  const { distances, secondDistances } = stateOf(model).fitted;
  if (distances.length === 0) {
    const message = "A loaded or streamed model keeps no rows, and so has no shadows. Use model.distancesTo(data).";
    throw new KCentroidsError("INVALID_MODEL", message);
  }
  return withEngine((engine) => engine.shadows(distances, secondDistances));
}
