// Tells the header from the titles above it and the data below it.
import { filledCount, type GridRow, isBlank, reach } from "./grid.js";
import { isKnownUnit, parseNumeral } from "./numbers.js";
import { Sample } from "./sample.js";
import type { Cell, ReadTableOptions } from "./types.js";
import { isDate, MissingValues } from "./words.js";

const MOST_TITLE_ROWS = 100;
const MOST_HEADER_ROWS = 4;

export interface HeaderPlace {
  /** The index of the table's first row. */
  start: number;
  /** The index of its first row of data. If this equals `start`, there is no header. */
  dataStart: number;
  /** Whether the header could be taken for data. */
  doubtful?: boolean;
}

export function findHeader(rows: GridRow[], options: ReadTableOptions): HeaderPlace {
  const missing = new MissingValues(options);
  const sample = new Sample(rows, missing);
  const guessesStart = options.skipLines === undefined;
  const top = guessesStart ? countTitleRows(sample, options.header) : 0;
  if (options.header !== undefined) return { start: top, dataStart: top + (options.header ? 1 : 0) };
  if (!namesByWord(sample, top)) {
    const doubtful = namesByNumber(sample, top);
    return { start: top, dataStart: top + (doubtful ? 1 : 0), doubtful };
  }

  let dataStart = top + 1;
  while (dataStart - top <= MOST_HEADER_ROWS && isSubheader(sample, dataStart, missing)) dataStart++;
  if (dataStart - top > MOST_HEADER_ROWS || dataStart === sample.rows.length) dataStart = top + 1;
  let start = top;
  for (let row = top + 1; guessesStart && row < dataStart; row++) if (namesBetter(sample, row, start)) start = row;
  // Above text that never repeats, nothing tells a name from a value.
  const hasCategories = sample.rows[dataStart]?.cells.some((_, column) =>
    sample.recurs(dataStart, column, dataStart + 1),
  );
  return { start, dataStart, doubtful: sample.typed.size === 0 && !hasCategories };
}

/** Titles and names of groups stand above the names of columns, and units below. They repeat or leave gaps. */
function namesBetter(sample: Sample, lower: number, upper: number): boolean {
  const gain = sample.variety(lower) - sample.variety(upper);
  if (gain !== 0) return gain > 0;
  return sample.followsGap(lower) || (sample.filled(lower) >= sample.width && sample.filled(upper) < sample.width);
}

/** A header of two rows, such as questions above their choices, names some columns only in its other row. */
export function completeHeader(rows: GridRow[], { start, dataStart }: HeaderPlace): Cell[] {
  const { cells, line } = rows[start];
  const above = rows[start - 1];
  const isAttached = above?.line === line - 1 && filledCount(above.cells) > 1 && reach(above.cells) > 2;
  const other = dataStart > start + 1 ? rows[start + 1].cells : isAttached ? above.cells : [];
  const isName = (cell: Cell | undefined): cell is string => typeof cell === "string" && /\p{L}/u.test(cell);
  return Array.from({ length: Math.max(cells.length, reach(other)) }, (_, column) => {
    const name = other[column];
    return isBlank(cells[column]) && isName(name) ? name : (cells[column] ?? null);
  });
}

function countTitleRows(sample: Sample, header: boolean | undefined): number {
  const last = Math.min(MOST_TITLE_ROWS, sample.rows.length - 2);
  let first = 0;
  while (first < last && looksLikeTitle(sample, first)) first++;

  // In a table of two or three columns, details such as `Exported:,2024-05-01` are as wide as the data.
  const isDetail = (row: number): boolean => sample.filled(row) <= 2;
  const opensTable = (row: number): boolean =>
    sample.hasLabels(row) && !sample.hasValues(row) && !looksLikeTitle(sample, row) && sample.fitting(row + 1) > 0;
  for (let row = first; row < last && isDetail(row) && !opensTable(row); row++) {
    const endsDetails = sample.followsGap(row + 1) || String(sample.rows[row].cells[0]).trim().endsWith(":");
    if (endsDetails && opensTable(row + 1)) return row + 1;
  }
  if (first === 0 || (header !== false && (sample.hasLabels(first) || namesByNumber(sample, first)))) return first;

  // With no evident header below them, short rows may be sparse data, or a header that names few columns.
  const isLoneText = (row: number): boolean => sample.filled(row) === 1 && !sample.hasValues(row);
  const isSetApart = sample.followsGap(first) && (isLoneText(0) || sample.typed.size === 0);
  let titles = 0;
  while (titles < first && (isLoneText(titles) || (isSetApart && isDetail(titles)))) titles++;
  return titles;
}

