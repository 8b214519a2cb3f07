// From the user's data to a table of numbers, with NaN for gaps and codes for categories.
import { suggestion, type TypedArray } from "../check.js";
import type { Warning } from "../errors.js";
import { cellError, columnLabel, isCategory, isMissing, toLabel } from "./cell.js";
import { asNumber, coderFor, type Purpose } from "./code.js";
import { type Hints, inferColumn } from "./infer.js";
import { Levels } from "./levels.js";
import { marksOf, type Written, writtenOf } from "./marks.js";
import { type CheckedDataOptions, checkColumns } from "./options.js";
import { invalidData, type Source, toSource } from "./source.js";
import type { Category, Column, ColumnOptions, UnseenCategory } from "./types.js";

/** How data was read, so that new data can be read the same way. */
export interface Schema {
  /** Whether it came as records. */
  readonly named: boolean;
  /** The number of columns that it had, ignored ones included. */
  readonly width: number;
  readonly missing: "available" | "error";
  readonly columns: readonly Column[];
}

export interface Table {
  /** Row-major. It may be the caller's own array, so it must not be written to. */
  readonly values: TypedArray;
  readonly rows: number;
}

/** Reads data for a fit, and infers what `options` leaves open. */
export function readData(
  data: unknown,
  options: CheckedDataOptions,
  hints: Hints = {},
): Table & { schema: Schema; warnings: Warning[] } {
  const source = toSource(data);
  if (source.rows === 0) throw invalidData("The data has no rows.");
  if (source.width === 0) throw invalidData("The data has no columns.");
  const names = source.names ?? Array.from({ length: source.width }, (_, index) => String(index));
  const [given, codeCounts] = [checkColumns(options.columns, names), hints.codeCounts?.(names)];
  const suggested = source.types ?? marksOf(data).types;
  const numbers = copyNumbers(source);

  const candidates = names
    .map((name, index) => {
      const settings: ColumnOptions = { ...given.get(index) };
      settings.type ??= suggested?.get(name);
      return {
        source,
        index,
        name,
        settings,
        isIrregular: numbers.isIrregular[index] === 1,
        codeCount: codeCounts?.get(index),
      };
    })
    .filter(({ settings }) => settings.type !== "ignore");
  let outcomes = candidates.map((candidate) => inferColumn(candidate, hints, false));
  if (!outcomes.some(isColumn) && source.rows <= 20) {
    // In a handful of rows of nothing but text, all-different values are no sign of identifiers.
    outcomes = candidates.map((candidate) => inferColumn(candidate, hints, true));
  }
  const [columns, warnings] = [
    outcomes.filter(isColumn),
    outcomes.filter((outcome): outcome is Warning => !isColumn(outcome)),
  ];
  if (columns.length === 0) throw invalidData(`No column is left to work with. ${warnings[0]?.message ?? ""}`.trim());

  const schema: Schema = {
    named: source.names !== undefined,
    width: source.width,
    missing: options.missing ?? "available",
    columns,
  };
  const places = columns.map((column) => column.index);
  return { values: codeColumns(source, numbers, schema, places, "fit").values, rows: source.rows, schema, warnings };
}

/** Reads new data as `schema` says. `unseen` has each column's categories that are not among its levels. */
export function readAs(data: unknown, schema: Schema, purpose: Purpose = "predict"): Table & { unseen: Category[][] } {
  const source = toSource(data);
  if (source.rows === 0) return { values: new Float64Array(), rows: 0, unseen: [] };
  const places = source.names ? placesByName(source.names, schema) : placesByPosition(source, schema, purpose);
  const spelled = purpose === "predict" ? asWritten(source, schema, places, writtenOf(data)) : source;
  return { ...codeColumns(spelled, copyNumbers(source), schema, places, purpose), rows: source.rows };
}

