// Checks of the options that say how to read the data.
import {
  type Check,
  type Checked,
  checkOptions,
  deferred,
  invalid,
  isRecord,
  listOf,
  numberWhere,
  oneOf,
  suggestion,
} from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { isCategory, isMissing } from "./cell.js";
import { weight } from "./per-row.js";
import type { Category, ColumnOptions } from "./types.js";

export const dataChecks = {
  columns: deferred,
  scale: oneOf(["none", "standard", "robust", "range"]),
  missing: oneOf(["available", "error"]),
};

export type CheckedDataOptions = Checked<typeof dataChecks>;

export const period: Check<number> = numberWhere("a number from 1e-30 to 1e30", (p) => p >= 1e-30 && p <= 1e30);

export const label: Check<Category> = (value, name) => {
  if (isCategory(value) && !isMissing(value)) return value;
  throw invalid(name, "text, a number or a boolean", value);
};

export const levels: Check<Category[]> = (value, name) => {
  const list = listOf(label)(value, name);
  if (list.length > 0 && new Set(list.map(String)).size === list.length) return list;
  throw new KCentroidsError("INVALID_OPTION", `${name} must list at least one category, and each just once.`);
};

const type = oneOf(["numeric", "ordinal", "nominal", "binary", "cyclic", "ignore"]);

/** The entries of an option that is keyed by column name or index, each with the index of its column. */
export function byColumn(option: unknown, name: string, names: readonly string[]): [number, unknown, string][] {
  if (option === undefined) return [];
  if (!isRecord(option) && !Array.isArray(option)) throw invalid(name, "an object by column name or index", option);
  const indices = new Map(Array.isArray(option) ? [] : names.map((column, index) => [column, index]));
  const entries = Object.entries(option).filter(([, value]) => value !== undefined && value !== null);
  return entries.map(([key, value]) => {
    const index = indices.get(key) ?? (/^\d+$/.test(key) ? Number(key) : names.length);
    if (index < names.length) return [index, value, `${name}[${describe(key)}]`];
    const message = `${name} names ${describe(key)}, which is none of the data's ${names.length} columns.`;
    throw new KCentroidsError("INVALID_OPTION", message + suggestion(key, names));
  });
}

/** The option `columns` by column index. */
export function checkColumns(option: unknown, names: readonly string[]): Map<number, ColumnOptions> {
  return new Map(byColumn(option, "columns", names).map(([index, value, name]) => [index, checkColumn(value, name)]));
}

/** `more` are the checks of settings that only some function takes. */
export function checkColumn(value: unknown, name: string, more: Record<string, Check<unknown>> = {}): ColumnOptions {
  const settings = isRecord(value)
    ? checkOptions(value, { type, weight, levels, period, ...more }, name)
    : { type: type(value, name) };
  if (settings.weight === 0 || settings.type === "ignore") return { type: "ignore" };
  if (settings.period !== undefined) settings.type ??= "cyclic";
  if (settings.levels) settings.type ??= "nominal";
  if (settings.type === "cyclic") settings.period ??= settings.levels?.length;
  const fault = conflict(settings);
  if (fault) throw new KCentroidsError("INVALID_OPTION", `${name} ${fault}.`);
  return settings;
}

function conflict({ type, levels, period }: ColumnOptions): string | undefined {
  if (type === "cyclic" && period === undefined) return `is cyclic, so it needs a period, such as { period: 24 }`;
  if (type === "cyclic" && levels && period !== levels.length) return "has levels, so its period is their number";
  if (type !== "cyclic" && period !== undefined) return "has a period, which only a cyclic column takes";
  if (type === "numeric" && levels) return "is numeric, and so takes no levels";
  return type === "binary" && levels && levels.length !== 2 ? "is binary, so its levels must be [no, yes]" : undefined;
}
