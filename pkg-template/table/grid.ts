// What every format is parsed into, before any cell is interpreted.
import { invalid } from "../check.js";
import { describe } from "../errors.js";
import { listed } from "./messages.js";
import type { Cell, TableNote, TableSource } from "./types.js";

export interface GridRow {
  cells: Cell[];
  /** The line of the file, the row of the sheet or the number of the record, from 1. */
  line: number;
}

export interface Grid {
  rows: GridRow[];
  /** The names of the columns, where the format marks them. Then every row is data. */
  header?: string[];
  /** Texts that stand for a workbook's own percentages, which no decimal mark changes. */
  percentages?: ReadonlySet<Cell>;
  /** What messages call a `line`. */
  lineName: "line" | "row" | "record";
  source: Omit<TableSource, "decimal" | "header">;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

export function filledCount(cells: readonly Cell[]): number {
  let count = 0;
  for (const cell of cells) if (!isBlank(cell)) count++;
  return count;
}

/** The number of cells up to the last that is filled. */
export function reach(cells: readonly Cell[]): number {
  let end = cells.length;
  while (end > 0 && isBlank(cells[end - 1])) end--;
  return end;
}

/** The index of the sheet that the option `sheet` asks for. */
export function findSheet(sheets: readonly string[], wanted: string | number): number {
  const index = typeof wanted === "number" ? wanted : sheets.indexOf(wanted);
  if (index >= 0 && index < sheets.length) return index;
  throw invalid("sheet", `one of ${listed(sheets)}, or an index from 0 to ${sheets.length - 1}`, wanted);
}

export function sheetNote(sheets: readonly string[], chosen: string): TableNote {
  const others = listed(sheets.filter((name) => name !== chosen));
  return { code: "SHEET", option: "sheet", message: `Read ${describe(chosen)}; the file also has ${others}.` };
}
