import { checkOptions, isRecord, wholeNumber } from "../check.js";
import { isDate, isMissing, toNumber } from "../data/cell.js";
import { decoderFor } from "../data/code.js";
import { dataChecks } from "../data/options.js";
import { invalidData, type Source, toSource } from "../data/source.js";
import type { Cell, Data, DataOptions, FlatData } from "../data/types.js";
import { prepare } from "../fit/input.js";

export interface ImputeOptions extends Pick<DataOptions, "columns"> {
  /** The number of components. It is held below the number of values in a typical row. @default 5 */
  dimensions?: number;
  /** The scale on which columns are compared. The filled values are in the data's units. @default "standard" */
  scale?: NonNullable<DataOptions["scale"]>;
}

/** A copy of the data in the same form, with plain arrays for rows and a `Float64Array` for other typed arrays. */
export type Imputed<Given> = Given extends FlatData
  ? { data: Float64Array; shape: [rows: number, columns: number] }
  : Given extends ArrayBufferView
    ? Float64Array
    : Given extends readonly (infer Row)[]
      ? ImputedRow<Row>[]
      : never;

type ImputedRow<Row> = Row extends string
  ? Row
  : Row extends ArrayLike<infer Value>
    ? NonNullable<Value>[]
    : NonNullable<Row>;

const DEFAULT_DIMENSIONS = 5;

/**
 * A copy of the data with each gap filled by what the principal components expect, given the rest of its row. A gap in
 * a column of categories gets the likeliest one. Columns that are ignored, or hold identifiers, stay as they are.
 *
 * `kcca` needs none of this, since it works with the values that are available.
 */
export function impute<Given extends Data>(data: Given, options?: ImputeOptions): Imputed<Given> {
  const checks = { columns: dataChecks.columns, scale: dataChecks.scale, dimensions: wholeNumber(1) };
  const { columns, scale = "standard", dimensions = DEFAULT_DIMENSIONS } = checkOptions(options, checks);
  const { input, guard, setup, warnings } = prepare(data, { columns });
  const empty = warnings.find(({ code }) => code === "EMPTY_COLUMN");
  if (empty) throw invalidData(`${empty.message} Its gaps cannot be filled: set it to "ignore" in the option columns.`);
  const fillings = guard.run((engine) => engine.impute({ ...input, scale }, dimensions));

  const source = toSource(data);
  const copy = copyOf(data, source);
  const decoders = setup.columns.map((column) => decoderFor(column, true));
  const holdsDates = setup.columns.map(({ index, levels }) => !levels && isDate(firstValue(source, index)));
  for (let cell = 0, filled = 0; filled < fillings.length; cell++) {
    if (!Number.isNaN(input.values[cell])) continue;
    const at = cell % decoders.length;
    const [, value] = decoders[at](fillings[filled++]);
    copy.set(
      Math.floor(cell / decoders.length),
      setup.columns[at].index,
      holdsDates[at] ? new Date(Math.round(Number(value))) : value,
    );
  }
  return copy.data as Imputed<Given>;
}

function firstValue(source: Source, column: number): unknown {
  let row = 0;
  while (row + 1 < source.rows && isMissing(source.cell(row, column))) row++;
  return source.cell(row, column);
}

interface Copy {
  data: unknown;
  set(row: number, column: number, value: Cell | Date): void;
}

function copyOf(data: Data, { names, lists, rows, width, cell }: Source): Copy {
  if (lists) {
    const copies = lists.map((list) => Array.from(list));
    return { data: copies, set: (row, column, value) => Reflect.set(copies[row], column, value) };
  }
  if (names) {
    const copies = (data as object[]).map((record) => ({ ...record }));
    // Defined rather than assigned, so that a column named __proto__ is a column like any other.
    const plain = { enumerable: true, writable: true, configurable: true };
    return {
      data: copies,
      set: (row, column, value) => Object.defineProperty(copies[row], names[column], { ...plain, value }),
    };
  }
  const cells = Array.from({ length: rows * width }, (_, at) => cell(Math.floor(at / width), at % width));
  const isPlain = Array.isArray(isRecord(data) ? data.data : data);
  // Flat data that holds text has to stay an array.
  const isNumbers = isRecord(data) && cells.every((value) => typeof value === "number" || isMissing(value));
  const values = isPlain && !isNumbers ? cells : Float64Array.from(cells, (value) => toNumber(value) as number);
  return {
    data: isRecord(data) ? { data: values, shape: [rows, width] } : values,
    set: (row, column, value) => Reflect.set(values, row * width + column, value),
  };
}
