// Separated text to a grid.

import { describe } from "../errors.js";
import { guessDelimiter, NO_DELIMITER, wrappedDelimiter } from "./delimiter.js";
import { hasGuards, unguard } from "./formulas.js";
import { filledCount, type Grid, type GridRow } from "./grid.js";
import { checkLimit, occurrences } from "./limits.js";
import { invalidTable } from "./messages.js";
import { parse, QUOTED, wordCount } from "./split.js";
import type { ReadTableOptions, TableNote } from "./types.js";

export function readDelimited(whole: string, options: ReadTableOptions, notes: TableNote[]): Grid {
  // Skipped lines stay as blank ones, so that the others keep their numbers.
  const hint = /^"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])/i.exec(whole);
  const text = blankLines(whole, options.skipLines || (hint ? 1 : 0));
  checkLimit("rows", Math.max(occurrences(text, "\n"), occurrences(text, "\r")) - 1);
  const delimiter = options.delimiter ?? hint?.[1] ?? guessDelimiter(text, notes);
  checkLimit("cells", delimiter === " " ? wordCount(text) : occurrences(text, delimiter));

  const { rows, badQuote } = parse(text, delimiter);
  const inner = options.delimiter || badQuote !== undefined ? undefined : wrappedDelimiter(rows);
  if (inner) {
    notes.push({ code: "DELIMITER", option: "delimiter", message: `Split the only column at ${describe(inner)}.` });
    return readDelimited(rows.map(({ cells }) => cells[0]).join("\n"), { delimiter: inner }, notes);
  }
  const split = badQuote === undefined ? rows : parseWithoutQuotes(text, delimiter, badQuote, notes);
  if (hasGuards(text)) for (const row of split) row.cells = row.cells.map((cell) => unguard(String(cell)));
  return {
    rows: split,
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
