import { guard } from "../formulas.js";
import { checkWriteOptions } from "../options.js";
import type { WriteCsvOptions } from "../types.js";
import { type ExportedCell, toExported } from "./records.js";

/** Every usual delimiter is quoted, since a spreadsheet may split at another one than was written. */
const NEEDS_QUOTES = /[",;|\t\r\n\ufeff]|^\s|\s$/;

/**
 * Writes records as CSV, with a header. Text that a spreadsheet would run as a formula is guarded, and `readTable`
 * takes the guards off again. `null`, `undefined` and `NaN` are empty cells, and dates are in ISO form.
 *
 * @example
 * writeCsv(table.original.map((row, i) => ({ ...row, segment: model.labels[i] })));
 */
export function writeCsv(records: readonly object[], options?: WriteCsvOptions): string {
  const { columns, delimiter = ",", decimal = ".", byteOrderMark = false } = checkWriteOptions(options);
  const { names, length, cellsOf } = toExported(records, columns, "writeCsv");
  if (names.length === 0) return "";

  const field = (cell: ExportedCell, followsSign: boolean): string => {
    if (cell === null) return "";
    if (typeof cell === "number" && Number.isFinite(cell)) {
      const digits = String(cell).replace(".", decimal);
      return digits.includes(delimiter) ? quote(digits) : digits;
    }
    const text = guard(typeof cell === "object" ? cell.toJSON() : String(cell));
    // Read as one cell with a decimal comma, the line -5,1+SUM(A1) is a formula. Quotes spoil it.
    const mayContinueFormula = followsSign && /[-+*/^&=<>(!]/.test(text) && /\p{L}/u.test(text);
    return mayContinueFormula || NEEDS_QUOTES.test(text) || text.includes(delimiter) ? quote(text) : text;
  };
  const line = (cells: readonly ExportedCell[]): string => {
    const startsWithSign = /^[-+]/.test(field(cells[0], false));
    return `${cells.map((cell, at) => field(cell, startsWithSign && at > 0)).join(delimiter) || '""'}\r\n`;
  };
  const body = Array.from({ length }, (_, row) => line(cellsOf(row)));
  return (byteOrderMark ? "\ufeff" : "") + line(names) + body.join("");
}

function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
