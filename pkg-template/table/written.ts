// The file's own text behind each record, for a model whose categories were spelled that way.
import type { Cell, TableColumn, TableRow } from "./types.js";

/** `undefined` if the record is not from the table, or has been changed in that column. */
type TextOf = (record: TableRow, name: string) => Cell | undefined;

/** By the table's `columns`, which is what `withColumns` is given. */
const texts = new WeakMap<readonly TableColumn[], TextOf>();

/** `values` has each column's cells as they were read, and `original` the records as they came. */
export function keepTexts(
  columns: readonly TableColumn[],
  values: readonly ArrayLike<Cell>[],
  records: readonly TableRow[],
  original: readonly TableRow[],
): void {
  const valuesOf = new Map(columns.map(({ name }, at) => [name, values[at]]));
  let rowOf: Map<TableRow, number> | undefined;
  texts.set(columns, (record, name) => {
    rowOf ??= new Map(records.map((each, row) => [each, row]));
    const row = rowOf.get(record);
    return row !== undefined && record[name] === valuesOf.get(name)?.[row] ? original[row][name] : undefined;
  });
}

export function textsOf(columns: readonly TableColumn[]): TextOf | undefined {
  return texts.get(columns);
}
