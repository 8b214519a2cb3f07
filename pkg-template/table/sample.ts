import { filledCount, type GridRow, isBlank, reach } from "./grid.js";
import { isKnownUnit, parseNumeral } from "./numbers.js";
import type { Cell } from "./types.js";
import { isDate, type MissingValues, tidy, yesOrNo } from "./words.js";

const SAMPLE_ROWS = 200;

/** A value is a bare number or a date, a measure has a unit, and an answer is yes or no. */
type Kind = "gap" | "value" | "measure" | "answer" | "word";

/** The upper rows of a grid, measured against the columns as they are further down. Rows are given by index. */
export class Sample {
  readonly rows: GridRow[];
  /** How many columns are in use. */
  readonly width: number;
  /** The columns that hold mostly something other than words, with its kind. */
  readonly typed = new Map<number, Kind>();
  private readonly kinds: Kind[][];

  constructor(rows: GridRow[], missing: MissingValues) {
    this.rows = rows.slice(0, SAMPLE_ROWS).map(({ cells, line }) => ({ cells: cells.slice(0, reach(cells)), line }));
    this.kinds = this.rows.map(({ cells }) => cells.map((cell) => kindOf(cell, missing)));

    const half = Math.floor(this.rows.length / 2);
    const [lower, lowerKinds] = [this.rows.slice(half), this.kinds.slice(half)];
    const columns = Array.from({ length: Math.max(...lower.map(({ cells }) => cells.length)) }, (_, index) => index);
    this.width = columns.filter((column) => lower.some(({ cells }) => !isBlank(cells[column]))).length;
    for (const column of columns) {
      const count = (kind: Kind): number => lowerKinds.filter((kinds) => kinds[column] === kind).length;
      const [kind] = (["value", "measure", "answer"] satisfies Kind[]).sort((a, b) => count(b) - count(a));
      if (count(kind) >= Math.max(1, count("word"))) this.typed.set(column, kind);
    }
  }

  /** How many typed columns have their own kind of cell in this row. */
  fitting(row: number): number {
    return [...this.typed].filter(([column, kind]) => this.kinds[row]?.[column] === kind).length;
  }

  /** How many typed columns have something else, such as a name. */
  labels(row: number): number {
    const filled = [...this.typed.keys()].filter((column) => (this.kinds[row]?.[column] ?? "gap") !== "gap");
    return filled.length - this.fitting(row);
  }

  hasLabels(row: number): boolean {
    return this.labels(row) > this.fitting(row);
  }

  hasValues(row: number): boolean {
    return this.kinds[row].some((kind) => kind === "value" || kind === "measure");
  }

  /** How many different names the row could give. */
  variety(row: number): number {
    return new Set(this.rows[row].cells.filter((_, column) => /word|answer/.test(this.kinds[row][column]))).size;
  }

  filled(row: number): number {
    return filledCount(this.rows[row].cells);
  }

  followsGap(row: number): boolean {
    return row > 0 && this.rows[row].line > this.rows[row - 1].line + 1;
  }

  /** Whether a cell comes again in its column, from the row `from` on. */
  recurs(row: number, column: number, from: number): boolean {
    const cell = this.rows[row].cells[column];
    return this.rows.some(({ cells }, other) => other >= from && cells[column] === cell);
  }

  /** The row's cells in the columns of values. */
  valueCells(row: number): string[] {
    const columns = [...this.typed].filter(([, kind]) => kind === "value");
    return columns.map(([column]) => tidy(String(this.rows[row].cells[column] ?? "")));
  }
}

function kindOf(cell: Cell, missing: MissingValues): Kind {
  if (typeof cell === "boolean") return "answer";
  if (typeof cell !== "string") return cell === null ? "gap" : "value";
  const text = tidy(cell);
  if (text === "" || missing.isUsual(text) || missing.isDeclared(text)) return "gap";
  const unit = parseNumeral(text)?.unit;
  if (unit) return isKnownUnit(unit) ? "measure" : "word";
  if (unit === "" || isDate(text)) return "value";
  // Single letters are as often the names of columns.
  return text.length > 1 && yesOrNo(text) !== undefined ? "answer" : "word";
}
