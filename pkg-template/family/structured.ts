// The options of the families whose prototypes are more than points; see src/family/structured.
import {
  boolean,
  type Check,
  callback,
  checkOptions,
  deferred,
  invalid,
  listOf,
  numberWhere,
  oneOf,
  suggestion,
  text,
  wholeNumber,
} from "../check.js";
import type { Column } from "../data/types.js";
import { describe, KCentroidsError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { FamilySpec, Functions, ResolvedFamily } from "./resolve.js";
import type { StructuredName } from "./structured-types.js";

const SHAPES = ["mahalanobis", "subspace", "regression", "gaussian"] as const;
const LIKELIHOODS = ["bernoulli", "multinomial", "poisson"] as const;

export const STRUCTURED = [...SHAPES, ...LIKELIHOODS, "bregman"] as const satisfies StructuredName[];
/** The distances whose values have a meaning of their own, which scaling would lose. */
export const DIVERGENCES = [...LIKELIHOODS, "kullbackLeibler", "itakuraSaito"] as const;
export const STRUCTURED_DISTANCES = [...SHAPES, ...DIVERGENCES, "convexCallback", "lossCallback"] as const;
export type StructuredDistance = (typeof STRUCTURED_DISTANCES)[number];

export const covariance = oneOf(["full", "diagonal", "spherical"]);
export const fuzziness = numberWhere("a number above 1", (value) => value > 1);
export const parameterCount = wholeNumber(1, LIMITS.parameters);

export const parameterNames: Check<string[]> = (value, name) => {
  const names = listOf(text)(value, name);
  if (names.length > 0 && new Set(names).size === names.length) return names;
  throw invalid(name, "a number, or a list of different names", value);
};

const column: Check<string | number> = (value, name) => {
  if (typeof value === "string" || Number.isInteger(value)) return value as string | number;
  throw invalid(name, "a column's name or index", value);
};

export function isStructured(name: string): name is StructuredName {
  return (STRUCTURED as readonly string[]).includes(name);
}

export function resolveStructured(name: StructuredName, family: object, option: string): ResolvedFamily {
  const { type: _, ...given } = family as { type?: unknown };
  if (name === "bregman") return resolveBregman(given, option);
  const spec: FamilySpec = { name, distance: name, centroid: "mean", squared: false };
  if (name === "regression") return { spec, functions: {}, ...checkOptions(given, { response: column }, option) };
  const checks = {
    mahalanobis: { shared: boolean, covariance },
    gaussian: { shared: boolean, covariance },
    subspace: { shared: boolean, dimensions: wholeNumber(1, LIMITS.columns) },
  }[name as string];
  return { spec: { ...spec, ...checkOptions(given, (checks ?? {}) as Record<never, never>, option) }, functions: {} };
}

function resolveBregman(family: object, option: string): ResolvedFamily {
  const checks = {
    divergence: oneOf(["squared", "kullbackLeibler", "itakuraSaito"]),
    convex: callback<Functions["convex"]>(),
    gradient: callback<Functions["gradient"]>(),
  };
  const { divergence, convex, gradient } = checkOptions(family, checks, option);
  const spec: FamilySpec = { name: "bregman", distance: "euclidean", centroid: "mean", squared: true };
  if (!convex && !gradient) {
    const isSquared = divergence === undefined || divergence === "squared";
    return { spec: isSquared ? spec : { ...spec, distance: divergence, squared: false }, functions: {} };
  }
  if (divergence || !convex || !gradient)
    throw refuse(`${option} takes either a divergence, or both convex and gradient`);
  return { spec: { ...spec, distance: "convexCallback" }, functions: { convex, gradient } };
}

export function resolveOwnModel(family: object, option: string): ResolvedFamily {
  const checks = {
    name: text,
    parameters: deferred,
    loss: callback<Functions["loss"]>(),
    distance: callback<Functions["distance"]>(),
    centroid: callback<Functions["centroid"]>(),
    squared: boolean,
    minRows: wholeNumber(1, LIMITS.rows),
    preprocess: callback<Functions["preprocess"]>(),
  };
  const { name = "custom", parameters, squared = false, minRows, ...functions } = checkOptions(family, checks, option);
  if (parameters === undefined) throw refuse(`${option}.loss needs ${option}.parameters: their number, or their names`);
  if (!functions.loss === !functions.distance) throw refuse(`${option} must have just one of loss and distance`);
  if (!functions.centroid) throw refuse(`${option} needs a centroid function, which fits the parameters to some rows`);
  if (functions.loss && squared) throw refuse(`${option}.squared is only for a distance, not for a loss`);
  const names = Array.isArray(parameters) ? parameterNames(parameters, `${option}.parameters`) : undefined;
  const spec: FamilySpec = {
    name,
    distance: functions.loss ? "lossCallback" : "callback",
    centroid: "callback",
    squared,
    parameterCount: parameterCount(names?.length ?? parameters, `${option}.parameters`),
    ...(names && { parameterNames: names }),
    ...(minRows && { minRows }),
  };
  return { spec, functions };
}

/** A copy of the family, with what could only be settled once the columns were known. */
export function withColumns(spec: FamilySpec, columns: readonly Column[], response?: string | number): FamilySpec {
  if (spec.distance === "subspace") return { dimensions: spec.shared && columns.length > 2 ? 2 : 1, ...spec };
  if (spec.distance !== "regression") return { ...spec };
  if (response === undefined) return { ...spec, response: columns.length - 1 };
  const place = columns.findIndex(({ name, index }) => response === name || response === index);
  if (place >= 0) return { ...spec, response: place };
  const names = typeof response === "string" ? columns.map(({ name }) => name) : [];
  throw new KCentroidsError(
    "INVALID_OPTION",
    `family.response is ${describe(response)}, which is none of the ${columns.length} columns in use.${suggestion(String(response), names)}`,
  );
}

/** Whether a loss of 0 means a perfect fit, or can be made to, as fuzzy memberships need. */
export function hasNaturalZero({ distance }: FamilySpec): boolean {
  return distance !== "gaussian" && distance !== "lossCallback";
}

/** Whether a saved family has the members that its distance needs, and none that belong to another. */
export function isSoundSpec(spec: FamilySpec): boolean {
  const { distance, parameterCount: count, needs = [] } = spec;
  const isEllipsoid = distance === "mahalanobis" || distance === "gaussian";
  const isBuiltIn = ([...SHAPES, ...DIVERGENCES] as string[]).includes(distance);
  return (
    (!isBuiltIn || (spec.centroid === "mean" && !spec.squared)) &&
    (distance === "subspace") === (spec.dimensions !== undefined) &&
    (distance === "regression") === (spec.response !== undefined) &&
    (isEllipsoid || spec.covariance === undefined) &&
    (isEllipsoid || distance === "subspace" || spec.shared === undefined) &&
    (distance === "convexCallback") === needs.includes("convex") &&
    (distance === "convexCallback") === needs.includes("gradient") &&
    (distance === "lossCallback") === needs.includes("loss") &&
    (distance === "callback" || (distance === "lossCallback") === (count !== undefined)) &&
    (spec.parameterNames === undefined || spec.parameterNames.length === count) &&
    (spec.fuzziness === undefined || hasNaturalZero(spec))
  );
}

function refuse(fault: string): KCentroidsError {
  return new KCentroidsError("INVALID_OPTION", `${fault}.`);
}
