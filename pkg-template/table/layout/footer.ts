// Totals and remarks below the data.
import { filledCount, followsGap, type GridRow, isBlank } from "../grid.js";
import { parseNumeral } from "../numbers.js";
import type { Cell } from "../types.js";

const MOST_FOOTER_ROWS = 20;
/** Above fewer rows, a sum or mean may come about by chance. */
const FEWEST_SUMMED_ROWS = 4;
const TOTAL = /^((grand |sub)?total[se]?|totaal|sum|summe|gesamt(summe|ergebnis)?|insgesamt|итого|合计|合計) ?:?$/i;
const MEAN = /^(mean|average|avg|mittelwert|moyenne) ?:?$/i;
const REMARK = /^(# |\*|©|\(?\d+ rows?\b|(sources?|notes?|quelle) ?:)/i;

function firstFilled(cells: Cell[]): number {
  return cells.findIndex((cell) => !isBlank(cell));
}

function labelOf(cells: Cell[]): string {
  return String(cells[firstFilled(cells)]).trim();
}

export function isTotal({ cells }: GridRow): boolean {
  return TOTAL.test(labelOf(cells));
}

export function countFooterRows(body: GridRow[]): number {
  const wide = body.slice(0, 50).filter(({ cells }) => filledCount(cells) > 1);
  if (wide.length === 0) return 0;
  const leftEdge = Math.min(...wide.map(({ cells }) => firstFilled(cells)));
  let end = body.length;
  for (let row = body.length - 1; row >= Math.max(1, body.length - MOST_FOOTER_ROWS); row--) {
    const { cells } = body[row];
    const label = labelOf(cells);
    if (isSummary(body, row)) end = row;
    else if (filledCount(cells) > 1 || firstFilled(cells) > leftEdge || parseNumeral(label)) break;
    // A name without values is data, unless it reads like a remark or is a sentence set apart.
    else if (REMARK.test(label) || (followsGap(body[row], body[row - 1]) && label.includes(" "))) end = row;
  }
  return body.length - end;
}

function isSummary(body: GridRow[], row: number): boolean {
  const { cells } = body[row];
  const label = labelOf(cells);
  if (isTotal(body[row])) return !body.some((other, at) => at < row && labelOf(other.cells) === label);
  // "Average" may be a rating like any other, and a row without a label may be data, so the figures must agree.
  if (MEAN.test(label)) return summarises(body, row, "mean");
  const areFigures = cells.every((cell) => isBlank(cell) || !Number.isNaN(numberIn(cell)));
  return areFigures && filledCount(cells) > 1 && summarises(body, row, "sum");
}

function summarises(body: GridRow[], row: number, statistic: "sum" | "mean"): boolean {
  const { cells } = body[row];
  const columns = [...cells.keys()].filter((column) => !Number.isNaN(numberIn(cells[column])));
  const above = body.slice(0, row).filter((other) => !isTotal(other));
  const agrees = (column: number): boolean => {
    const stated = numberIn(cells[column]);
    const numbers = above.map((other) => numberIn(other.cells[column])).filter(Number.isFinite);
    const sum = numbers.reduce((total, number) => total + number, 0);
    if (numbers.filter(Boolean).length < FEWEST_SUMMED_ROWS) return false;
    if (statistic === "sum") return Math.abs(sum - stated) < Math.abs(sum) * 1e-6;
    return Math.abs(sum / numbers.length - stated) <= Math.max(0.05, Math.abs(stated) / 100);
  };
  return columns.length > 0 && columns.every(agrees);
}

function numberIn(cell: Cell): number {
  const numeral = parseNumeral(String(cell).trim());
  return numeral ? numeral["."] || numeral[","] || 0 : Number.NaN;
}
