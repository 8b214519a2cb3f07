// What every format is parsed into, before any cell is interpreted.
import { invalid } from "../check.js";
import type { ColumnAbout } from "../data/marks.js";
import { describe } from "../errors.js";
import { listed } from "./messages.js";
import type { Cell, TableNote, TableSource } from "./types.js";

export interface GridRow {
  cells: Cell[];
  /** The line of the file, the row of the sheet or the number of the record, from 1. */
  line: number;
  /** Where a row of text ends, if its cells have line breaks. */
  lastLine?: number;
  /** The first and last column of each cell that is merged across several. Only the first has the value. */
  spans?: [left: number, right: number][];
}

/** What a file says about a column, beyond its name and its cells. */
export interface ColumnHint extends ColumnAbout {
  /** Which of its question's choices the column stands for. */
  choice?: string;
  /** The same for the columns of one question, where the file gives no words for it. */
  group?: string;
  /** Whether it is the box in which people describe a choice that was not listed. */
  isOtherText?: boolean;
  /** Why it is no variable. Completes "Column x ...". */
  aside?: string;
  /** The cells that the file declares to be missing. */
  missing?: ReadonlySet<Cell>;
  /** Whether its cells are the labels of codes. */
  isCategorical?: boolean;
}

/** A column of the grid. */
export interface Place {
  name: string;
  index: number;
  hint: ColumnHint;
}

export interface Grid {
  rows: GridRow[];
  /** The names of the columns, where the format marks them. Then every row is data. */
  header?: string[];
  /** One for each name in `header`. */
  hints?: ColumnHint[];
  /** Texts that stand for a workbook's own percentages, which no decimal mark changes. */
  percentages?: ReadonlySet<Cell>;
  /** What messages call a `line`. */
  lineName: "line" | "row" | "record";
  source: Omit<TableSource, "decimal" | "header">;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** Whether empty rows stood between two rows. */
export function followsGap(row: GridRow, above: GridRow): boolean {
  return row.line > (above.lastLine ?? above.line) + 1;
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
