// The options of a fit, checked and put as the engine takes them.
import {
  type Check,
  type Checked,
  callback,
  checkOptions,
  deferred,
  invalid,
  isList,
  isRecord,
  nonNegativeNumber,
  numberWhere,
  oneOf,
  wholeNumber,
} from "../check.js";
import { isCategory, isMissing } from "../data/cell.js";
import { withEngine } from "../engine/instance.js";
import { describe, KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type Prepared, perRow, readLike, weightedInputChecks } from "./input.js";
import type { KccaOptions } from "./types.js";

const initName = oneOf(["kmeans++", "random", "farthest", "hyperplane", "global", "harmonic", "refined"]);

const init: Check<string | object> = (value, name) =>
  isList(value) || isRecord(value) ? value : initName(value, name);

export const commonChecks = { ...weightedInputChecks, seed: numberWhere("a whole number", Number.isSafeInteger) };

export const fitChecks = {
  ...commonChecks,
  init,
  algorithm: oneOf([
    "lloyd",
    "hartigan",
    "macqueen",
    "jancey",
    "annealing",
    "competitive",
    "neuralGas",
    "miniBatch",
    "swap",
  ]),
  restarts: wholeNumber(1, 1_000_000),
  improve: oneOf(["breathing", "lbgu", false]),
  maxIterations: wholeNumber(0),
  tolerance: nonNegativeNumber,
  outliers: numberWhere("a share from 0 to below 1", (share) => share >= 0 && share < 1),
  groups: (value: unknown, name: string) =>
    checkOptions(value, { ids: deferred, rule: oneOf(["together", "majority", "apart"]) }, name),
  sizes: (value: unknown, name: string) => checkOptions(value, { min: wholeNumber(0), max: wholeNumber(1) }, name),
  onIteration: callback<NonNullable<KccaOptions["onIteration"]>>(),
};

export type CheckedFitOptions = Checked<typeof fitChecks>;

/** What `FitRequest` in src/bindings/fit.rs reads. */
export interface FitRequest {
  seed: number;
  init?: string;
  points?: ArrayLike<number>;
  labels?: Uint32Array;
  algorithm?: string;
  restarts?: number;
  improve?: string;
  maxIterations: number;
  tolerance: number;
  outliers: number;
  sizes?: [number, number];
  groupRule?: string;
  groups?: Uint32Array;
}

export const DEFAULT_MAX_ITERATIONS = 300;

export function checkK(k: unknown, name = "k"): number {
  if (typeof k !== "number" || !Number.isInteger(k) || k < 1) {
    throw new KCentroidsError("INVALID_K", `${name} must be a whole number from 1 up, but is ${describe(k)}.`);
  }
  return k;
}

/** For a `k` that has passed {@link checkK}. */
export function checkKFits(k: number, { rows }: Prepared): void {
  if (k > rows) throw new KCentroidsError("INVALID_K", `k must be from 1 to ${rows}, the number of rows, but is ${k}.`);
  checkLimit(k, LIMITS.clusters, "clusters");
}

export function seedOf(options: { seed?: number }): number {
  return options.seed ?? withEngine((engine) => engine.drawSeed());
}

export function toRequest(options: CheckedFitOptions, k: number, prepared: Prepared): FitRequest {
  const { algorithm, restarts, improve, sizes, groups } = options;
  return {
    seed: seedOf(options),
    ...toStart(options.init, k, prepared),
    algorithm,
    restarts,
    improve: improve === false ? "none" : improve,
    maxIterations: options.maxIterations ?? DEFAULT_MAX_ITERATIONS,
    tolerance: options.tolerance ?? 0,
    outliers: options.outliers ?? 0,
    sizes: sizes && [sizes.min ?? 1, sizes.max ?? Math.max(prepared.rows, sizes.min ?? 1)],
    groupRule: groups && (groups.rule ?? "together"),
    groups: groups && numberGroups(groups.ids, prepared.rows),
  };
}

function toStart(init: string | object | undefined, k: number, prepared: Prepared): Partial<FitRequest> {
  if (typeof init !== "object") return { init };
  if (isRecord(init) && !("shape" in init)) {
    const { labels } = checkOptions(init, { labels: deferred }, "init");
    const checked = perRow(labels, "init.labels", prepared.rows, wholeNumber(-1, k - 1));
    if (checked.every((label) => label < 0))
      throw new KCentroidsError("INVALID_OPTION", "init.labels must not all be -1.");
    return { labels: new Uint32Array(checked) };
  }
  try {
    return { points: readLike(init, prepared.setup, prepared.functions, "centroids").values };
  } catch (error) {
    if (!(error instanceof KCentroidsError) || error.code === "INVALID_CALLBACK") throw error;
    throw new KCentroidsError("INVALID_OPTION", `In init: ${error.message}`);
  }
}

/** Each group is numbered by its first row, so a row without one is a group of its own. */
function numberGroups(ids: unknown, rows: number): Uint32Array {
  const id: Check<unknown> = (value, name) => {
    if (isCategory(value) || isMissing(value) || typeof value === "bigint") return value;
    throw invalid(name, "text, a number or null", value);
  };
  const firstRows = new Map<unknown, number>();
  return Uint32Array.from(perRow(ids, "groups.ids", rows, id), (value, row) => {
    if (!isMissing(value) && !firstRows.has(value)) firstRows.set(value, row);
    return firstRows.get(value) ?? row;
  });
}