/** A comment, or a row that fills too few cells to name the columns. */
function looksLikeTitle(sample: Sample, row: number): boolean {
  const { cells } = sample.rows[row];
  const filled = sample.filled(row);
  const precedesNames = sample.hasLabels(row + 1);
  if (sample.width > 1 && /^(#|\/\/) /.test(String(cells[0])) && precedesNames) return true;
  if (sample.width === 2) return filled === 1 && (cells.length === 1 || precedesNames);
  return filled * 2 <= sample.width || (filled === 2 && precedesNames && !sample.hasLabels(row));
}

function namesByWord(sample: Sample, row: number): boolean {
  const { cells } = sample.rows[row];
  if (sample.rows.length === row + 1) return !cells.some((cell) => parseNumeral(String(cell).trim()));
  if (sample.hasLabels(row)) return true;

  // A name does not come again in its own column, but a category does.
  const text = [...cells.keys()].filter((column) => !sample.typed.has(column) && !isBlank(cells[column]));
  const recurring = text.filter((column) => sample.recurs(row, column, row + 1)).length;
  const [labels, fitting] = [sample.labels(row), sample.fitting(row)];
  if (fitting > 0) return recurring === 0 && (labels === fitting || labels > 1);
  return recurring * 2 <= text.length && recurring < text.length;
}

/** Columns named by dates, years or a series such as 0, 1, 2, above values of another sort. */
function namesByNumber(sample: Sample, row: number): boolean {
  // The first column may have a name in words, or none.
  const from = /^\d/.test(sample.valueCells(row)[0] ?? "") ? 0 : 1;
  const [names, ...below] = sample.rows.slice(row, row + 6).map((_, at) => sample.valueCells(row + at).slice(from));
  const values = below.flat().filter((text) => text !== "");
  if (names.length === 0 || values.length === 0) return false;
  if (names.every(isDate)) return names.length > 1 && !values.some(isDate);
  if (!names.every((name) => /^\d+$/.test(name))) return false;

  const hasCorner = names.length < sample.width;
  if (areYears(names)) {
    const areUnlike = values.every((text) => !(Number(text) > 1000 && Number(text) < 4000));
    return !areYears(below[0]) && (names.length > 2 || (areUnlike && (hasCorner || names.length > 1)));
  }
  if (!isSeries(names)) return false;
  const counts = Number(names[0]) <= 1 && Number(names[1]) === Number(names[0]) + 1;
  if (counts && isBlank(sample.rows[row].cells[0]) && !isBlank(sample.rows[row + 1].cells[0])) return true;
  const areFractions = values.filter((text) => /[.,]/.test(text)).length > 0.8 * values.length;
  if (counts && areFractions && below.length > 2) return true;
  const isSetApart = hasCorner && names.length > 2 && !sample.recurs(row, 0, row + 1) && !isSeries(below[0]);
  return isSetApart || (names.length >= 8 && !below.some(isSeries));
}

function stepsOf(texts: string[]): number[] {
  return texts.slice(1).map((text, at) => Number(text) - Number(texts[at]));
}

function isSeries(texts: string[]): boolean {
  return texts.length > 1 && stepsOf(texts).every((step, _, steps) => step > 0 && step === steps[0]);
}

/** In order, up or down. */
function areYears(texts: string[]): boolean {
  const areOrdered = stepsOf(texts).every((step, _, steps) => step * steps[0] > 0 && Math.abs(step) <= 10);
  return areOrdered && texts.every((text) => /^(19[5-9]|20[0-5])\d$/.test(text));
}

/** Units, a rule, or the wording of questions. A stray word in a first row of data is not enough. */
function isSubheader(sample: Sample, row: number, missing: MissingValues): boolean {
  if (row >= sample.rows.length || sample.hasValues(row) || sample.fitting(row) > 0) return false;
  const cells = sample.rows[row].cells.map((cell) => String(cell ?? "").trim());
  const isRule = (text: string): boolean => /^:?[-=]*:?$/.test(text);
  const isUnit = (text: string): boolean => isKnownUnit(text) || /^[[(].*[\])]$/.test(text);
  const isAnswer = (text: string, column: number): boolean =>
    missing.isUsualAmongValues(text) || sample.recurs(row, column, row + MOST_HEADER_ROWS);
  if (namesChoices(sample, row)) return true;
  const isDashes = cells.every(isRule);
  if (cells.some((text, column) => text !== "" && (isDashes || !isRule(text)) && isAnswer(text, column))) return false;
  if (cells.every((text, column) => isRule(text) || (sample.typed.has(column) && isUnit(text)))) return true;

  const labels = sample.labels(row);
  return labels * 2 > sample.typed.size && (labels > 1 || sample.filled(row) > sample.filled(row - 1));
}

/** Survey tools name a question once, and its choices in the row below, which has no respondent. */
function namesChoices(sample: Sample, row: number): boolean {
  const [above, { cells }] = [sample.rows[row - 1].cells, sample.rows[row]];
  const unnamed = [...cells.keys()].filter((column) => isBlank(above[column]));
  const lacksRespondent = isBlank(cells[0]) && !isBlank(above[0]) && sample.typed.has(0);
  return lacksRespondent && unnamed.length > 0 && unnamed.every((column) => !isBlank(cells[column]));
}
