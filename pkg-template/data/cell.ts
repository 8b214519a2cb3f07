// What one cell means.
import { describe, type ErrorCode, KCentroidsError } from "../errors.js";
import type { Category } from "./types.js";

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const YES = new Set(["1", "y", "yes", "t", "true"]);
const NO = new Set(["0", "n", "no", "f", "false"]);

export function isMissing(cell: unknown): boolean {
  return cell === null || cell === undefined || Number.isNaN(cell) || (typeof cell === "string" && cell.trim() === "");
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
