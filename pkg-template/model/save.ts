// Writes the saved format, which docs/saved-format.md describes.
import { toRows } from "../data/read.js";
import type { ModelData } from "./fitted.js";
import type { SavedModel } from "./types.js";

/** Version 2 adds the account of `segment`. A model without one is still saved as version 1, which more releases open. */
export const FORMAT_VERSION = 2;

export function save({ setup, seed, fitted, account }: ModelData): SavedModel {
  const k = fitted.clusters.length;
  const saved: SavedModel = {
    format: "kcentroids",
    version: account ? FORMAT_VERSION : 1,
    family: setup.family,
    input: setup.schema,
    ...(setup.family.needs?.includes("preprocess") && { preprocessedColumns: setup.columns }),
    codings: fitted.codings,
    centroids: toRows(fitted.centroids, setup.columns.length),
    prototypes: toRows(fitted.prototypes, fitted.prototypes.length / k),
    clusters: fitted.clusters.map((summary, cluster) => ({ ...summary, parameters: fitted.parameters[cluster] })),
    graph: toRows(fitted.links, 3),
    objective: fitted.objective,
    seed,
    iterations: fitted.iterations,
    converged: fitted.converged,
    warnings: fitted.warnings,
    account: account && {
      ...account,
      segments: account.segments.map((segment) => ({ ...segment, typicalRow: undefined })),
    },
  };
  // The round trip shares nothing with the model, and turns an infinite separation into null as JSON would.
  return JSON.parse(JSON.stringify(saved));
}
