// What one cell means.
import { describe, type ErrorCode, KCentroidsError } from "../errors.js";
import type { Category } from "./types.js";

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const YES = new Set(["1", "y", "yes", "t", "true"]);
const NO = new Set(["0", "n", "no", "f", "false"]);

export function isMissing(cell: unknown): boolean {
  if (typeof cell === "string") return cell.trim() === "";
  return cell === null || cell === undefined || Number.isNaN(isDate(cell) ? cell.getTime() : cell);
}

/** Unlike `instanceof`, this also holds for a date from another realm. */
export function isDate(cell: unknown): cell is Date {
  return typeof cell === "object" && Object.prototype.toString.call(cell) === "[object Date]";
}

/** Milliseconds since 1970 for a date, or for its text in ISO form, which is in UTC unless it names a zone. */
export function toTime(cell: unknown): number | undefined {
  if (isDate(cell)) return cell.getTime();
  const [, day, time = "00:00", zone = "Z"] = (typeof cell === "string" && ISO_DATE.exec(cell)) || [];
  const value = day ? Date.parse(`${day}T${time}${zone}`) : Number.NaN;
  return Number.isNaN(value) ? undefined : value;
}

/** A BigInt or a date serves as a category by its text, which is also how a file holds it. */
export function toLabel(cell: unknown): unknown {
  if (typeof cell === "bigint") return String(cell);
  return isDate(cell) ? cell.toJSON() : cell;
}

export function isCategory(cell: unknown): cell is Category {
  return typeof cell === "string" || typeof cell === "boolean" || Number.isFinite(cell);
}

/** NaN for a missing cell, and `undefined` for one that is no number. */
export function toNumber(cell: unknown): number | undefined {
  if (typeof cell === "number") return cell;
  if (typeof cell === "boolean" || typeof cell === "bigint") return Number(cell);
  if (typeof cell === "string" && DECIMAL.test(cell)) return Number(cell);
  return isMissing(cell) ? Number.NaN : undefined;
}

/** 0 or 1 for the usual spellings of no and yes. */
export function toBit(label: Category): 0 | 1 | undefined {
  const word = String(label).trim().toLowerCase();
  if (YES.has(word)) return 1;
  return NO.has(word) ? 0 : undefined;
}

/** The values of levels that are all numbers, such as codes. */
export function levelValues(levels: readonly Category[]): number[] | undefined {
  const values = levels.map(toNumber);
  return values.every((value) => Number.isFinite(value)) ? (values as number[]) : undefined;
}

export function columnLabel(name: string): string {
  return /^\d+$/.test(name) ? `column ${name}` : `column ${describe(name)}`;
}

export function cellError(row: number, name: string, cell: unknown, rule: string, code?: ErrorCode): KCentroidsError {
  const given = isMissing(cell) ? "missing" : describe(cell);
  return new KCentroidsError(code ?? "INVALID_DATA", `Row ${row}, ${columnLabel(name)} is ${given}, but ${rule}.`);
}
