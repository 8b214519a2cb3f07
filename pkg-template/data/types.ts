/** A category: text, a number or a boolean. */
export type Category = string | number | boolean;

/** `NaN`, `null`, `undefined` and `""` are missing. Numeric strings are numbers, and booleans are 0 and 1. */
export type Cell = Category | bigint | null | undefined;

/** A category in new data that a model never saw. */
export interface UnseenCategory {
  readonly column: string;
  readonly value: Category;
  /** The number of rows that have it. */
  readonly count: number;
}

/** Row-major values with their shape, `[rows, columns]`. This is the fastest form. */
export interface FlatData {
  readonly data: ArrayLike<number> | ArrayLike<bigint>;
  readonly shape: readonly number[];
  /** The steps in `data` from one row to the next and from one column to the next. @default [columns, 1] */
  readonly stride?: readonly number[];
  /** The place in `data` of the first cell. @default 0 */
  readonly offset?: number;
}

/**
 * Rows (arrays or typed arrays), records (objects, whose columns match by name), a single column, or flat values.
 * It is never changed.
 */
export type Data = readonly ArrayLike<Cell | Date>[] | readonly object[] | ArrayLike<Cell | Date> | FlatData;

/**
 * - `"numeric"`: differences count. A date is its milliseconds since 1970.
 * - `"ordinal"`: only the order counts; values become their quantiles.
 * - `"nominal"`: categories, any two of which are 1 apart.
 * - `"binary"`: no and yes, as 0 and 1.
 * - `"cyclic"`: hours, months or angles, where the end meets the start. Needs a `period`.
 */
export type ColumnType = "numeric" | "ordinal" | "nominal" | "binary" | "cyclic";

export interface ColumnOptions {
  /** @default inferred from the values, or from `levels` or `period` */
  type?: ColumnType | "ignore";
  /** Multiplies the column's term in the distance; 0 leaves the column out. @default 1 */
  weight?: number;
  /** All the categories: in rising order for an ordinal column, and no before yes for a binary one. */
  levels?: readonly Category[];
  /** The length of a cyclic column's cycle, such as 24 for hours. */
  period?: number;
}

/** Settings by column name or index. Columns that are not listed have their type inferred. */
export type Columns =
  | Readonly<Record<string, ColumnType | "ignore" | ColumnOptions | undefined>>
  | readonly (ColumnType | "ignore" | ColumnOptions | undefined)[];

/** How the data is read and scaled. */
export interface DataOptions {
  /** Types, weights, levels and periods, by column name or index. @default inferred */
  columns?: Columns;
  /**
   * Puts numeric columns on one scale: by mean and standard deviation, by median and median absolute deviation, or by
   * range. Centroids are still reported in the data's units. `gower` always scales by range.
   * @default "none"
   */
  scale?: "none" | "standard" | "robust" | "range";
  /** Whether to work with the values that are available, or to refuse data with gaps. @default "available" */
  missing?: "available" | "error";
}

/** A column that takes part in a model. */
export interface Column {
  /** The key of the records, or else the index as text. */
  readonly name: string;
  /** Its place among all the columns of the data, ignored ones included. */
  readonly index: number;
  readonly type: ColumnType;
  readonly weight: number;
  /** The categories, in the order of their codes from 0. */
  readonly levels?: readonly Category[];
  readonly period?: number;
  /** Some records of the fit lacked the key, so all new records may. */
  readonly optional?: boolean;
  /** A cell that does not suit the column, such as a word among numbers, is a gap and not an error. */
  readonly lenient?: boolean;
  /** The column says whether `value` is among the several answers that a cell of the data's `column` lists. */
  readonly choice?: { readonly column: string; readonly value: string; readonly separator: string };
}
