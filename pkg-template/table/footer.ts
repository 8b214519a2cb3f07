// Totals and remarks below the data.
import { filledCount, type GridRow, isBlank } from "./grid.js";
import { parseNumeral } from "./numbers.js";
import type { Cell } from "./types.js";

const MOST_FOOTER_ROWS = 20;
const SUMMARY =
  /^((grand |sub)?totals?|sum|summe|gesamt(summe|ergebnis)?|insgesamt|totale|totaal|итого|合计|合計|mean|average|mittelwert)\s*:?$/i;
const REMARK = /^(#|\*|©|\(?\d+ rows?\b|(sources?|notes?|quelle)\s*:)/i;

export function countFooterRows(body: GridRow[]): number {
  const width = Math.max(0, ...body.slice(0, 50).map(({ cells }) => filledCount(cells)));
  const least = Math.max(1, body.length - MOST_FOOTER_ROWS);
  let end = body.length;
  for (let row = body.length - 1; row >= least; row--) {
    const { cells, line } = body[row];
    const column = cells.findIndex((cell) => !isBlank(cell));
    const label = String(cells[column]).trim();
    // "average" may be a rating like any other.
    const isNew = (): boolean => !body.some((other, at) => at < row && other.cells[column] === cells[column]);
    if (
      SUMMARY.test(label) &&
      width > 1 &&
      isNew() &&
      (/tot|sum|gesamt|[^ -~]/i.test(label) || holdsMeans(body, row))
    ) {
      end = row;
    } else if (width > 1 && column === 0 && filledCount(cells) === 1 && !parseNumeral(label)) {
      // A name without values is data, unless it is set apart or reads like a remark.
      if (REMARK.test(label) || (line > body[row - 1].line + 1 && label.includes(" "))) end = row;
    } else break;
  }
  return body.length - end;
}

function holdsMeans(body: GridRow[], row: number): boolean {
  const numberOf = (cell: Cell): number => {
    const numeral = parseNumeral(String(cell).trim());
    return numeral ? numeral["."] || numeral[","] : Number.NaN;
  };
  const above = body.slice(0, row).filter(({ cells }) => !SUMMARY.test(String(cells[0]).trim()));
  const matches = body[row].cells.flatMap((cell, column) => {
    const stated = numberOf(cell);
    if (Number.isNaN(stated)) return [];
    const numbers = above.map(({ cells }) => numberOf(cells[column])).filter(Number.isFinite);
    const mean = numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
    return [Math.abs(mean - stated) <= Math.max(0.05, Math.abs(mean) / 100)];
  });
  return matches.length > 0 && matches.every(Boolean);
}
