// The records that `writeCsv` and `writeXlsx` are given, checked.
import { isRecord } from "../../check.js";
import { describe, KCentroidsError } from "../../errors.js";

export type ExportedCell = string | number | boolean | Date | null;

export interface Exported {
  names: readonly string[];
  length: number;
  /** The cells of a row, in the order of `names`. */
  cellsOf(row: number): ExportedCell[];
}

/** `caller` opens the message if `records` is no array. */
export function toExported(records: unknown, columns: readonly string[] | undefined, caller: string): Exported {
  if (!Array.isArray(records)) {
    throw new KCentroidsError("INVALID_DATA", `${caller} takes an array of records, but got ${describe(records)}.`);
  }
  const odd = records.findIndex((record) => !isRecord(record));
  if (odd >= 0) {
    throw new KCentroidsError("INVALID_DATA", `Row ${odd} must be an object, but is ${describe(records[odd])}.`);
  }
  const present = new Set<string>();
  for (const record of records) for (const name of Object.keys(record)) present.add(name);
  const unknown = records.length > 0 ? columns?.find((name) => !present.has(name)) : undefined;
  if (unknown !== undefined) {
    throw new KCentroidsError("INVALID_OPTION", `columns names ${describe(unknown)}, which no record has.`);
  }
  const names = columns ?? [...present];
  const cellsOf = (row: number): ExportedCell[] =>
    names.map((name) => (Object.hasOwn(records[row], name) ? toCell(records[row][name], row, name) : null));
  return { names, length: records.length, cellsOf };
}

function toCell(value: unknown, row: number, name: string): ExportedCell {
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return String(value);
  if (Object.prototype.toString.call(value) === "[object Date]") {
    return Number.isNaN((value as Date).getTime()) ? null : (value as Date);
  }
  throw new KCentroidsError(
    "INVALID_DATA",
    `Row ${row}, column ${describe(name)} is ${describe(value)}. A cell must be text, a number, a boolean or a date.`,
  );
}
