// Finds the table in a grid: leaves out titles, empty rows and totals, and takes the header.
import { describe } from "../errors.js";
import { countFooterRows } from "./footer.js";
import { filledCount, type Grid, type GridRow, isBlank, reach } from "./grid.js";
import { findHeader } from "./header.js";
import { checkSize } from "./limits.js";
import { counted, invalidTable } from "./messages.js";
import type { Cell, ReadTableOptions, TableNote } from "./types.js";

export interface Layout {
  /** One cell for each column, blank where the file gives no name; undefined if there is no header. */
  header: Cell[] | undefined;
  body: GridRow[];
  /** The indices of the columns that have a name or a value. */
  used: number[];
}

export function findLayout(grid: Grid, options: ReadTableOptions, notes: TableNote[]): Layout {
  const { lineName } = grid;
  const skip = (rows: GridRow[], code: string, option: TableNote["option"], where: string): void => {
    if (rows.length === 0) return;
    const start = describe(rows[0].cells.filter((cell) => !isBlank(cell)).join(" "));
    const message = `Skipped ${counted(rows.length, lineName)} ${where}, from ${lineName} ${rows[0].line}: ${start}.`;
    notes.push(option ? { code, option, message } : { code, message });
  };

  const below = grid.rows.filter(({ line }) => line > (options.skipLines ?? 0));
  const rows = grid.header ? below : below.filter(({ cells }) => filledCount(cells) > 0);
  if (rows.length === 0) throw invalidTable("The table is empty.");
  checkSize(
    rows.length,
    rows.reduce((widest, { cells }) => Math.max(widest, reach(cells)), 0),
  );

  let [header, body]: [Cell[] | undefined, GridRow[]] = [grid.header, rows];
  if (!header) {
    const { start, dataStart } = findHeader(rows, options);
    skip(rows.slice(0, start), "TITLE_ROWS", "skipLines", "above the table");
    skip(rows.slice(start + 1, dataStart), "SUBHEADER", "header", "of labels or units below the header");
    [header, body] = [dataStart > start ? rows[start].cells : undefined, rows.slice(dataStart)];
    if (!header && options.header === undefined) {
      const message = `Found no header, as ${lineName} ${body[0].line} looks like data, and numbered the columns.`;
      notes.push({ code: "NO_HEADER", option: "header", message });
    }
    noteEmptyRows(rows, options.skipLines ?? 0, lineName, notes);
  }

  const names = header;
  if (names && !grid.header && options.header === undefined) {
    const isRepeat = ({ cells }: GridRow): boolean => names.every((name, index) => name === (cells[index] ?? null));
    // In a table of text alone, a row may equal the header by chance.
    const repeats = filledCount(names) > 1 ? body.filter(isRepeat) : [];
    skip(repeats, "REPEATED_HEADER", "header", "with the header again");
    if (repeats.length > 0) body = body.filter((row) => !isRepeat(row));
  }
  const footer = options.skipFooter ?? (grid.header ? 0 : countFooterRows(body));
  const dropped = footer > 0 ? body.splice(-footer) : [];
  if (options.skipFooter === undefined) skip(dropped, "FOOTER_ROWS", "skipFooter", "of totals or remarks");
  if (body.length === 0) {
    throw invalidTable('The table has a header but no rows. If its only row is data, set "header" to false.');
  }

  if (header && lacksLabelName(header, body)) header = [null, ...header];
  if (grid.source.format !== "xlsx") checkWidths(header, body, grid, notes);
  return { header, body, used: usedColumns(header ?? [], body) };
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

/** R's `write.table` starts every row with its label, but leaves no cell for it in the header. */
function lacksLabelName(header: Cell[], body: GridRow[]): boolean {
  if (body.length < 2 || isBlank(header[0]) || reach(header) < header.length) return false;
  if (body.some(({ cells }) => cells.length !== header.length + 1 || reach(cells) <= header.length)) return false;
  const labels = body.map(({ cells }) => String(cells[0]).trim());
  const isOrdered = labels.every((label, row) => /^\d+$/.test(label) && (row === 0 || +label > +labels[row - 1]));
  return isOrdered || (new Set(labels).size === labels.length && labels.every((label) => /\p{L}/u.test(label)));
}

/** A row with a cell too many has its values under the wrong names, so it is refused. */
function checkWidths(header: Cell[] | undefined, body: GridRow[], grid: Grid, notes: TableNote[]): void {
  const { lineName } = grid;
  const width = (header ?? body[0].cells).length;
  const long = body.find(({ cells }) => reach(cells) > width);
  if (long) {
    const cure =
      grid.source.format === "csv" ? ' Quote cells that contain the delimiter, or set "delimiter" or "skipLines".' : "";
    throw invalidTable(
      `There are ${long.cells.length} cells in ${lineName} ${long.line}, but ${width} in the ` +
        `${header ? "header" : "first row"}.${cure}`,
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
  const width = body.reduce((widest, { cells }) => Math.max(widest, reach(cells)), reach(header));
  checkSize(body.length, width);
  const indices = Array.from({ length: width }, (_, index) => index);
  return indices.filter((index) => !isBlank(header[index]) || body.some(({ cells }) => !isBlank(cells[index])));
}
