import { boolean, type Check, checkOptions, invalid, isRecord, listOf, oneOf, text, wholeNumber } from "../check.js";
import type { ChosenColumnType, ReadTableOptions, WriteCsvOptions } from "./types.js";

const decimal = oneOf([".", ","]);
const columnType = oneOf<ChosenColumnType>(["numeric", "binary", "nominal", "identifier", "date"]);

const delimiter: Check<string> = (value, name) => {
  if (typeof value === "string" && /^[^"\r\n\ufeff]{1,8}$/.test(value)) return value;
  throw invalid(name, 'a separator such as ";" or "\\t", without quotes or line ends', value);
};

const stringOrNumber: Check<string | number> = (value, name) => {
  if (typeof value === "string" || typeof value === "number") return value;
  throw invalid(name, "a string or a number", value);
};

const columnTypes: Check<Record<string, ChosenColumnType>> = (value, name) => {
  if (!isRecord(value)) throw invalid(name, "an object of types by column name", value);
  const given = Object.entries(value).filter(([, type]) => type !== undefined);
  return Object.fromEntries(given.map(([column, type]) => [column, columnType(type, `${name}.${column}`)]));
};

export function checkReadOptions(options: unknown): ReadTableOptions {
  return checkOptions(options, {
    format: oneOf(["csv", "json", "xlsx", "xls", "ods", "sav"]),
    encoding: text,
    delimiter,
    decimal,
    percent: oneOf(["fraction", "number"]),
    sheet: (value, name) => (typeof value === "string" ? value : wholeNumber(0)(value, name)),
    skipLines: wholeNumber(0),
    skipFooter: wholeNumber(0),
    header: boolean,
    rowLabels: boolean,
    missing: listOf(stringOrNumber),
    notMissing: listOf(text),
    mergeSpellings: boolean,
    columns: columnTypes,
  });
}

export function checkWriteOptions(options: unknown): WriteCsvOptions {
  return checkOptions(options, { columns: listOf(text), delimiter, decimal, byteOrderMark: boolean });
}
