// Every form of data, behind one way to get at a cell.
import { isList, isRecord, isTypedArray, type TypedArray } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Marks } from "./marks.js";

export interface Source {
  readonly rows: number;
  readonly width: number;
  /** The keys, for records. */
  readonly names?: readonly string[];
  /** The keys that some record lacks. */
  readonly optional?: ReadonlySet<string>;
  /** Set when the data is already all numbers, row-major. */
  readonly flat?: TypedArray;
  /** Set when the data is an array of rows. */
  readonly lists?: readonly ArrayLike<unknown>[];
  /** Types by name that hold unless the options give others. */
  readonly types?: Marks["types"];
  cell(row: number, column: number): unknown;
}

const SOURCE = Symbol();

/** Lets a source of the library's own making stand wherever data is taken. */
export function asData(source: Source): unknown {
  return { [SOURCE]: source };
}

export function invalidData(message: string): KCentroidsError {
  return new KCentroidsError("INVALID_DATA", message);
}

export function toSource(data: unknown): Source {
  const source = recognise(data);
  checkLimit(source.width, LIMITS.columns, "columns");
  checkLimit(source.rows * source.width, LIMITS.cells, "cells");
  return source;
}

function recognise(data: unknown): Source {
  if (isRecord(data) && SOURCE in data) return data[SOURCE] as Source;
  if (isRecord(data) && "data" in data && "shape" in data) return fromFlat(data);
  if (!isList(data)) {
    const allowed = "an array of rows, an array of records, one column of values, or { data, shape }";
    throw invalidData(`The data must be ${allowed}, but is ${describe(data)}.`);
  }
  checkLimit(data.length, LIMITS.rows, "rows");
  const first = Array.isArray(data) ? data.find((item) => item !== null && item !== undefined) : undefined;
  if (isList(first)) return fromRows(data as unknown[], first.length);
  if (isRecord(first)) return fromRecords(data as unknown[]);
  return fromFlat({ data, shape: [data.length, 1] });
}

function fromFlat(given: Record<string, unknown>): Source {
  const { data: values, shape } = given;
  if (!isList(values)) throw invalidData(`data must be a typed array or an array, but is ${describe(values)}.`);
  const sizes = isList(shape) && shape.length === 2 ? Array.from(shape) : [];
  if (sizes.length !== 2 || !sizes.every((size) => Number.isInteger(size) && (size as number) >= 0)) {
    const given = sizes.length === 2 ? `[${sizes.map(describe).join(", ")}]` : describe(shape);
    throw invalidData(`shape must be [rows, columns] in whole numbers, but is ${given}.`);
  }
  const [rows, width] = sizes as [number, number];
  checkLimit(rows, LIMITS.rows, "rows");
  checkLimit(rows * width, LIMITS.cells, "cells");
  const { offset, steps, isStated } = layoutOf(given, rows, width);
  const [down, across] = steps;
  if (!isStated && rows * width !== values.length) {
    throw invalidData(`shape [${rows}, ${width}] needs ${rows * width} values, but data has ${values.length}.`);
  }
  const corners = [0, rows - 1].flatMap((row) => [0, width - 1].map((column) => offset + row * down + column * across));
  if (rows * width > 0 && corners.some((place) => place < 0 || place >= values.length)) {
    throw invalidData(
      `shape [${rows}, ${width}] with stride [${steps.join(", ")}] and offset ${offset} reaches outside the ${values.length} values of data. Both count values, not bytes.`,
    );
  }
  const isDense = offset === 0 && down === width && across === 1 && rows * width === values.length;
  const cell = (row: number, column: number): unknown => values[offset + row * down + column * across];
  const isNumbers = isTypedArray(values) && typeof values[0] === "number";
  if (!isNumbers || rows * width > values.length) return { rows, width, cell };
  return { rows, width, cell, flat: isDense ? values : rowMajor(values, [rows, width], [down, across], offset) };
}

/** A copy in the same type, so that the bytes of an image stay bytes. */
function rowMajor(values: TypedArray, [rows, width]: number[], [down, across]: number[], offset: number): TypedArray {
  // The `slice` of Node's Buffer does not copy.
  const copy = Uint8Array.prototype.slice.call(values, 0, rows * width);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column++)
      copy[row * width + column] = values[offset + row * down + column * across];
  }
  return copy;
}

/** Where the cells lie, in the terms of the common libraries of arrays. */
function layoutOf(
  given: Record<string, unknown>,
  rows: number,
  width: number,
): { offset: number; steps: number[]; isStated: boolean } {
  const { offset = 0, order } = given;
  const stride = given.stride ?? given.strides;
  const steps = isList(stride) ? Array.from(stride) : [];
  if (!Number.isInteger(offset) || (stride !== undefined && (steps.length !== 2 || !steps.every(Number.isInteger)))) {
    throw invalidData(
      "stride must be two whole numbers, the steps to the next row and the next column, and offset must be one.",
    );
  }
  const isStated = stride !== undefined || offset !== 0;
  const isByColumn = Boolean(given.fortranOrder ?? given.fortran_order) || order === "F" || order === "column-major";
  const usual = isByColumn ? [1, rows] : [width, 1];
  return { offset: offset as number, steps: stride === undefined ? usual : (steps as number[]), isStated };
}

function fromRows(rows: unknown[], width: number): Source {
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (!isList(row)) throw invalidData(`Row ${index} is ${describe(row)}, but other rows are arrays.`);
    if (row.length !== width) {
      throw invalidData(`Row ${index} has ${row.length} values, but the rows before it have ${width} columns.`);
    }
  }
  const lists = rows as ArrayLike<unknown>[];
  return { rows: rows.length, width, lists, cell: (row, column) => lists[row][column] };
}

function fromRecords(rows: unknown[]): Source {
  const counts = new Map<string, number>();
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (!isRecord(row)) throw invalidData(`Row ${index} is ${describe(row)}, but other rows are records.`);
    for (const key of Object.keys(row)) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const [records, names] = [rows as Record<string, unknown>[], [...counts.keys()]];
  const optional = new Set(names.filter((name) => counts.get(name) !== rows.length));
  // A record that lacks a key such as "constructor" would otherwise give the one it inherits.
  const mayLack = names.map((name) => optional.has(name));
  const cell = (row: number, column: number): unknown =>
    mayLack[column] && !Object.hasOwn(records[row], names[column]) ? undefined : records[row][names[column]];
  return { rows: rows.length, width: names.length, names, optional, cell };
}
