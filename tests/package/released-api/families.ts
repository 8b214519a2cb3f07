import {
  type BregmanFamily,
  type CentroidName,
  type ConvexFamily,
  type CustomFamily,
  type Data,
  type DistanceName,
  distanceMatrix,
  type EllipsoidFamily,
  type Family,
  kcca,
  type Losses,
  type LossMatrix,
  type Model,
  type OwnModelFamily,
  type Parameter,
  type Preset,
  type PresetName,
  type RegressionFamily,
  type StructuredName,
  type StructuredPreset,
  type SubspaceFamily,
} from "kcentroids";
import { answers, counts, plane, rows, shares } from "./data.js";
import { check, same } from "./expect.js";
import { findsGroups, useModel } from "./fit.js";

function fit(data: Data, family: Family): Model {
  const model = kcca(data, 3, { family, seed: 1 });
  useModel(model, data);
  return model;
}

function hasParameters(model: Model, ...names: string[]): void {
  const parameters: Record<string, Parameter> | undefined = model.clusters[0].parameters;
  for (const name of names) check(parameters?.[name] !== undefined, `${model.family} has the parameter ${name}`);
}

function useNames(): void {
  const distances: [Data, DistanceName[]][] = [
    [rows, ["euclidean", "manhattan", "maximum", "canberra", "gower"]],
    [rows, ["cosine", "angle", "correlation", "correlationAngle", "jackknife"]],
    [answers, ["hamming", "jaccard", "dice"]],
    [shares, ["crossEntropy"]],
    [plane, ["haversine"]],
    [distanceMatrix(rows), ["precomputed"]],
  ];
  const presets: [Data, PresetName[]][] = [
    [rows, ["kmeans", "kmedians", "spatialMedians", "kmedoids"]],
    [answers, ["kmodes", "ejaccard"]],
  ];
  const structured: [Data, StructuredName[]][] = [
    [rows, ["mahalanobis", "subspace", "regression", "gaussian", "bregman"]],
    [answers, ["bernoulli"]],
    [counts, ["multinomial", "poisson"]],
  ];
  for (const [data, names] of [...distances, ...presets, ...structured]) {
    for (const name of names) same(fit(data, name).family, name);
  }
  for (const [data, names] of distances) for (const distance of names) fit(data, { distance, centroid: "medoid" });
}

function usePresets(): void {
  const loss: LossMatrix = [
    [0, 1],
    [2, 0],
  ];
  const presets: Preset[] = [{ type: "minkowski", p: 3 }, { type: "kmedians" }];
  for (const preset of presets) findsGroups(fit(rows, preset).labels);
  const everyLosses: Losses[] = [loss, [loss, null, undefined, loss, loss, loss], { 0: loss }];
  for (const losses of everyLosses) {
    for (const type of ["kmodes", "hamming"] as const) fit(answers, { type, losses });
    fit(answers, { distance: "hamming", losses });
  }
  hasParameters(fit(rows, "kmedoids"), "row");
}

function useCustomFamilies(): void {
  const centroids: CentroidName[] = ["mean", "median", "trimmedMean", "spatialMedian", "medoid", "optimize"];
  for (const centroid of centroids) findsGroups(fit(rows, { distance: "euclidean", centroid }).labels);
  fit(answers, { distance: "hamming", centroid: "mode" });
  const apart = (row: Float64Array, centroid: Float64Array): number => Math.abs(row[0] - centroid[0]);
  const families: CustomFamily[] = [
    { distance: apart, metric: true, squared: true, centroid: "mean" },
    { distance: apart, centroid: "optimize", bounds: [0, 40] },
    { distance: "minkowski", p: 3 },
    { distance: "manhattan", centroid: "trimmedMean", trim: 0.2 },
    { similarity: (row, centroid) => 1 / (1 + apart(row, centroid)), centroid: "mean" },
    { distance: "euclidean", centroid: (members, weights) => members[weights.length - 1] },
    { distance: "euclidean", preprocess: (row) => row.map(Math.sqrt) },
  ];
  for (const family of families) findsGroups(fit(rows, family).labels);
  const binary: CustomFamily = {
    name: "matching",
    binary: (both, centroidOnly, rowOnly, neither) =>
      (centroidOnly + rowOnly) / (both + centroidOnly + rowOnly + neither),
  };
  same(fit(answers, binary).family, "matching");
}

function useStructuredFamilies(): void {
  for (const type of ["mahalanobis", "gaussian"] as const) {
    for (const covariance of ["full", "diagonal", "spherical"] as const) {
      const family: EllipsoidFamily = { type, covariance, shared: covariance === "full" };
      hasParameters(fit(rows, family), "covariance");
    }
  }
  hasParameters(fit(rows, "mahalanobis"), "metric");
  for (const shared of [false, true]) {
    const subspace: SubspaceFamily = { type: "subspace", dimensions: 1, shared };
    hasParameters(fit(rows, subspace), "basis");
  }
  for (const response of [0, "1"]) {
    const regression: RegressionFamily = { type: "regression", response };
    hasParameters(fit(rows, regression), "intercept", "coefficients");
  }
  for (const divergence of ["squared", "kullbackLeibler", "itakuraSaito"] as const) {
    const bregman: BregmanFamily = { type: "bregman", divergence };
    findsGroups(fit(rows, bregman).labels);
  }
  const convex: ConvexFamily = {
    type: "bregman",
    convex: (point) => point.reduce((sum, value) => sum + value * value, 0),
    gradient: (point) => point.map((value) => 2 * value),
  };
  findsGroups(fit(rows, convex).labels);
  const likelihoods: StructuredPreset[] = [{ type: "bernoulli" }, { type: "multinomial" }, { type: "poisson" }];
  for (const family of likelihoods) fit(answers, family);
}

function useOwnModels(): void {
  const centroid: OwnModelFamily["centroid"] = (members, weights) => [
    members.reduce((sum, row, at) => sum + row[0] * weights[at], 0) / weights.reduce((sum, weight) => sum + weight),
  ];
  const byLoss: OwnModelFamily = {
    name: "level",
    parameters: ["level"],
    loss: (row, [level]) => (row[0] - level) ** 2,
    centroid,
    minRows: 1,
    preprocess: (row) => row,
  };
  hasParameters(fit(rows, byLoss), "level");
  const byDistance: OwnModelFamily = {
    parameters: 1,
    distance: (row, [level]) => Math.abs(row[0] - level),
    centroid,
    squared: true,
  };
  hasParameters(fit(rows, byDistance), "values");
}

export function useFamilies(): void {
  useNames();
  usePresets();
  useCustomFamilies();
  useStructuredFamilies();
  useOwnModels();
}
