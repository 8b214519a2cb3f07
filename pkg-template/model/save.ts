// Writes the saved format, which docs/saved-format.md describes.
import { toRows } from "../data/read.js";
import type { ModelData } from "./fitted.js";
import type { SavedModel } from "./types.js";

export const FORMAT_VERSION = 1;

export function save({ setup, seed, fitted }: ModelData): SavedModel {
  const k = fitted.clusters.length;
  const saved: SavedModel = {
    format: "kcentroids",
    version: FORMAT_VERSION,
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
  };
  // The round trip shares nothing with the model, and turns an infinite separation into null as JSON would.
  return JSON.parse(JSON.stringify(saved));
}
