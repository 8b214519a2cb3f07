// The cells of one worksheet.
import { filledCount, type GridRow } from "./grid.js";
import { checkSize } from "./limits.js";
import { counted } from "./messages.js";
import { formatNumber, type NumberFormat } from "./number-formats.js";
import type { Cell, TableNote } from "./types.js";
import { type Attributes, visitXml, type XmlVisitor } from "./xml.js";
import type { Archive } from "./zip.js";

export interface SheetContext {
  strings: string[];
  formats: NumberFormat[];
  from1904: boolean;
  /** Collects the cells that are percentages by their format. */
  percentages: Set<Cell>;
}

/** Joins the runs of a rich text, without the pronunciation that Japanese workbooks keep beside it. */
export function textCollector(): Required<XmlVisitor> & { take(): string } {
  let joined = "";
  let phonetic = false;
  return {
    open(tag) {
      if (tag === "rPh") phonetic = true;
    },
    close(tag, text) {
      if (tag === "rPh") phonetic = false;
      else if (tag === "t" && !phonetic) joined += text;
    },
    take() {
      const text = unescapeText(joined);
      joined = "";
      return text;
    },
  };
}

function unescapeText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function readSheet(
  archive: Archive,
  path: string,
  context: SheetContext,
): { rows: GridRow[]; notes: TableNote[] } {
  const rows: GridRow[] = [];
  const inline = textCollector();
  const merges: string[] = [];
  const counts = { uncalculated: 0, hidden: 0 };
  let row: GridRow = { cells: [], line: 0 };
  let cell: Attributes = {};
  let [column, width, stored, isFormula] = [-1, 0, undefined as string | undefined, false];

  const endCell = (): void => {
    const value = cell.t === "inlineStr" ? inline.take() || (stored ?? null) : cellValue(stored, cell, context);
    if (isFormula && value === null && cell.t !== "str") counts.uncalculated++;
    if (value === null || value === "") return;
    width = Math.max(width, column + 1);
    checkSize(rows.length + 1, width);
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = value;
  };
  visitXml(archive, path, {
    open(tag, attributes) {
      if (tag === "c") {
        [cell, stored, isFormula] = [attributes, undefined, false];
        column = attributes.r === undefined ? column + 1 : columnIndex(attributes.r);
      } else if (tag === "row") {
        row = { cells: [], line: Number(attributes.r) || row.line + 1 };
        column = -1;
        if (attributes.hidden === "1" || attributes.hidden === "true") counts.hidden++;
      } else if (tag === "mergeCell") merges.push(attributes.ref ?? "");
      else inline.open(tag, attributes);
    },
    close(tag, text) {
      if (tag === "v") stored = text;
      else if (tag === "c") endCell();
      else if (tag === "f") isFormula = true;
      else if (tag === "row" && filledCount(row.cells) > 0) rows.push(row);
      else inline.close(tag, text);
    },
  });
  return { rows, notes: sheetNotes({ ...counts, merged: fillMergedCells(rows, merges) }) };
}

/** 0 for `A7`, 26 for `AA7`. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) number = number * 26 + (reference.charCodeAt(at) & 31);
  if (number === 0) throw new Error(`no cell is called ${reference}`);
  return number - 1;
}

function cellValue(stored: string | undefined, { t: type = "n", s: style }: Attributes, context: SheetContext): Cell {
  if (!stored) return null;
  if (type === "b") return stored === "1" || stored === "true";
  if (type === "s") {
    const text = context.strings[Number(stored)];
    if (text === undefined) throw new Error(`the shared string ${stored} is missing`);
    return text;
  }
  const number = Number(stored);
  if (type !== "n" || !Number.isFinite(number)) return unescapeText(stored);
  const format = context.formats[Number(style ?? 0)];
  const cell = formatNumber(number, format, context.from1904);
  if (format?.kind === "percent") context.percentages.add(cell);
  return cell;
}

/** A cell that is merged down over several rows holds for each of them. Returns how many cells were filled. */
function fillMergedCells(rows: GridRow[], merges: string[]): number {
  const byLine = new Map(merges.length > 0 ? rows.map((row) => [row.line, row.cells]) : []);
  let filled = 0;
  for (const range of merges) {
    const [, letters, top, bottom] = /^([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})$/.exec(range) ?? [];
    if (letters === undefined) continue;
    const column = columnIndex(letters);
    const value = byLine.get(Number(top))?.[column] ?? null;
    for (let line = Number(top) + 1; value !== null && line <= Number(bottom); line++) {
      const cells = byLine.get(line);
      if (!cells || (cells[column] ?? null) !== null) break;
      while (cells.length < column) cells.push(null);
      cells[column] = value;
      filled++;
    }
  }
  return filled;
}

function sheetNotes({ uncalculated, hidden, merged }: Record<string, number>): TableNote[] {
  const notes: TableNote[] = [];
  if (uncalculated > 0) {
    const message = `Read ${counted(uncalculated, "formula")} without a stored result as missing.`;
    notes.push({ code: "UNCALCULATED", message: `${message} Open and save the workbook to calculate them.` });
  }
  if (hidden > 0)
    notes.push({ code: "HIDDEN_ROWS", message: `Included ${counted(hidden, "hidden or filtered row")}.` });
  if (merged > 0) notes.push({ code: "MERGED_CELLS", message: "Repeated merged cells in each row that they cover." });
  return notes;
}
