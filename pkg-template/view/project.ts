import { checkLabels, codeLabels } from "../assess/labels.js";
import { type Checked, checkOptions, deferred, invalid, oneOf, wholeNumber } from "../check.js";
import { invalidData } from "../data/source.js";
import type { Data } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import { resolveFamily } from "../family/resolve.js";
import type { Family } from "../family/types.js";
import { prepare, weightedInputChecks } from "../fit/input.js";
import type { CommonOptions } from "../fit/types.js";
import { type Job, runWhole } from "../job.js";
import { checkLimit, LIMITS } from "../limits.js";
import { featureNames, type ProjectionData, projectionFromData } from "./projection.js";
import type { Projection, ProjectionMethod } from "./types.js";

export interface ProjectOptions extends Omit<CommonOptions, "seed"> {
  /** @default "pca" */
  method?: ProjectionMethod;
  /** @default 2 */
  dimensions?: number;
  /**
   * Each row's cluster, of any type, for `"discriminant"`, `"asymmetric"` and `"classicalScaling"`. Rows with -1 or a
   * missing label are projected, but have no say.
   */
  labels?: ArrayLike<unknown>;
  /** For `"asymmetric"`: the label of the cluster to set apart. */
  cluster?: unknown;
  /**
   * The data is read and scaled as for a fit with this family, and `"classicalScaling"` uses its distance and centroids.
   * @default "kmeans", or "gower" if any column is text
   */
  family?: Family;
  /** Puts numeric columns on one scale first. @default "none", or "range" if any column is text */
  scale?: NonNullable<CommonOptions["scale"]>;
}

/**
 * Maps the rows onto a few dimensions, to be drawn. It takes gaps and categories too.
 *
 * @example
 * const { points, transform } = project(rows, { scale: "standard" });
 * const nodes = transform(model.centroids);
 */
export function project(data: Data, options?: ProjectOptions): Projection {
  return runWhole(projectJob, [data, options]);
}

const LABELLED_METHODS = ["discriminant", "asymmetric", "classicalScaling"] as const;
/** Classical scaling decomposes a square matrix of the clusters. */
const MOST_SCALED_CLUSTERS = 4096;

const checks = {
  ...weightedInputChecks,
  method: oneOf(["pca", "codeviation", "maximumCodeviation", "comedian", ...LABELLED_METHODS]),
  dimensions: wholeNumber(1),
  labels: deferred,
  cluster: deferred,
};

/** @internal It cannot be divided, but its part can cross from a worker. */
export const projectJob: Job<Parameters<typeof project>, ProjectionData, Projection> = {
  size: () => 1,

  part([data, options]) {
    const checked = checkOptions(options, checks);
    const { method = "pca", dimensions = 2 } = checked;
    const { input, guard, rows, setup, warnings } = prepare(data, checked);
    // The default for text is gower, whose scaling is only a default here.
    if (checked.scale && !checked.family) input.scale = checked.scale;
    const labels = labelsFor(method, checked, rows, input.weights);
    const isScaling = method === "classicalScaling";
    const room = isScaling ? labels.reduce((most, label) => Math.max(most, label), 0) : 0;
    checkLimit(room + 1, MOST_SCALED_CLUSTERS, "clusters in classical scaling");
    wholeNumber(1, Math.max(featureNames(setup.columns).length, room, 2))(dimensions, "dimensions");
    checkLimit(rows * dimensions, LIMITS.resultCells, "coordinates");
    const projected = guard.run((engine) =>
      isScaling
        ? engine.projectByScaling(input, dimensions, labels)
        : engine.projectLinear(input, method, dimensions, labels),
    );
    return { ...projected, method, dimensions, setup, warnings: [...warnings, ...projected.warnings] };
  },

  combine: ([, options], [data]) =>
    projectionFromData(data, data.setup.family.needs && resolveFamily(options?.family, "family").functions),
};

/** The clusters as the engine takes them: numbered from 0, or for `"asymmetric"` 0 for the one and 1 for the rest. */
function labelsFor(
  method: ProjectionMethod,
  { labels, cluster }: Checked<typeof checks>,
  rows: number,
  weights?: Float64Array,
): Int32Array {
  if (cluster !== undefined && method !== "asymmetric") throw invalid("With a cluster, method", '"asymmetric"', method);
  const given = labels === undefined ? [] : checkLabels(labels, "labels", rows);
  if (!LABELLED_METHODS.some((name) => name === method)) return new Int32Array();
  if (labels === undefined)
    throw new KCentroidsError("INVALID_OPTION", `The method "${method}" needs labels, such as model.labels.`);
  // A cluster without weight has no mean.
  const { codes, clusters } = codeLabels(
    weights ? Array.from(given, (label, row) => (weights[row] > 0 ? label : null)) : given,
  );
  if (clusters.length < 2)
    throw invalidData(`The method "${method}" needs at least two clusters, but labels has ${clusters.length}.`);
  if (method !== "asymmetric") return codes;
  const chosen = clusters.indexOf(cluster);
  if (chosen < 0) throw invalid("cluster", "the label of the cluster to set apart", cluster);
  return codes.map((code) => (code < 0 ? code : Number(code !== chosen)));
}
