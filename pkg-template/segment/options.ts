// Checks of the options of `segment` and `describeSegments`.
import {
  boolean,
  type Check,
  checkOptions,
  deferred,
  invalid,
  isRecord,
  listOf,
  oneOf,
  text,
  wholeNumber,
} from "../check.js";
import { byColumn, checkColumn } from "../data/options.js";
import { KCentroidsError } from "../errors.js";
import { checkK } from "../fit/request.js";
import { LIMITS } from "../limits.js";
import type { SegmentColumnOptions } from "./types.js";

/** Every k in a range is searched and resampled, and each of its segments described. */
const MOST_SEGMENTS = Math.min(200, LIMITS.clusters);

const range: Check<{ min?: number; max?: number }> = (value, name) => {
  if (!isRecord(value)) checkK(value);
  const bound = wholeNumber(1, MOST_SEGMENTS);
  const given = isRecord(value) ? checkOptions(value, { min: bound, max: bound }, name) : undefined;
  const { min, max } = given ?? { min: bound(value, name), max: value as number };
  if (min === undefined || max === undefined || min <= max) return { min, max };
  throw new KCentroidsError("INVALID_K", `k.min must be at most k.max, but ${min} is more than ${max}.`);
};

const columnKey: Check<string | number> = (value, name) => {
  if (typeof value === "string" || (Number.isInteger(value) && (value as number) >= 0)) return value as string | number;
  throw invalid(name, "a column's name or index", value);
};

const separator: Check<string | false> = (value, name) => {
  if (value === false || (typeof value === "string" && value !== "")) return value;
  throw invalid(name, "some text, or false", value);
};

export const describeChecks = { columns: deferred, describe: listOf(columnKey), weights: deferred };
export const segmentChecks = { ...describeChecks, k: range };

const ownColumnChecks = { transform: oneOf(["log", "none"]), clip: boolean, separator, label: text };

/** The options `columns` and `describe`, by column index. */
export function checkColumnOptions(
  options: { columns?: unknown; describe?: (string | number)[] },
  names: readonly string[],
): { given: Map<number, SegmentColumnOptions>; described: Set<number> } {
  const entries = byColumn(options.columns, "columns", names);
  const keys = Object.fromEntries(options.describe?.map((key) => [key, true]) ?? []);
  return {
    given: new Map(entries.map(([index, value, name]) => [index, checkColumn(value, name, ownColumnChecks)])),
    described: new Set(byColumn(keys, "describe", names).map(([index]) => index)),
  };
}
