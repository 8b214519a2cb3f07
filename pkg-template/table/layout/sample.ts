import { filledCount, followsGap, type GridRow, isBlank, reach } from "../grid.js";
import { isKnownUnit, parseNumeral } from "../numbers.js";
import { readsAsAnswer } from "../survey/answers.js";
import type { Cell } from "../types.js";
import { isDate, type MissingValues, oneLine, tidy, yesOrNo } from "../words.js";

const SAMPLE_ROWS = 200;

/** A value is a bare number or a date, a measure has a unit, and an answer is yes or no. */
type Kind = "gap" | "value" | "measure" | "answer" | "word";

/** The upper rows of a grid, measured against the columns as they are further down. Rows are given by index. */
export class Sample {
  readonly rows: GridRow[];
  /** How many columns are in use. */
  readonly width: number;
  /** The number of columns up to the last in use. */
  readonly reach: number;
  /** The columns that hold mostly something other than words, with its kind. */
  readonly typed = new Map<number, Kind>();
  /** The columns of words that repeat. */
  readonly categorical: number[] = [];
  private readonly kinds: Kind[][];
  private readonly proseRows: number;

  constructor(rows: GridRow[], missing: MissingValues) {
    this.rows = rows.slice(0, SAMPLE_ROWS).map((row) => ({ ...row, cells: row.cells.slice(0, reach(row.cells)) }));
    this.kinds = this.rows.map(({ cells }) => cells.map((cell) => kindOf(cell, missing)));

    this.proseRows = countProseRows(this.rows);
    const first = Math.max(firstTypicalRow(this.kinds), this.proseRows && this.proseRows + 1);
    const [lower, lowerKinds] = [this.rows.slice(first), this.kinds.slice(first)];
    const columns = Array.from({ length: Math.max(...lower.map(({ cells }) => cells.length)) }, (_, index) => index);
    this.reach = columns.length;
    this.width = columns.filter((column) => lower.some(({ cells }) => !isBlank(cells[column]))).length;
    for (const column of columns) {
      const count = (kind: Kind): number => lowerKinds.filter((kinds) => kinds[column] === kind).length;
      const [kind] = (["value", "measure", "answer"] satisfies Kind[]).sort((a, b) => count(b) - count(a));
      if (count(kind) >= Math.max(1, count("word"))) this.typed.set(column, kind);
      else if (
        new Set(lower.map(({ cells }) => cells[column]).filter((cell) => !isBlank(cell))).size * 1.5 <= count("word") &&
        count("word") > 0
      )
        this.categorical.push(column);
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

  /** Whether nearly all cells that can tell are like those below them. */
  looksLikeData(row: number): boolean {
    if (row < this.proseRows) return false;
    const filled = this.categorical.filter((column) => !isBlank(this.rows[row].cells[column]));
    const fitting = this.fitting(row) + filled.filter((column) => this.recurs(row, column, row + 1)).length;
    const telling = this.fitting(row) + this.labels(row) + filled.length;
    return (
      fitting > 0 &&
      (this.typed.size > 0
        ? this.fitting(row) > this.labels(row) * 2 || fitting >= 0.75 * telling
        : fitting * 2 > telling)
    );
  }

  /** Whether the row has a word for each column that is unlike the data, which starts right below it or below units. */
  namesColumns(row: number): boolean {
    if (this.typed.size + this.categorical.length < 2 || !this.isFull(row) || this.hasAnswers(row)) return false;
    if (
      this.fitting(row) > 0 ||
      this.rows[row].cells.some((cell, column) => !isBlank(cell) && this.recurs(row, column, row + 1))
    )
      return false;
    return [row + 1, row + 2].some((next) => next < this.rows.length && this.looksLikeData(next));
  }

  /** Only a column of row labels may lack its name. */
  isFull(row: number): boolean {
    return this.filled(row) >= this.width - (isBlank(this.rows[row].cells[0]) ? 1 : 0);
  }

  /** Whether at least half of the words in typed columns are answers, such as "twice" or "5 = always". */
  hasAnswers(row: number): boolean {
    const words = [...this.typed.keys()].filter((column) => this.kinds[row][column] === "word");
    const answers = words.filter((column) => readsAsAnswer(oneLine(this.rows[row].cells[column])));
    return answers.length > 0 && answers.length * 2 >= words.length;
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
    return row > 0 && followsGap(this.rows[row], this.rows[row - 1]);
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

/** The lower half is data, unless the notes above a short table reach into it. Then the header shows where they end. */
function firstTypicalRow(kinds: Kind[][]): number {
  const half = Math.floor(kinds.length / 2);
  if (kinds.length === SAMPLE_ROWS) return half;
  let first = kinds.length;
  while (first > half && kinds[first - 1].includes("value")) first--;
  const [above, below] = [kinds[first - 1], kinds.slice(first)];
  const isHeader = first > half && below.length > 1 && below[0].every((_, column) => above[column] === "word");
  const followsData = kinds.slice(0, first).some((row) => row.join() === below[0]?.join());
  return isHeader && !followsData ? first : half;
}

/** How many rows at the top are sentences that were split at their commas, above a table that has none. */
function countProseRows(rows: GridRow[]): number {
  const end = rows.findIndex(({ cells }) => cells.length > 1 && !isSplitSentence(cells));
  const table = rows.slice(end);
  return end > 0 && table.length > 3 && !table.some(({ cells }) => isSplitSentence(cells)) ? end : 0;
}

export function isSplitSentence(cells: Cell[]): boolean {
  return cells.slice(1).some((cell) => /^ \S/.test(String(cell)));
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
