// From "a name or a function" to plain data for the engine and the user's functions, once for each call.
import {
  boolean,
  type Check,
  callback,
  checkOptions,
  deferred,
  invalid,
  isList,
  isRecord,
  numberWhere,
  oneOf,
  text,
} from "../check.js";
import { KCentroidsError } from "../errors.js";
import { isStructured, resolveOwnModel, resolveStructured, STRUCTURED, type StructuredDistance } from "./structured.js";
import type { ConvexFamily, OwnModelFamily } from "./structured-types.js";
import type { CentroidName, CustomFamily, DistanceName } from "./types.js";

export const DISTANCES = [
  "euclidean",
  "manhattan",
  "maximum",
  "minkowski",
  "canberra",
  "hamming",
  "gower",
  "cosine",
  "angle",
  "correlation",
  "correlationAngle",
  "jackknife",
  "jaccard",
  "dice",
  "crossEntropy",
  "haversine",
  "precomputed",
] as const satisfies DistanceName[];

export const CENTROIDS = [
  "mean",
  "median",
  "mode",
  "trimmedMean",
  "spatialMedian",
  "medoid",
  "optimize",
] as const satisfies CentroidName[];

const PRESETS = new Map<string, CustomFamily>([
  ["kmeans", { distance: "euclidean", centroid: "mean", squared: true }],
  ["kmedians", { distance: "manhattan", centroid: "median" }],
  ["spatialMedians", { distance: "euclidean", centroid: "spatialMedian" }],
  ["kmedoids", { distance: "euclidean", centroid: "medoid" }],
  ["kmodes", { distance: "hamming", centroid: "mode" }],
  ["ejaccard", { distance: "jaccard", centroid: "mean" }],
  ...DISTANCES.map((distance): [string, CustomFamily] => [distance, { distance }]),
]);

/** The `FamilySpec` of the engine, with a name. This is what a saved model holds. */
export interface FamilySpec {
  name: string;
  distance: DistanceName | StructuredDistance | "callback" | "binaryCallback";
  centroid: CentroidName | "callback";
  squared: boolean;
  metric?: boolean;
  p?: number;
  trim?: number;
  bounds?: number[];
  /** For each column in use: a row-major matrix, or nothing. */
  losses?: number[][];
  shared?: boolean;
  covariance?: string;
  dimensions?: number;
  /** The place of a regression's response among the columns in use. */
  response?: number;
  /** The length of the user's own parameter vector, and the names of its entries if they have any. */
  parameterCount?: number;
  parameterNames?: string[];
  minRows?: number;
  /** Set in a fuzzy model. */
  fuzziness?: number;
  /** The user's functions that it takes to measure a new row. */
  needs?: FunctionName[];
}

export const MEASURING_FUNCTIONS = [
  "distance",
  "similarity",
  "binary",
  "loss",
  "convex",
  "gradient",
  "preprocess",
] as const;
export type FunctionName = (typeof MEASURING_FUNCTIONS)[number];

type FunctionOptions = CustomFamily & Pick<OwnModelFamily, "loss"> & Pick<ConvexFamily, "convex" | "gradient">;

export type Functions = {
  [Name in FunctionName | "centroid"]?: Extract<FunctionOptions[Name], (...args: never[]) => unknown>;
};

export interface ResolvedFamily {
  spec: FamilySpec;
  functions: Functions;
  /** As the user gave them, until the columns are known. */
  losses?: unknown;
  response?: string | number;
}

export const power: Check<number> = numberWhere("a finite number from 1 up", (p) => p >= 1);
export const trim: Check<number> = numberWhere("a share from 0 to below 0.5", (share) => share >= 0 && share < 0.5);

export const bounds: Check<number[]> = (value, name) => {
  const [least, most] = isList(value) && value.length === 2 ? Array.from(value) : [];
  // Infinite ends become the engine's limit on values, which JSON can hold.
  if (typeof least === "number" && typeof most === "number" && least < most && least < 1e100 && most > -1e100) {
    return [Math.max(least, -1e100), Math.min(most, 1e100)];
  }
  throw invalid(name, "[least, greatest], two rising numbers", value);
};

