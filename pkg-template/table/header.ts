// Tells the header from the titles above it and the data below it.
import { filledCount, type GridRow, isBlank } from "./grid.js";
import { isKnownUnit, parseNumeral } from "./numbers.js";
import type { Cell, ReadTableOptions } from "./types.js";
import { isDate, MissingValues, tidy, yesOrNo } from "./words.js";

const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 100;
const MOST_HEADER_ROWS = 4;

/** A value is a number, a date, or yes or no. */
type Kind = "gap" | "value" | "word";

/** What the upper rows hold, measured against the columns as they are further down. */
class Sample {
  readonly rows: GridRow[];
  /** How many columns are in use. */
  readonly width: number;
  /** The columns that hold values. */
  readonly typed: number[];
  private readonly kinds: Kind[][];

  constructor(rows: GridRow[], missing: MissingValues) {
    this.rows = rows.slice(0, SAMPLE_ROWS);
    this.kinds = this.rows.map(({ cells }) => cells.map((cell) => kindOf(cell, missing)));
    const from = Math.floor(this.rows.length / 2);
    const [lower, lowerKinds] = [this.rows.slice(from), this.kinds.slice(from)];
    const columns = Array.from({ length: Math.max(...lower.map(({ cells }) => cells.length)) }, (_, index) => index);
    const count = (column: number, kind: Kind): number => lowerKinds.filter((row) => row[column] === kind).length;
    this.width = columns.filter((column) => lower.some(({ cells }) => !isBlank(cells[column]))).length;
    this.typed = columns.filter((column) => count(column, "value") >= Math.max(1, count(column, "word")));
  }

  /** How many of the row's cells in the typed columns are of this kind. */
  count(row: number, kind: Kind): number {
    return this.typed.filter((column) => this.kinds[row]?.[column] === kind).length;
  }

  /** Words stand where values are to come. */
  hasLabels(row: number): boolean {
    return this.count(row, "word") > this.count(row, "value");
  }

  hasValues(row: number): boolean {
    return this.kinds[row].includes("value");
  }

