// Finds the table in a grid: leaves out titles, empty rows and totals, and takes the header.
import { describe } from "../../errors.js";
import { type ColumnHint, filledCount, followsGap, type Grid, type GridRow, isBlank, reach } from "../grid.js";
import { checkSize } from "../limits.js";
import { counted, invalidTable } from "../messages.js";
import type { Cell, ReadTableOptions, TableNote } from "../types.js";
import { countFooterRows, isTotal } from "./footer.js";
import { findHeader } from "./header.js";
import { countRowsAboveNames, findSideBlocks, findUnnamedRemarks, withoutColumns } from "./side-notes.js";

export interface Layout {
  /** Blank where the file gives a column no name; undefined if there is no header. */
  header: Cell[] | undefined;
  body: GridRow[];
  /** The indices of the columns that have a name or a value. */
  used: number[];
  /** By the index of the column. */
  hints: ColumnHint[];
  /** Whether the header is known to be a survey tool's. */
  isSurvey?: boolean;
}

type Cutout = Omit<Layout, "used">;

export function findLayout(grid: Grid, options: ReadTableOptions, notes: TableNote[]): Layout {
  const below = grid.rows.filter(({ line }) => line > (options.skipLines ?? 0));
  const rows = grid.header ? below : below.filter(({ cells }) => filledCount(cells) > 0);
  if (rows.length === 0) throw invalidTable("The table is empty.");
  checkSize(rows.length, widest(rows));

  const table = grid.header
    ? { header: grid.header, body: rows, hints: grid.hints ?? [] }
    : cutOutTable(rows, grid, options, notes);
  const body = options.skipFooter ? table.body.slice(0, -options.skipFooter) : table.body;
  if (table.body.length === 0) {
    throw invalidTable('The table has a header but no rows. If its only row is data, set "header" to false.');
  }
  if (body.length === 0) throw invalidTable(`"skipFooter" leaves none of the ${counted(table.body.length, "row")}.`);

  const isShifted = table.header && lacksLabelName(table.header, body, grid);
  const header = isShifted ? [null, ...(table.header ?? [])] : table.header;
  if (grid.lineName !== "row") checkWidths(header, body, grid, notes);
  if (header) spreadMergedCells(header, body, notes);
  return {
    ...table,
    header,
    body,
    hints: isShifted ? [{}, ...table.hints] : table.hints,
    used: usedColumns(header ?? [], body),
  };
}

function widest(rows: GridRow[]): number {
  return rows.reduce((width, { cells }) => Math.max(width, reach(cells)), 0);
}

function cutOutTable(all: GridRow[], grid: Grid, options: ReadTableOptions, notes: TableNote[]): Cutout {
  const { lineName } = grid;
  const noteSkipped = (skipped: GridRow[], code: string, option: TableNote["option"], what: string): void => {
    if (skipped.length === 0) return;
    const { cells, line } = skipped[0];
    const text = describe(cells.filter((cell) => !isBlank(cell)).join(" "));
    const message = `Skipped ${counted(skipped.length, lineName)} ${what}, from ${lineName} ${line}: ${text}.`;
    notes.push({ code, option, message });
  };

  const { rows, found } = findHeaderBesideNotes(all, grid, options, notes);
  const { start, dataStart, doubtful, names, hints, isSurvey } = found;
  const header = dataStart > start ? rows[start].cells : undefined;
  const place = `${lineName} ${rows[start].line}`;
  noteSkipped(rows.slice(0, start), "TITLE_ROWS", "skipLines", "above the table");
  if (isSurvey) {
    const message = `Read ${counted(dataStart - start, lineName)} as the header of a survey, from ${place}.`;
    notes.push({ code: "SUBHEADER", option: "header", message });
  } else noteSkipped(rows.slice(start + 1, dataStart), "SUBHEADER", "header", "of labels or units below the header");
  if (doubtful) notes.push({ code: "HEADER", option: "header", message: `Took the columns' names from ${place}.` });
  if (!header && options.header === undefined) {
    const message = `Found no header, as ${place} looks like data, and numbered the columns.`;
    notes.push({ code: "NO_HEADER", option: "header", message });
  }
  noteEmptyRows(all, options.skipLines ?? 0, lineName, notes);

  let body = rows.slice(dataStart);
  if (header && filledCount(header) > 1 && options.header === undefined) {
    const isRepeat = ({ cells }: GridRow): boolean => header.every((name, column) => name === cells[column]);
    const isComment = ({ cells }: GridRow): boolean => cells.length === 1 && /^# /.test(String(cells[0]));
    if (!doubtful) noteSkipped(body.filter(isRepeat), "REPEATED_HEADER", "header", "with the header again");
    noteSkipped(body.filter(isComment), "COMMENTS", "header", "of comments");
    body = body.filter((row) => !isComment(row) && (doubtful || !isRepeat(row)));
  }
  if (options.skipFooter === undefined) {
    noteSkipped(body.splice(body.length - countFooterRows(body)), "FOOTER_ROWS", "skipFooter", "of totals or remarks");
    const total = body.find(isTotal);
    if (total) notes.push({ code: "SUBTOTALS", message: `Kept ${lineName} ${total.line}, which may be a subtotal.` });
  }
  return { header: header && names, body, hints, isSurvey };
}