/** The categories in new data that are none of the levels of `schema`, column by column, the commonest first. */
export function unseenIn(data: unknown, schema: Schema): UnseenCategory[] {
  const given = toSource(data);
  if (given.rows === 0) return [];
  const places = given.names ? placesByName(given.names, schema) : placesByPosition(given, schema, "predict");
  const source = asWritten(given, schema, places, writtenOf(data));
  return schema.columns.flatMap((column, at) => {
    const { name, levels, type } = column;
    if (!(levels || column.lenient) || places[at] < 0) return [];
    const counts = new Map<unknown, number>();
    for (let row = 0; row < source.rows; row++) {
      const label = toLabel(source.cell(row, places[at]));
      if (levels || asNumber(column, label) === undefined) counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    const finder = levels && new Levels(levels, type === "binary");
    return [...counts]
      .flatMap(([value, count]) =>
        isCategory(value) && !isMissing(value) && finder?.find(value, true) === undefined
          ? { column: name, value, count }
          : [],
      )
      .sort((a, b) => b.count - a.count);
  });
}

/**
 * What `readTable` makes of a cell depends on the rest of its file: "NA" may become a gap, "Tea" a tick, and a blank
 * beside it a no. Where the file's own text is one of the levels, that is what the cell means. A blank is a no only to
 * a model that was fitted on booleans.
 */
function asWritten(source: Source, { columns }: Schema, places: number[], written?: Written): Source {
  if (!written) return source;
  const texts = new Map(columns.map(({ levels }, at) => [places[at], new Set<unknown>(levels)]));
  const cell: Source["cell"] = (row, place) => {
    const [levels, value] = [texts.get(place), source.cell(row, place)];
    if (!levels || (levels.size === 0 && value !== false)) return value;
    const text = written(row, source.names?.[place] ?? "");
    if (text === undefined) return value;
    return levels.has(text) || (value === false && isMissing(text) && !levels.has(false)) ? text : value;
  };
  return { ...source, cell };
}

/** Splits row-major values into plain arrays. */
export function toRows(values: ArrayLike<number>, width: number): number[][] {
  const rows: number[][] = [];
  for (let start = 0; start < values.length; start += width) {
    const row: number[] = [];
    for (let column = 0; column < width; column++) row.push(values[start + column]);
    rows.push(row);
  }
  return rows;
}

function isColumn(outcome: Column | Warning): outcome is Column {
  return "type" in outcome;
}

/** Each column's place among the keys, or -1 for one that is absent and may be. */
function placesByName(names: readonly string[], schema: Schema): number[] {
  const places = new Map(names.map((name, index) => [name, index]));
  return schema.columns.map(({ name: own, optional, choice }) => {
    const name = choice && !places.has(own) ? choice.column : own;
    if (places.has(name) || optional) return places.get(name) ?? -1;
    if (!schema.named)
      throw invalidData("The columns of the fit had no names, so new rows must be arrays too, not records.");
    const others = names.filter((other) => !schema.columns.some((column) => column.name === other));
    throw invalidData(
      `No record has ${columnLabel(name)}, which the fit used. Write null for a gap.${suggestion(name, others).replace("Did you mean", "Is it")}`,
    );
  });
}

function placesByPosition(source: Source, { width, columns }: Schema, purpose: Purpose): number[] {
  if (source.width === width) return columns.map((column) => column.index);
  if (source.width === columns.length && purpose === "centroids") return columns.map((_, place) => place);
  const advice = !source.lists && source.width === 1 && source.rows === width ? " For a single row, write [row]." : "";
  throw invalidData(
    `Each row must have ${width} columns, as the data of the fit had, but has ${source.width}.${advice}`,
  );
}

interface Numbers {
  values: TypedArray;
  /** For each column, 1 if some cell is not a JavaScript number, and so was not copied. */
  isIrregular: Uint8Array;
}

/** The fast path: most data is nothing but numbers. */
function copyNumbers(source: Source): Numbers {
  const { rows, width, flat, lists } = source;
  const isIrregular = new Uint8Array(width);
  if (flat) return { values: flat, isIrregular };
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) {
    const list = lists?.[row];
    for (let column = 0; column < width; column++) {
      const cell = list ? list[column] : source.cell(row, column);
      if (typeof cell === "number") values[row * width + column] = cell;
      else if (cell === null || cell === undefined) values[row * width + column] = Number.NaN;
      else isIrregular[column] = 1;
    }
  }
  return { values, isIrregular };
}

function codeColumns(
  source: Source,
  numbers: Numbers,
  schema: Schema,
  places: number[],
  purpose: Purpose,
): { values: TypedArray; unseen: Category[][] } {
  const [{ rows }, { columns }, width] = [source, schema, places.length];
  const isPlain = (column: Column, at: number): boolean =>
    numbers.isIrregular[places[at]] === 0 && !column.levels && column.type !== "binary";
  const isInPlace = width === source.width && places.every((place, at) => place === at);
  const unseen = columns.map((): Category[] => []);
  const isBare = !source.names && (purpose === "centroids" || (purpose === "predict" && schema.named));
  let values = numbers.values;
  if (!isInPlace || !columns.every(isPlain)) {
    const coded = isInPlace && !source.flat ? (values as Float64Array) : new Float64Array(rows * width);
    columns.forEach((column, at) => {
      const [place, code] = [
        places[at],
        isPlain(column, at) ? undefined : coderFor(column, purpose, unseen[at], isBare),
      ];
      for (let row = 0; row < rows; row++) {
        if (place < 0) coded[row * width + at] = Number.NaN;
        else
          coded[row * width + at] = code
            ? code(source.cell(row, place), row)
            : numbers.values[row * source.width + place];
      }
    });
    values = coded;
  }
  if (schema.missing === "error") {
    const gap = Array.prototype.findIndex.call(values, Number.isNaN);
    if (gap >= 0)
      throw cellError(Math.floor(gap / width), columns[gap % width].name, null, 'the option missing is "error"');
  }
  return { values, unseen };
}
