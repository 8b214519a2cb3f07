// Separated text to a grid.
import Papa from "papaparse";
import { describe } from "../errors.js";
import { filledCount, type Grid, type GridRow } from "./grid.js";
import { checkLimit, occurrences } from "./limits.js";
import { invalidTable } from "./messages.js";
import type { ReadTableOptions, TableNote } from "./types.js";

/** The first wins a tie: commas are also common within cells. */
const DELIMITERS = ["\t", ";", "|", ","];
/** The unit separator, which no cell contains, reads each line as one cell. */
const NO_DELIMITER = "\x1f";
const SAMPLE_LENGTH = 2 ** 18;
const SAMPLE_ROWS = 200;
const QUOTED = '"[^"]*(?:""[^"]*)*"';

interface Parsed {
  rows: GridRow[];
  /** The first line with a quote that is not closed where its cell ends. */
  badQuote?: number;
}

export function readDelimited(whole: string, options: ReadTableOptions, notes: TableNote[]): Grid {
  // Skipped lines stay as blank ones, so that the others keep their numbers.
  const hint = /^"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])/i.exec(whole);
  const text = blankLines(whole, options.skipLines || (hint ? 1 : 0));
  checkLimit("rows", Math.max(occurrences(text, "\n"), occurrences(text, "\r")) - 1);
  const delimiter = options.delimiter ?? hint?.[1] ?? guessDelimiter(text, notes);
  checkLimit("cells", delimiter === " " ? wordCount(text) : occurrences(text, delimiter));

  const { rows, badQuote } = parse(text, delimiter);
  return {
    rows: badQuote === undefined ? rows : parseWithoutQuotes(text, delimiter, badQuote, notes),
    lineName: "line",
    source: delimiter === NO_DELIMITER ? { format: "csv" } : { format: "csv", delimiter },
  };
}

function blankLines(text: string, count: number): string {
  const lineEnd = /\r\n?|\n|$/g;
  let [lines, start] = [0, 0];
  for (; lines < count && start < text.length; lines++) {
    lineEnd.exec(text);
    start = lineEnd.lastIndex;
  }
  return "\n".repeat(lines) + text.slice(start);
}

function wordCount(text: string): number {
  let count = 0;
  for (const word = /\S+/g; word.test(text); ) count++;
  return count;
}

function parse(text: string, delimiter: string, { quotes = true, preview = 0 } = {}): Parsed {
  const spaced = delimiter === " ";
  const tidied = spaced ? collapseSpaces(text) : tidyAroundQuotes(text, delimiter, quotes);
  const { data, errors } = Papa.parse<string[]>(tidied, { delimiter, newline: "\n", fastMode: !quotes, preview });
  const multiline = tidied.includes('"');
  let line = 1;
  const rows = data.map((cells) => {
    const row = { cells, line: line++ };
    if (multiline) for (const cell of cells) line += occurrences(cell, "\n");
    return row;
  });
  return errors.length > 0 ? { rows, badQuote: rows[errors[0].row ?? 0]?.line ?? line } : { rows };
}

/** The parser takes one kind of line end, and a quote only at the very start of a cell. */
function tidyAroundQuotes(text: string, delimiter: string, quotes: boolean): string {
  if (!quotes || !text.includes('"')) return text.replace(/\r\n?/g, "\n");
  const ended = `${text}\n`;
  if (!text.includes("\r") && !text.includes(' "')) return ended;
  const separator = delimiter.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = new RegExp(`(?<=^|[\\r\\n]|${separator}) *(${QUOTED})|\\r\\n?`, "g");
  return ended.replace(pattern, (_, quoted?: string) => quoted ?? "\n");
}

/** NumPy writes its header as a comment. Other comments become blank lines. */
function uncomment(text: string): string {
  return text.replace(/^# (.*)(?=\r?\n(.*))/gm, (_, comment: string, next: string) =>
    next[0] !== "#" && wordCount(comment) === wordCount(next) ? comment : "",
  );
}

function collapseSpaces(text: string): string {
  const pattern = new RegExp(`(${QUOTED})|\\s+`, "g");
  return `\n${uncomment(text)}\n`
    .replace(
      pattern,
      (space, quoted?: string) => quoted ?? (space.replace(/\r\n?/g, "\n").replace(/[^\n]/g, "") || " "),
    )
    .slice(1);
}

