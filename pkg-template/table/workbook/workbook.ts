// Any kind of workbook to a grid: opens it, and chooses the sheet.
import { refusingDamage, startsWith } from "../bytes.js";
import { filledCount, findSheet, type Grid, type GridRow, sheetNote } from "../grid.js";
import { checkLimit } from "../limits.js";
import { invalidTable } from "../messages.js";
import type { ReadTableOptions, TableFormat, TableNote } from "../types.js";
import { COMPOUND_FILE_SIGNATURE } from "./compound-file.js";
import { isOds, openOds } from "./ods.js";
import { Sheet, type SheetEntry } from "./sheet.js";
import { openXls } from "./xls.js";
import { openXlsx } from "./xlsx.js";
import { Archive } from "./zip.js";

interface Book {
  format: TableFormat;
  sheets: SheetEntry[];
}

export function readWorkbook(bytes: Uint8Array, options: ReadTableOptions, notes: TableNote[]): Grid {
  const isXls = startsWith(bytes, COMPOUND_FILE_SIGNATURE);
  return refusingDamage(isXls ? ".xls workbook" : "workbook", () => {
    const { format, sheets }: Book = isXls
      ? { format: "xls", sheets: openXls(bytes, options.encoding) }
      : openArchive(bytes);
    if (sheets.length === 0) throw invalidTable("The workbook has no sheet with cells.");
    const names = sheets.map(({ name }) => name);
    const chosen = firstTable(
      options.sheet === undefined
        ? [...sheets.filter(({ hidden }) => !hidden), ...sheets.filter(({ hidden }) => hidden)]
        : [sheets[findSheet(names, options.sheet)]],
    );
    if (options.sheet === undefined && sheets.length > 1) notes.push(sheetNote(names, chosen.name));
    notes.push(...chosen.notes);
    const { rows, percentages, name } = chosen;
    return { rows, percentages, lineName: "row", source: { format, sheet: name, sheets: names } };
  });
}

function openArchive(bytes: Uint8Array): Book {
  const archive = new Archive(bytes);
  return isOds(archive) ? { format: "ods", sheets: openOds(archive) } : { format: "xlsx", sheets: openXlsx(archive) };
}

interface Reading extends Pick<Grid, "rows" | "percentages"> {
  name: string;
  notes: TableNote[];
}

/** The first sheet that holds a table, or else the first that holds anything. */
function firstTable(candidates: SheetEntry[]): Reading {
  const others: Reading[] = [];
  let cells = 0;
  for (const { name, readInto } of candidates) {
    const sheet = new Sheet();
    readInto(sheet);
    const reading = { name, percentages: sheet.percentages, ...sheet.finish() };
    if (holdsTable(reading.rows)) return reading;
    others.push(reading);
    cells += sheet.size;
    checkLimit("cells", cells);
  }
  return others.find(({ rows }) => rows.length > 0) ?? others[0];
}

/** Tells a table from a cover sheet, whose rows are mostly single lines of text. */
function holdsTable(rows: GridRow[]): boolean {
  const isData = ({ cells }: GridRow): boolean => filledCount(cells) > 1 || typeof cells.at(-1) === "number";
  return rows.length > 20 || (rows.length > 1 && rows.filter(isData).length * 2 > rows.length);
}
