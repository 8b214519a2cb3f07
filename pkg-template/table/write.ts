import { isRecord } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { parseNumeral } from "./numbers.js";
import { checkWriteOptions } from "./options.js";
import type { WriteCsvOptions } from "./types.js";
import { FORMULA_START } from "./words.js";

/** Signed numbers as text, which a spreadsheet reads as numbers and which can call nothing. */
const SIGNED_NUMBER = /^ *[-+]\p{Sc}?[\d.,][\d.,'\u00a0\u202f ]*(?:[eE][-+]?\d+)?[%\p{Sc}]?$/u;

/**
 * Writes records as CSV, with a header. Text that a spreadsheet would run as a formula gets a leading apostrophe,
 * which `readTable` takes off again. `null`, `undefined` and `NaN` are empty cells, and dates are in ISO form.
 *
 * @example
 * writeCsv(table.original.map((row, i) => ({ ...row, segment: model.labels[i] })));
 */
export function writeCsv(records: readonly object[], options?: WriteCsvOptions): string {
  const { columns, delimiter = ",", decimal = ".", byteOrderMark = false } = checkWriteOptions(options);
  const rows = checkRecords(records);
  const present = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) present.add(name);
  const unknown = rows.length > 0 ? columns?.find((name) => !present.has(name)) : undefined;
  if (unknown !== undefined) {
    throw new KCentroidsError("INVALID_OPTION", `columns names ${describe(unknown)}, which no record has.`);
  }
  const names = columns ?? [...present];
  if (names.length === 0) return "";

  // Every usual delimiter is quoted, since a spreadsheet may split at another one than was written.
  const quote = (text: string): string =>
    /[",;|\t\r\n\ufeff]|^\s|\s$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const field = (value: unknown, row: number, name: string): string => {
    if (typeof value !== "number") return quote(guard(toText(value, row, name)));
    const text = Number.isNaN(value) ? "" : String(value).replace(".", decimal);
    if (value === Number.NEGATIVE_INFINITY) return guard(text);
    return text.includes(delimiter) ? quote(text) : text;
  };
  const line = (fields: string[]): string => `${fields.join(delimiter) || '""'}\r\n`;
  const body = rows.map((record, row) =>
    line(names.map((name) => field(Object.hasOwn(record, name) ? record[name] : null, row, name))),
  );
  return (byteOrderMark ? "\ufeff" : "") + line(names.map((name) => quote(guard(name)))) + body.join("");
}

function checkRecords(records: unknown): Record<string, unknown>[] {
  if (!Array.isArray(records)) {
    throw new KCentroidsError("INVALID_DATA", `writeCsv takes an array of records, but got ${describe(records)}.`);
  }
  const odd = records.findIndex((record) => !isRecord(record));
  if (odd < 0) return records;
  throw new KCentroidsError("INVALID_DATA", `Row ${odd} must be an object, but is ${describe(records[odd])}.`);
}

function toText(value: unknown, row: number, name: string): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (Object.prototype.toString.call(value) === "[object Date]") return (value as Date).toJSON() ?? "";
  throw new KCentroidsError(
    "INVALID_DATA",
    `Row ${row}, column ${describe(name)} is ${describe(value)}. A cell must be text, a number, a boolean or a date.`,
  );
}

function guard(text: string): string {
  if (!FORMULA_START.test(text) || text === "-" || text === "+") return text;
  return parseNumeral(text.trim()) && SIGNED_NUMBER.test(text) ? text : `'${text}`;
}
