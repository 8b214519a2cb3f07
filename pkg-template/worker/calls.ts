// What a pool can run. Both the pool and its workers read this table.
import { chooseKJob } from "../assess/choose-k.js";
import { compareFamiliesJob } from "../assess/compare-families.js";
import { comparePartitions } from "../assess/compare-partitions.js";
import { neighborhoodGraph, shadows } from "../assess/graph.js";
import { silhouette } from "../assess/silhouette.js";
import { stabilityJob } from "../assess/stability.js";
import { checkOptions } from "../check.js";
import { resolveFamily } from "../family/resolve.js";
import { distanceMatrix } from "../fit/distance-matrix.js";
import { clusterItems, type ItemClusters } from "../fit/items.js";
import { kccaJob } from "../fit/kcca.js";
import { adaptiveCluster, qtCluster } from "../fit/open-k.js";
import type { FamilyOptions } from "../fit/types.js";
import type { Job } from "../job.js";
import { modelFromData, modelToData } from "../model/model.js";
import type { Model } from "../model/types.js";
import { coCluster } from "../prototypes/co-cluster.js";
import { fuzzyJob } from "../prototypes/fuzzy.js";
import { describeSegmentsJob } from "../segment/describe.js";
import { segmentJob } from "../segment/segment.js";
import { impute } from "../view/impute.js";
import { confidenceEllipses, convexHulls } from "../view/outlines.js";
import { profiles } from "../view/profiles.js";
import { projectJob } from "../view/project.js";

type AnyJob = Job<unknown[], unknown, unknown>;

export interface Call {
  /** Those of the function's parameters. "data", "model", "families" and "options" each travel in their own way. */
  names: string[];
  job: AnyJob;
}

function call(job: AnyJob, ...names: string[]): Call {
  return { job, names: [...names, "options"] };
}

/** A function that one worker runs whole. `restore` gives back to its result what posting cannot carry. */
function undivided<Args extends unknown[], Part>(
  run: (...args: Args) => Part,
  restore: (part: Part, args: Args) => unknown = (part) => part,
): Job<Args, Part, unknown> {
  return { size: () => 1, part: (args) => run(...args), combine: (args, [part]) => restore(part, args) };
}

/** On a pool even a function without options takes some, for `signal` and `onProgress`, but no others. */
function optionless<Args extends unknown[]>(run: (...args: Args) => unknown): AnyJob {
  return undivided((...args: Args) => {
    checkOptions(args.at(-1), {});
    return run(...args);
  });
}

function returningModel<Args extends unknown[]>(fit: (...args: Args) => Model): AnyJob {
  return undivided(
    (...args: Args) => modelToData(fit(...args)),
    (data, args) => {
      const { family } = (args.at(-1) ?? {}) as FamilyOptions;
      return modelFromData(data, data.setup.family.needs && resolveFamily(family, "family").functions);
    },
  );
}

/** The worker saw copies, but the medoids should be the caller's own items. */
function withOwnItems(clusters: ItemClusters<unknown>, [items]: Parameters<typeof clusterItems>): unknown {
  return { ...clusters, medoids: clusters.indices.map((index) => items[index]) };
}

export const CALLS = {
  segment: call(segmentJob, "data"),
  describeSegments: call(describeSegmentsJob, "model", "data"),
  kcca: call(kccaJob, "data", "k"),
  qtCluster: call(returningModel(qtCluster), "data", "radius"),
  adaptiveCluster: call(returningModel(adaptiveCluster), "data"),
  fuzzy: call(fuzzyJob, "data", "k"),
  coCluster: call(undivided(coCluster), "data", "rowClusters", "columnClusters"),
  clusterItems: call(undivided(clusterItems, withOwnItems), "items", "k"),
  distanceMatrix: call(undivided(distanceMatrix), "data"),
  chooseK: call(chooseKJob, "data"),
  stability: call(stabilityJob, "data", "k"),
  compareFamilies: call(compareFamiliesJob, "data", "k", "families"),
  silhouette: call(undivided(silhouette), "data", "labels"),
  comparePartitions: call(optionless(comparePartitions), "a", "b"),
  neighborhoodGraph: call(undivided(neighborhoodGraph), "model"),
  shadows: call(optionless(shadows), "model"),
  profiles: call(undivided(profiles), "model", "data"),
  project: call(projectJob, "data"),
  impute: call(undivided(impute), "data"),
  convexHulls: call(optionless(convexHulls), "data", "labels"),
  confidenceEllipses: call(undivided(confidenceEllipses), "data", "labels"),
};
