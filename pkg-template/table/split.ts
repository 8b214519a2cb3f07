// Text to cells, given the delimiter.
import Papa from "papaparse";
import type { GridRow } from "./grid.js";
import { occurrences } from "./limits.js";

export const QUOTED = '"[^"]*(?:""[^"]*)*"';

export interface Parsed {
  rows: GridRow[];
  /** The first line with a quote that is not closed where its cell ends. */
  badQuote?: number;
}

export function wordCount(text: string): number {
  let count = 0;
  for (const word = /\S+/g; word.test(text); ) count++;
  return count;
}

export function parse(text: string, delimiter: string, { quotes = true, preview = 0 } = {}): Parsed {
  const spaced = delimiter === " ";
  const tidied = spaced ? collapseSpaces(text) : tidyAroundQuotes(text, delimiter, quotes);
  const { data, errors } = Papa.parse<string[]>(tidied, { delimiter, newline: "\n", fastMode: !quotes, preview });
  const multiline = tidied.includes('"');
  let line = 1;
  const rows = data.map((cells) => {
    const row: GridRow = { cells, line: line++ };
    if (multiline) for (const cell of cells) line += occurrences(cell, "\n");
    if (line > row.line + 1) row.lastLine = line - 1;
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