  /** Fills too few cells to name the columns. */
  isNarrow(row: number): boolean {
    const { cells } = this.rows[row];
    const filled = filledCount(cells);
    if (this.width > 1 && /^# |^\/\/ /.test(String(cells[0])) && this.hasLabels(row + 1)) return true;
    if (this.width === 2) return filled === 1 && !(isBlank(cells[0]) && cells.length === 2);
    return (
      filled * 2 <= this.width || (filled === 2 && this.width === 3 && this.hasLabels(row + 1) && !this.hasLabels(row))
    );
  }

  followsGap(row: number): boolean {
    return row > 0 && this.rows[row].line > this.rows[row - 1].line + 1;
  }
}

function kindOf(cell: Cell, missing: MissingValues): Kind {
  if (typeof cell !== "string") return cell === null ? "gap" : "value";
  const text = tidy(cell);
  if (text === "" || missing.isUsual(text) || missing.isDeclared(text)) return "gap";
  const unit = parseNumeral(text)?.unit;
  if (unit !== undefined) return unit === "" || isKnownUnit(unit) ? "value" : "word";
  // Single letters are as often the names of columns.
  return isDate(text) || (text.length > 1 && yesOrNo(text) !== undefined) ? "value" : "word";
}

/** The table starts at `start`, and its data at `dataStart`. If they are equal, there is no header. */
export function findHeader(rows: GridRow[], options: ReadTableOptions): { start: number; dataStart: number } {
  const sample = new Sample(rows, new MissingValues(options));
  const guessesStart = options.skipLines === undefined;
  let start = guessesStart ? countTitleRows(sample, options.header) : 0;
  if (options.header !== undefined) return { start, dataStart: start + (options.header ? 1 : 0) };
  if (!isHeader(sample, start)) return { start, dataStart: start };

  let dataStart = start + 1;
  while (dataStart - start < MOST_HEADER_ROWS && isSubheader(sample, dataStart)) dataStart++;
  if (!isSubheader(sample, dataStart) && dataStart < sample.rows.length) {
    // Names of groups stand above the names of columns, and units below them. Both repeat or leave gaps.
    const variety = (row: number): number => new Set(rows[row].cells.filter((cell) => !isBlank(cell))).size;
    for (let row = start + 1; guessesStart && row < dataStart; row++) if (variety(row) > variety(start)) start = row;
    return { start, dataStart };
  }
  return { start, dataStart: start + 1 };
}

function countTitleRows(sample: Sample, header: boolean | undefined): number {
  const last = Math.min(MOST_TITLE_ROWS, sample.rows.length - 2);
  let first = 0;
  while (first < last && sample.isNarrow(first)) first++;

  // In a table of two or three columns, details such as `Exported:,2024-05-01` are as wide as the data.
  const isDetail = (row: number): boolean => filledCount(sample.rows[row].cells) <= 2;
  const opensTable = (row: number): boolean =>
    sample.hasLabels(row) && !sample.hasValues(row) && !sample.isNarrow(row) && sample.count(row + 1, "value") > 0;
  for (let row = first; row < last && isDetail(row) && !opensTable(row); row++) {
    const endsDetails = sample.followsGap(row + 1) || /:\s*$/.test(String(sample.rows[row].cells[0]));
    if (endsDetails && opensTable(row + 1)) return row + 1;
  }
  if (first === 0) return 0;

  // Sparse rows of data are narrow too, and so is a header that names few columns.
  const lone = (row: number): boolean => filledCount(sample.rows[row].cells) === 1 && !sample.hasValues(row);
  const named = sample.typed.length > 0 ? sample.hasLabels(first) || namesByNumber(sample, first) : false;
  if (named && header !== false) return first;
  let titles = 0;
  while (titles < first && (lone(titles) || (titles > 0 && sample.followsGap(first) && isDetail(titles)))) titles++;
  return titles;
}

function isHeader(sample: Sample, row: number): boolean {
  if (sample.rows.length === row + 1) return !sample.rows[row].cells.every((cell) => parseNumeral(String(cell)));
  if (sample.hasLabels(row) || namesByNumber(sample, row)) return true;

  // A name does not come again in its own column, but a category does.
  const { cells } = sample.rows[row];
  const below = sample.rows.slice(row + 1);
  const typed = new Set(sample.typed);
  const text = cells.flatMap((cell, column) => (typed.has(column) || isBlank(cell) ? [] : [column]));
  const recurring = text.filter((column) => below.some((other) => other.cells[column] === cells[column]));
  const words = sample.count(row, "word");
  const values = sample.count(row, "value");
  if (values > 0) return words > 0 && recurring.length === 0 && (words === values || words > 1);
  return text.length > 0 && recurring.length * 2 <= text.length && recurring.length < text.length;
}

/** Columns named 2019, 2020, 2021, or 0, 1, 2, or by wavelengths or dates, above values of another sort. */
function namesByNumber(sample: Sample, row: number): boolean {
  const namesIn = ({ cells }: GridRow): string[] => sample.typed.map((column) => tidy(String(cells[column] ?? "")));
  const isSeries = (texts: string[]): boolean => {
    if (texts.length >= 2 && texts.every(isDate)) return true;
    const numbers = texts
      .filter((text) => text !== "")
      .map(Number)
      .filter(Number.isFinite);
    const step = numbers[1] - numbers[0];
    if (numbers.length < 2 || numbers.length + 1 < texts.length) return false;
    if (numbers.every((year, at) => Number.isInteger(year) && year >= 1900 && year <= 2100 && year !== numbers[at - 1]))
      return true;
    if (!(step > 0) || numbers.some((number, at) => number !== numbers[0] + at * step)) return false;
    const labelled = sample.count(row, "word") > 0 || isBlank(sample.rows[row].cells[0]);
    const fractional = sample.rows.slice(row + 1).every((other) => namesIn(other).some((text) => /[.,]/.test(text)));
    return (
      (step === 1 &&
        numbers[0] <= 1 &&
        (labelled || fractional) &&
        numbers.length + numbers[0] >= 2 &&
        numbers.length > 2 * numbers[0]) ||
      (numbers.length >= 8 && fractional)
    );
  };
  const below = sample.rows.slice(row + 1, row + 6);
  return below.length > 0 && isSeries(namesIn(sample.rows[row])) && !below.some((other) => isSeries(namesIn(other)));
}

/** Units or the wording of questions. One stray word in a first row of data is not enough. */
function isSubheader(sample: Sample, row: number): boolean {
  if (row >= sample.rows.length || sample.hasValues(row)) return false;
  const words = sample.count(row, "word");
  const { cells } = sample.rows[row];
  const isUnit = (cell: Cell): boolean => isKnownUnit(String(cell).trim()) || /^\s*[[(].*[\])]\s*$/.test(String(cell));
  const typed = new Set(sample.typed);
  const recurs = (cell: Cell, column: number): boolean =>
    !isBlank(cell) && sample.rows.slice(row + MOST_HEADER_ROWS).some((other) => other.cells[column] === cell);
  if (words === 0 || cells.some(recurs)) return false;
  const onlyUnits = cells.every((cell, column) => isBlank(cell) || (typed.has(column) && isUnit(cell)));
  const namesAll = filledCount(cells) > filledCount(sample.rows[row - 1].cells);
  return onlyUnits || words >= 2 || namesAll;
}
