// The cells of one sheet, collected from any kind of workbook.
import { filledCount, type GridRow } from "../grid.js";
import { checkLimit, checkSize } from "../limits.js";
import { counted } from "../messages.js";
import type { Cell, TableNote } from "../types.js";
import { formatNumber, type NumberFormat } from "./number-formats.js";

/** A sheet in the list of a workbook. Its cells are only read if they are needed. */
export interface SheetEntry {
  name: string;
  hidden: boolean;
  readInto(sheet: Sheet): void;
}

/** What the cells of Excel's workbooks refer to. */
export interface SharedParts {
  strings: string[];
  /** By the index of the cell's style. */
  formats: NumberFormat[];
  from1904: boolean;
}

/** Lines count from 1 and columns from 0. Both ends are included. */
export interface CellRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export class Sheet {
  /** The cells that are percentages by their format. */
  readonly percentages = new Set<Cell>();
  merges: CellRange[] = [];
  hiddenRows = 0;
  /** How many formulas have no stored result. */
  uncalculated = 0;
  private readonly lines = new Map<number, Cell[]>();
  private width = 0;

  /** The cells that the sheet takes up in memory, blank ones included. */
  get size(): number {
    return this.lines.size * this.width;
  }

  set(line: number, column: number, value: Cell): void {
    if (value === null || value === "") return;
    let cells = this.lines.get(line);
    if (!cells || column >= this.width) {
      cells ??= [];
      this.lines.set(line, cells);
      this.width = Math.max(this.width, column + 1);
      checkSize(this.lines.size, this.width);
    }
    put(cells, column, value);
  }

  setNumber(line: number, column: number, value: number, format: NumberFormat | undefined, from1904: boolean): void {
    if (!Number.isFinite(value)) throw new Error(`row ${line} has a number that no spreadsheet writes`);
    const cell = formatNumber(value, format, from1904);
    if (format?.kind === "percent") this.percentages.add(cell);
    this.set(line, column, cell);
  }

  finish(): { rows: GridRow[]; notes: TableNote[] } {
    const all = Array.from(this.lines, ([line, cells]): GridRow => ({ cells, line })).sort((a, b) => a.line - b.line);
    // A merged cell may hide the values that its cells had before.
    this.visitMerges(all, (row, { top, left, right }) =>
      row.cells.fill(null, row.line === top ? left + 1 : left, right + 1),
    );
    const rows = all.filter(({ cells }) => filledCount(cells) > 0);
    let repeated = 0;
    this.visitMerges(rows, (row, { top, left, right }) => {
      const value = this.lines.get(top)?.[left] ?? null;
      if (value === null) return;
      if (right > left) {
        row.spans ??= [];
        row.spans.push([left, right]);
      }
      if (row.line === top) return;
      put(row.cells, left, value);
      repeated++;
    });
    return { rows, notes: this.notes(repeated) };
  }

  private visitMerges(rows: GridRow[], visit: (row: GridRow, range: CellRange) => void): void {
    let covered = 0;
    for (const range of this.merges) {
      for (let at = firstFrom(rows, range.top); at < rows.length && rows[at].line <= range.bottom; at++) {
        // Only ranges that overlap, as in no sound file, can pass the limit.
        covered += Math.max(1, Math.min(range.right + 1, this.width) - range.left);
        checkLimit("cells", covered);
        visit(rows[at], range);
      }
    }
  }

  private notes(repeated: number): TableNote[] {
    const notes: TableNote[] = [];
    if (this.uncalculated > 0) {
      const message = `Read ${counted(this.uncalculated, "formula")} without a stored result as missing.`;
      notes.push({ code: "UNCALCULATED", message: `${message} Open and save the workbook to calculate them.` });
    }
    if (this.hiddenRows > 0) {
      notes.push({ code: "HIDDEN_ROWS", message: `Included ${counted(this.hiddenRows, "hidden or filtered row")}.` });
    }
    if (repeated > 0) {
      notes.push({ code: "MERGED_CELLS", message: "Repeated merged cells in each row that they cover." });
    }
    return notes;
  }
}

function put(cells: Cell[], column: number, value: Cell): void {
  while (cells.length < column) cells.push(null);
  cells[column] = value;
}

/** The index of the first row at or below a line. */
function firstFrom(rows: GridRow[], line: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle].line < line) low = middle + 1;
    else high = middle;
  }
  return low;
}
