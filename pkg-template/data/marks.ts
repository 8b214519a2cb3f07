// What `readTable` knows of its columns beyond their values. It rides on the array of rows, under keys that all
// copies of the package share.

/** What a file says about a column. */
export interface ColumnAbout {
  /** The text of the question, or the variable's label. */
  label?: string;
  /** The same for all columns of one question. */
  question?: string;
  /** The categories from low to high, where the file gives them an order. */
  levels?: string[];
}

/** Both are by column name. */
export interface Marks {
  /** The roles of identifiers, dates and codes, which their values alone would hide. */
  types?: ReadonlyMap<string, "numeric" | "binary" | "nominal" | "ignore">;
  about?: ReadonlyMap<string, ColumnAbout>;
}

const TYPES = Symbol.for("kcentroids.columns");
const ABOUT = Symbol.for("kcentroids.about");
const WRITTEN = Symbol.for("kcentroids.written");

/** A cell as its file had it, or `undefined` if it has been changed since. */
export type Written = (row: number, name: string) => unknown;

export function writtenOf(data: unknown): Written | undefined {
  return Array.isArray(data) ? (data as { [WRITTEN]?: Written })[WRITTEN] : undefined;
}

export function withWritten<Rows extends object>(rows: Rows, written: Written): Rows {
  return Object.defineProperty(rows, WRITTEN, { value: written });
}

export function marksOf(data: unknown): Marks {
  if (!Array.isArray(data)) return {};
  const marked = data as { [TYPES]?: Marks["types"]; [ABOUT]?: Marks["about"] };
  return { types: marked[TYPES], about: marked[ABOUT] };
}

/** The marks are not enumerable, so that marked rows still equal plain ones. */
export function withMarks<Rows extends object>(rows: Rows, { types, about }: Marks): Rows {
  if (types) Object.defineProperty(rows, TYPES, { value: types });
  if (about) Object.defineProperty(rows, ABOUT, { value: about });
  return rows;
}