function nameOr<Name extends string, F>(names: readonly Name[]): Check<Name | F> {
  return (value, name) => (typeof value === "function" ? (value as F) : oneOf(names)(value, name));
}

const customChecks = {
  name: text,
  distance: nameOr<DistanceName, Functions["distance"]>(DISTANCES),
  similarity: callback<Functions["similarity"]>(),
  binary: callback<Functions["binary"]>(),
  centroid: nameOr<CentroidName, Functions["centroid"]>(CENTROIDS),
  squared: boolean,
  p: power,
  trim,
  losses: deferred,
  bounds,
  preprocess: callback<Functions["preprocess"]>(),
  metric: boolean,
};

const presetName = oneOf([...PRESETS.keys(), ...STRUCTURED]);

export const resolveFamily: Check<ResolvedFamily> = (family, name) => {
  if (typeof family === "string") return resolveFamily({ type: presetName(family, name) }, name);
  if (!isRecord(family)) throw invalid(name, "a preset's name, { type }, or { distance, centroid }", family);
  if (family.type === undefined) {
    const hasOwnModel = family.parameters !== undefined || family.loss !== undefined;
    return withNeeds(hasOwnModel ? resolveOwnModel(family, name) : compose(family, name));
  }
  const type = presetName(family.type, `${name}.type`);
  if (isStructured(type)) return withNeeds(resolveStructured(type, family, name));
  const { p, losses } = checkOptions(family, { type: deferred, p: deferred, losses: deferred }, name);
  return compose({ ...PRESETS.get(type), name: type, p, losses }, name);
};

function withNeeds(family: ResolvedFamily): ResolvedFamily {
  const needs = MEASURING_FUNCTIONS.filter((name) => family.functions[name]);
  return needs.length > 0 ? { ...family, spec: { ...family.spec, needs } } : family;
}

function compose(family: object, option: string): ResolvedFamily {
  const {
    name = "custom",
    distance,
    centroid,
    squared = false,
    losses,
    similarity,
    binary,
    preprocess,
    ...numbers
  } = checkOptions(family, customChecks, option);
  const refuse = (fault: string): KCentroidsError => new KCentroidsError("INVALID_OPTION", `${option}${fault}.`);
  if ([distance, similarity, binary].filter(Boolean).length !== 1)
    throw refuse(" must have just one of distance, similarity and binary");

  const usualCentroid = distance === "precomputed" ? "medoid" : "optimize";
  const spec: FamilySpec = {
    name,
    distance: typeof distance === "string" ? distance : binary ? "binaryCallback" : "callback",
    centroid: typeof centroid === "function" ? "callback" : (centroid ?? usualCentroid),
    squared,
    ...numbers,
  };
  if (spec.distance === "minkowski" && spec.p === undefined)
    throw refuse(' needs p for minkowski, as in { type: "minkowski", p: 3 }');
  if (spec.distance !== "minkowski" && spec.p !== undefined) throw refuse(".p is only for the distance minkowski");
  if (spec.distance !== "hamming" && losses !== undefined)
    throw refuse(".losses is only for kmodes, or the distance hamming");
  if (spec.centroid !== "trimmedMean" && spec.trim !== undefined)
    throw refuse(".trim is only for the centroid trimmedMean");
  if (spec.centroid !== "optimize" && spec.bounds) throw refuse(".bounds is only for the centroid optimize");
  if (spec.distance === "precomputed" && spec.centroid !== "medoid")
    throw refuse('.centroid must be "medoid" with precomputed dissimilarities');
  if (spec.centroid === "trimmedMean") spec.trim ??= 0.1;

  const functions: Functions = { similarity, binary, preprocess };
  if (typeof distance === "function") functions.distance = distance;
  if (typeof centroid === "function") functions.centroid = centroid;
  return { spec, functions, losses };
}

export function isBinaryDistance({ distance }: FamilySpec): boolean {
  return distance === "jaccard" || distance === "dice" || distance === "binaryCallback";
}
