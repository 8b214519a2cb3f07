// Finds the table in a grid: leaves out titles, empty rows and totals, and takes the header.
import { describe } from "../errors.js";
import { countFooterRows, isTotal } from "./footer.js";
import { filledCount, type Grid, type GridRow, isBlank, reach } from "./grid.js";
import { completeHeader, findHeader } from "./header.js";
import { checkSize } from "./limits.js";
import { counted, invalidTable } from "./messages.js";
import type { Cell, ReadTableOptions, TableNote } from "./types.js";

export interface Layout {
  /** Blank where the file gives a column no name; undefined if there is no header. */
  header: Cell[] | undefined;
  body: GridRow[];
  /** The indices of the columns that have a name or a value. */
  used: number[];
}

export function findLayout(grid: Grid, options: ReadTableOptions, notes: TableNote[]): Layout {
  const below = grid.rows.filter(({ line }) => line > (options.skipLines ?? 0));
  const rows = grid.header ? below : below.filter(({ cells }) => filledCount(cells) > 0);
  if (rows.length === 0) throw invalidTable("The table is empty.");
  checkSize(rows.length, widest(rows));

  const table = grid.header ? { header: grid.header, body: rows } : cutOutTable(rows, grid, options, notes);
  const body = options.skipFooter ? table.body.slice(0, -options.skipFooter) : table.body;
  if (table.body.length === 0) {
    throw invalidTable('The table has a header but no rows. If its only row is data, set "header" to false.');
  }
  if (body.length === 0) throw invalidTable(`"skipFooter" leaves none of the ${counted(table.body.length, "row")}.`);

  const header = table.header && lacksLabelName(table.header, body, grid) ? [null, ...table.header] : table.header;
  if (grid.source.format !== "xlsx") checkWidths(header, body, grid, notes);
  return { header, body, used: usedColumns(header ?? [], body) };
}

function widest(rows: GridRow[]): number {
  return rows.reduce((width, { cells }) => Math.max(width, reach(cells)), 0);
}

function cutOutTable(rows: GridRow[], grid: Grid, options: ReadTableOptions, notes: TableNote[]): Omit<Layout, "used"> {
  const { lineName } = grid;
  const noteSkipped = (skipped: GridRow[], code: string, option: TableNote["option"], what: string): void => {
    if (skipped.length === 0) return;
    const { cells, line } = skipped[0];
    const text = describe(cells.filter((cell) => !isBlank(cell)).join(" "));
    const message = `Skipped ${counted(skipped.length, lineName)} ${what}, from ${lineName} ${line}: ${text}.`;
    notes.push({ code, option, message });
  };

  const { start, dataStart, doubtful } = findHeader(rows, options);
  const header = dataStart > start ? rows[start].cells : undefined;
  const place = `${lineName} ${rows[start].line}`;
  noteSkipped(rows.slice(0, start), "TITLE_ROWS", "skipLines", "above the table");
  noteSkipped(rows.slice(start + 1, dataStart), "SUBHEADER", "header", "of labels or units below the header");
  if (doubtful) notes.push({ code: "HEADER", option: "header", message: `Took the columns' names from ${place}.` });
  if (!header && options.header === undefined) {
    const message = `Found no header, as ${place} looks like data, and numbered the columns.`;
    notes.push({ code: "NO_HEADER", option: "header", message });
  }
  noteEmptyRows(rows, options.skipLines ?? 0, lineName, notes);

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
  return { header: header && completeHeader(rows, { start, dataStart }), body };
}

function noteEmptyRows(rows: GridRow[], skipped: number, lineName: string, notes: TableNote[]): void {
  const height = ({ cells }: GridRow): number => (lineName === "line" ? cells.join().split("\n").length : 1);
  const followsGap = ({ line }: GridRow, index: number): boolean => {
    const above = rows[index - 1];
    return above ? line > above.line + 1 && line > above.line + height(above) : line > skipped + 1;
  };
  const first = rows.find(followsGap);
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
