// Which character separates the cells.
import { describe } from "../errors.js";
import { filledCount, type GridRow } from "./grid.js";
import { occurrences } from "./limits.js";
import { type Parsed, parse } from "./split.js";
import type { TableNote } from "./types.js";

/** The first wins a tie: commas are also common within cells. */
const DELIMITERS = ["\t", ";", "|", ","];
/** The unit separator, which no cell contains, reads each line as one cell. */
export const NO_DELIMITER = "\x1f";
const SAMPLE_LENGTH = 2 ** 18;
const SAMPLE_ROWS = 200;

export function guessDelimiter(text: string, notes: TableNote[]): string {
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

/** A spreadsheet that opened a file as one column saves each line as one quoted cell. */
export function wrappedDelimiter(rows: GridRow[]): string | undefined {
  if (rows.some(({ cells }) => cells.length > 1)) return undefined;
  const lines = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => String(cells[0]).replace(/"[^"]*"/g, ""));
  const [header = "", ...rest] = lines.filter((line) => line !== "");
  return DELIMITERS.find((delimiter) => {
    const count = occurrences(header, delimiter);
    const isPunctuation = count === 1 && header.includes(`${delimiter} `);
    return count > 0 && !isPunctuation && rest.every((line) => occurrences(line, delimiter) === count);
  });
}
