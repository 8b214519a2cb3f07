// The options of a fit, checked and put as the engine takes them.

import { type Check, type Checked, callback, checkOptions, deferred, invalid, isList, isRecord } from "../check.js";
import { isCategory, isDate, isMissing, toLabel } from "../data/cell.js";
import { perRow } from "../data/per-row.js";
import type { FitOptions, FitRequest, GroupOptions, Init } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import { describe, KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { modelAsCentroids } from "../model/model.js";
import { type Prepared, weightedInputChecks } from "./input.js";
import { toStart } from "./start.js";
import type { KccaOptions } from "./types.js";

/** A check that asks the engine, which owns the option: see `FitOptions` in src/fit/options.rs. */
function byEngine<Name extends keyof FitOptions>(name: Name): Check<Required<FitOptions>[Name]> {
  return (value) => {
    withEngine((engine) => engine.checkFitOptions({ [name]: value }));
    return value as Required<FitOptions>[Name];
  };
}

/** The options that go to the engine as they are. */
const passedChecks = {
  effort: byEngine("effort"),
  algorithm: byEngine("algorithm"),
  restarts: byEngine("restarts"),
  improve: byEngine("improve"),
  maxIterations: byEngine("maxIterations"),
  tolerance: byEngine("tolerance"),
  outliers: byEngine("outliers"),
  sizes: byEngine("sizes"),
} satisfies Record<Exclude<keyof FitOptions, "seed" | "init" | "groups">, unknown>;

const init: Check<Init | object> = (value, name) =>
  isList(value) || isRecord(value) ? modelAsCentroids(value) : byEngine("init")(value, name);

const groupRule: Check<GroupOptions["rule"]> = (rule, name) => byEngine("groups")({ rule }, name).rule;

export const commonChecks = { ...weightedInputChecks, seed: byEngine("seed") };

export const fitChecks = {
  ...commonChecks,
  init,
  ...passedChecks,
  groups: (value: unknown, name: string) => checkOptions(value, { ids: deferred, rule: groupRule }, name),
  onIteration: callback<NonNullable<KccaOptions["onIteration"]>>(),
};

export type CheckedFitOptions = Checked<typeof fitChecks>;

export type { FitRequest };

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

/** Whether a row may end up elsewhere than at its nearest centroid. */
export function isConstrained({ outliers, groups, sizes }: CheckedFitOptions): boolean {
  return Boolean(outliers || groups || sizes);
}

export function seedOf(options: { seed?: number }): number {
  return options.seed ?? withEngine((engine) => engine.drawSeed());
}

export function toRequest(options: CheckedFitOptions, k: number, prepared: Prepared): FitRequest {
  const { init, groups } = options;
  const passed = Object.entries(options).filter(([name]) => Object.hasOwn(passedChecks, name));
  return {
    seed: seedOf(options),
    options: {
      ...Object.fromEntries(passed),
      init: typeof init === "string" ? init : undefined,
      groups: groups && { rule: groups.rule },
    },
    ...(typeof init === "object" && toStart(init, k, prepared, options.maxIterations === 0)),
    groups: groups && numberGroups(groups.ids, prepared.rows),
  };
}

/** Each group is numbered by its first row, so a row without one is a group of its own. */
function numberGroups(ids: unknown, rows: number): Uint32Array {
  const id: Check<unknown> = (value, name) => {
    if (isCategory(toLabel(value)) || isMissing(value)) return isDate(value) ? toLabel(value) : value;
    throw invalid(name, "text, a number, a date or null", value);
  };
  const firstRows = new Map<unknown, number>();
  return Uint32Array.from(perRow(ids, "groups.ids", rows, id), (value, row) => {
    if (!isMissing(value) && !firstRows.has(value)) firstRows.set(value, row);
    return firstRows.get(value) ?? row;
  });
}