/** Leaves out notes beside the table, unless the option `header` says that the layout is plain. */
function findHeaderBesideNotes(
  all: GridRow[],
  grid: Grid,
  options: ReadTableOptions,
  notes: TableNote[],
): { rows: GridRow[]; found: ReturnType<typeof findHeader> } {
  if (options.header !== undefined) return { rows: all, found: findHeader(all, options) };
  const width = widest(all);
  const top = countRowsAboveNames(all, options);
  const blocks = findSideBlocks(all.slice(top), width);
  let rows = withoutColumns(all, blocks, top);
  let found = findHeader(rows, options);
  const header = grid.lineName === "row" ? [...found.names, ...new Array(width).fill("")] : found.names;
  const remarks = findUnnamedRemarks(header, rows.slice(found.dataStart), width);
  if (remarks.length > 0) {
    rows = withoutColumns(rows, remarks, found.start);
    found = findHeader(rows, options);
  }
  const columns = [...blocks, ...remarks];
  const example = all.find(({ cells }, row) => row >= top && columns.some((column) => !isBlank(cells[column])));
  if (example) {
    const text = describe(columns.map((column) => example.cells[column]).find((cell) => !isBlank(cell)));
    const message = `Skipped ${counted(columns.length, "column")} of notes beside the table, such as ${text} in ${grid.lineName} ${example.line}.`;
    notes.push({ code: "SIDE_NOTES", option: "header", message });
  }
  return { rows, found };
}

/** A cell that is merged across named columns holds for each, unless it is a heading that has the row to itself. */
function spreadMergedCells(header: Cell[], body: GridRow[], notes: TableNote[]): void {
  let isSpread = false;
  for (const { cells, spans } of body) {
    if (!spans || filledCount(cells) < 2) continue;
    for (const [left, right] of spans) {
      for (let column = left + 1; column <= right && !isBlank(header[column]); column++) {
        cells[column] = cells[left];
        isSpread = true;
      }
    }
  }
  if (isSpread) notes.push({ code: "MERGED_CELLS", message: "Repeated merged cells in each column that they cover." });
}

function noteEmptyRows(rows: GridRow[], skipped: number, lineName: string, notes: TableNote[]): void {
  const first = rows.find((row, at) => (at > 0 ? followsGap(row, rows[at - 1]) : row.line > skipped + 1));
  if (first) notes.push({ code: "EMPTY_ROWS", message: `Skipped empty rows, such as ${lineName} ${first.line - 1}.` });
}

/** R's `write.table` starts every row with its number or name, but leaves no cell for it in the header. */
function lacksLabelName(header: Cell[], body: GridRow[], { source }: Grid): boolean {
  if (source.format !== "csv" || body.length < 2 || isBlank(header[0]) || reach(header) < header.length) return false;
  if (body.some(({ cells }) => cells.length !== header.length + 1 || reach(cells) <= header.length)) return false;
  const labels = body.map(({ cells }) => String(cells[0]).trim());
  if (labels.every((label, row) => label === String(row + 1))) return true;
  // Between commas or semicolons, a cell too many is more likely text that was not quoted.
  if (source.delimiter !== " " && source.delimiter !== "\t") return false;
  return new Set(labels).size === labels.length && !labels.some((label) => /^-?\d*\.\d/.test(label));
}

/** A row with a cell too many has its values under the wrong names, so it is refused. */
function checkWidths(header: Cell[] | undefined, body: GridRow[], grid: Grid, notes: TableNote[]): void {
  const { lineName } = grid;
  const width = (header ?? body[0].cells).length;
  const long = body.find(({ cells }) => reach(cells) > width);
  if (long) {
    const cure = ' Quote cells that contain the delimiter, or set the option "delimiter" or "skipLines".';
    throw invalidTable(
      `There are ${long.cells.length} cells in ${lineName} ${long.line}, but ${width} in the ` +
        `${header ? "header" : "first row"}.${grid.source.format === "csv" ? cure : ""}`,
    );
  }
  const named = header ? reach(header) : width;
  const short = body.filter(({ cells }) => cells.length < named);
  if (short.length === 0) return;
  const message =
    `Filled ${counted(short.length, `short ${lineName}`)} with missing values at the end; ` +
    `${lineName} ${short[0].line} has ${short[0].cells.length} of ${named} cells.`;
  notes.push({ code: "SHORT_ROWS", message });
}

function usedColumns(header: Cell[], body: GridRow[]): number[] {
  const width = Math.max(reach(header), widest(body));
  checkSize(body.length, width);
  const indices = Array.from({ length: width }, (_, index) => index);
  return indices.filter((index) => !isBlank(header[index]) || body.some(({ cells }) => !isBlank(cells[index])));
}