/** Programs that never quote leave a cell such as `"Best" seller` as it is. Then every line has the same cells. */
function parseWithoutQuotes(text: string, delimiter: string, line: number, notes: TableNote[]): GridRow[] {
  const { rows } = parse(text, delimiter, { quotes: false });
  const filled = rows.filter(({ cells }) => filledCount(cells) > 0);
  const isCutOff = (cell: unknown): boolean => /^"[^"]*$/.test(String(cell));
  if (filled.some(({ cells }) => cells.length !== filled[0].cells.length || cells.some(isCutOff))) {
    throw invalidTable(
      `A quote opens in line ${line} and does not close at the end of a cell. The file may be cut short. ` +
        'A quote within a quoted cell must be doubled ("").',
    );
  }
  const wellQuoted = new RegExp(`^${QUOTED}$`);
  const unquote = (cell: string): string => (wellQuoted.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);
  notes.push({ code: "LITERAL_QUOTES", message: `Kept quotes that enclose only part of a cell, as in line ${line}.` });
  return rows.map((row) => ({ ...row, cells: row.cells.map((cell) => unquote(String(cell))) }));
}

function guessDelimiter(text: string, notes: TableNote[]): string {
  const start = text.trimStart().slice(0, SAMPLE_LENGTH);
  const sample = (delimiter: string): Parsed => {
    const { rows, badQuote } = parse(start, delimiter, { preview: SAMPLE_ROWS });
    const cutShort = start.length === SAMPLE_LENGTH && rows.length > 1;
    const kept = rows.filter(({ cells }) => cells.length > 1 || filledCount(cells) > 0);
    return { rows: cutShort && kept.length > 1 ? kept.slice(0, -1) : kept, badQuote: cutShort ? undefined : badQuote };
  };
  const noted = (delimiter: string, message: string): string => {
    notes.push({ code: "DELIMITER", option: "delimiter", message });
    return delimiter;
  };

  const scores = DELIMITERS.map((delimiter) => (start.includes(delimiter) ? regularity(sample(delimiter)) : 0));
  const best = Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : NO_DELIMITER;
  if (best !== "," && best !== NO_DELIMITER) return noted(best, `Cells are separated by ${describe(best)}.`);
  if (best === "," && isColumnOfCommaNumbers(sample(",").rows)) {
    return noted(NO_DELIMITER, "Read one column, as the commas stand only within numbers.");
  }
  if (best === NO_DELIMITER || isColumnsOfCommaNumbers(sample(" ").rows)) {
    if (isAlignedBySpaces(sample(" ").rows)) return noted(" ", "Cells are separated by spaces.");
  }
  // One column keeps its commas, unless it shows by quoting them that they would separate.
  return best === NO_DELIMITER && sample(",").rows.some(({ cells }) => cells.length > 1) ? best : ",";
}

/** Higher the more rows are split, and into the same number of cells. 0 if the delimiter is just part of the text. */
function regularity({ rows, badQuote }: Parsed): number {
  const widths = rows.map(({ cells }) => cells.length);
  const split = widths.filter((width) => width > 1);
  const endsRegularly = widths.length > 1 && widths.at(-1) === widths.at(-2) && widths.at(-1) !== 1;
  if (split.length === 0 || (split.length * 2 <= widths.length && widths[0] === 1 && !endsRegularly)) return 0;
  const commonest = Math.max(...split.map((width) => split.filter((other) => other === width).length));
  const firstFits = split.filter((width) => width === split[0]).length === commonest;
  return (commonest + split.length + (firstFits ? 0.5 : 0)) / widths.length / (badQuote === undefined ? 1 : 1.5);
}

/** A name without a comma above lines such as `1,5`. */
function isColumnOfCommaNumbers([first, ...rest]: GridRow[]): boolean {
  const isNumber = ({ cells }: GridRow): boolean => cells.length === 1 || /^[-+]?[\d.]+,\d+\D{0,4}$/.test(cells.join());
  return first.cells.length === 1 && rest[0]?.line === first.line + 1 && rest.every(isNumber);
}

/** Lines such as `1,5 2,5`. */
function isColumnsOfCommaNumbers(rows: GridRow[]): boolean {
  const isNumber = (cell: unknown): boolean => /^-?\d+(,\d+)?$/.test(String(cell));
  return (
    rows.length > 1 &&
    !rows[0].cells.join("").includes(",") &&
    rows.slice(1).every(({ cells }) => cells.every(isNumber))
  );
}

/** As R and NumPy write: the same number of cells in every line, with numbers among them. */
function isAlignedBySpaces(rows: GridRow[]): boolean {
  const [first, ...rest] = rows.map(({ cells }) => cells);
  const width = rest[0]?.length ?? 0;
  if (width < 2 || rest.some((cells) => cells.length !== width)) return false;
  const hasNumber = (cells: unknown[]): boolean => cells.some((cell) => /^[-+.]{0,2}\d[\d.,e+-]*$/i.test(String(cell)));
  const labelled = first.length === width - 1 && width > 2;
  const hasUnit = width === 2 && rest.every((cells) => cells[1] === rest[0][1]) && !hasNumber([rest[0][1]]);
  return (first.length === width || labelled) && !hasUnit && rest.filter(hasNumber).length * 2 > rest.length;
}
