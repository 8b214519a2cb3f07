// Remarks, legends and small summaries beside a table.
import { type GridRow, isBlank } from "../grid.js";
import { parseNumeral } from "../numbers.js";
import { findSurveyHeader } from "../survey/headers.js";
import type { Cell, ReadTableOptions } from "../types.js";
import { MissingValues, oneLine } from "../words.js";
import { Sample } from "./sample.js";
import { isUnit } from "./subheader.js";

/** Categories and ticks repeat, and remarks seldom do. */
const LEAST_DISTINCT_SHARE = 0.7;

/**
 * Notes above a table may run across the empty column that parts it from the notes beside it, so they are left out of
 * that search. The count is 0 unless the row right above the data plainly names its columns.
 */
export function countRowsAboveNames(rows: GridRow[], options: ReadTableOptions): number {
  const sample = new Sample(rows, new MissingValues(options));
  const names = sample.rows.findIndex(
    (_, row) => row + 2 < sample.rows.length && [row + 1, row + 2].every((next) => sample.looksLikeData(next)),
  );
  if (names <= 0 || sample.looksLikeData(names) || findSurveyHeader(rows)) return 0;
  const texts = sample.rows[names].cells.map(oneLine);
  const isNamed = (cell: Cell, column: number): boolean => isBlank(cell) || Boolean(texts[column]);
  const namesAll = sample.rows.slice(Math.ceil(sample.rows.length / 2)).some(({ cells }) => cells.every(isNamed));
  return namesAll && !texts.some(isUnit) ? names : 0;
}

/** The columns of sparse blocks that an empty column parts from the table. It needs no knowledge of the header. */
export function findSideBlocks(rows: GridRow[], width: number): number[] {
  const counts = filledCounts(rows, width);
  const blocks: number[][] = [];
  for (const [column, count] of counts.entries()) {
    if (count > 0 && !counts[column - 1]) blocks.push([]);
    if (count > 0) blocks[blocks.length - 1].push(column);
  }
  const heights = blocks.map((block) => Math.max(...block.map((column) => counts[column])));
  const tallest = Math.max(...heights);
  const isAside = (block: number[], at: number): boolean => {
    if (heights[at] * 3 > tallest * 2) return false;
    const lines = rows
      .map(({ cells }) => block.map((column) => cells[column]))
      .filter((cells) => !cells.every(isBlank));
    // The first line may be the names of sparse variables. A single cell may be the table's title.
    return lines.length > 1 && areRemarks(lines.slice(1).flat());
  };
  return blocks.length > 1 ? blocks.filter(isAside).flat() : [];
}

/** The columns without a name, beyond the first or the last that has one, that hold a few remarks. */
export function findUnnamedRemarks(header: Cell[], body: GridRow[], width: number): number[] {
  const named = [...header.keys()].filter((column) => !isBlank(header[column]));
  const [first, last] = [named[0], named[named.length - 1]];
  if (named.length === 0 || (first === 0 && last === width - 1)) return [];
  const counts = filledCounts(body, width);
  const sideOf = (step: number, edge: number): number[] => {
    const columns: number[] = [];
    let isApart = false;
    for (let column = edge + step; column >= 0 && column < width; column += step) {
      if (counts[column] === 0) isApart = true;
      else if (counts[column] * 2 > body.length && !isApart) return [];
      else columns.push(column);
    }
    // In separated text, a cell right after the last name may be the rest of one that lacks its quotes.
    const mayBeSpill = step > 0 && header.length <= last + 1 && counts[last + 1] > 0;
    const cells = body.flatMap((row) => columns.map((column) => row.cells[column]));
    const isSparse = columns.every((column) => counts[column] * 2 <= body.length);
    return !mayBeSpill && (areRemarks(cells) || (isSparse && counts[edge + step] === 0)) ? columns : [];
  };
  return [...sideOf(-1, first).reverse(), ...sideOf(1, last)];
}

function filledCounts(rows: GridRow[], width: number): number[] {
  const counts = new Array<number>(width).fill(0);
  for (const { cells } of rows) {
    for (let column = 0; column < cells.length; column++) if (!isBlank(cells[column])) counts[column]++;
  }
  return counts;
}

function areRemarks(cells: Cell[]): boolean {
  const texts = cells.flatMap((cell) => (typeof cell === "string" && oneLine(cell)) || []);
  const words = texts.filter((text) => /\p{L}.|.\p{L}/u.test(text) && !parseNumeral(text));
  return words.length > 0 && new Set(words).size >= LEAST_DISTINCT_SHARE * words.length;
}

/** The rows with the cells of some columns blanked, from the index `from` on. Rows that had nothing else are left out. */
export function withoutColumns(rows: GridRow[], columns: number[], from: number): GridRow[] {
  if (columns.length === 0) return rows;
  return rows.flatMap((row, at) => {
    if (at < from || columns.every((column) => isBlank(row.cells[column]))) return row;
    const cells = [...row.cells];
    for (const column of columns) if (column < cells.length) cells[column] = null;
    return cells.every(isBlank) ? [] : { ...row, cells };
  });
}
