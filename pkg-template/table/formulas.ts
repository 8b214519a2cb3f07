// Keeps a spreadsheet from running text in a CSV file as a formula, and gives the text back when the file is read.
import { parseNumeral } from "./numbers.js";

const SIGN = "[=+\\-@＝＋－＠]";
const FORMULA_START = new RegExp(String.raw`^'*(?:\s*${SIGN}|[\t\r\n])`);
/** Signed numbers as text, which a spreadsheet reads as numbers and which can call nothing. */
const SIGNED_NUMBER = /^ *[-+]\p{Sc}?[\d.,][\d.,'\u00a0\u202f ]*(?:[eE][-+]?\d+)?[%\p{Sc}]?$/u;

/** An apostrophe within a cell would show, and could not be told from one of the author's. */
const ZERO_WIDTH_SPACE = "\u200b";
const SIGN_AFTER_GAP = new RegExp(String.raw`([,;|:\s"]+)(${SIGN})?`, "g");
const GUARDED_SIGN = new RegExp(`${ZERO_WIDTH_SPACE}(?=${SIGN})`, "g");
/** The rest of a word such as the dash in "18 - 25" or the zone in "10:00 +01:00". */
const HARMLESS_REST = /[\d.,:%]*\s|[\d.,:%]*\d%?$/y;

/**
 * A cell that starts like a formula gets an apostrophe. A spreadsheet that splits the file at another separator
 * ignores the quotes, so each place in the cell where a piece could start is guarded too.
 */
export function guard(text: string): string {
  if (text === "-" || text === "+" || (SIGNED_NUMBER.test(text) && parseNumeral(text.trim()))) return text;
  const guarded = text.replace(SIGN_AFTER_GAP, (whole, gap: string, sign: string | undefined, at: number) => {
    if (sign === undefined) return whole;
    HARMLESS_REST.lastIndex = at + whole.length;
    const isHarmless = /^ +[-+]$/.test(whole) && at > 0 && HARMLESS_REST.test(text);
    return isHarmless ? whole : gap + ZERO_WIDTH_SPACE + sign;
  });
  return FORMULA_START.test(text) ? `'${guarded}` : guarded;
}

/** Whether any cell of a file may need `unguard`. */
export function hasGuards(file: string): boolean {
  return file.includes("'") || file.includes('="') || file.includes(ZERO_WIDTH_SPACE);
}

export function unguard(cell: string): string {
  // Exports for Excel write a code as ="01234" to keep its zeros.
  if (cell[0] === "=" && /^="\d+"$/.test(cell)) return cell.slice(2, -1);
  const text = cell.includes(ZERO_WIDTH_SPACE) ? cell.replace(GUARDED_SIGN, "") : cell;
  return text[0] === "'" && FORMULA_START.test(text) ? text.slice(1) : text;
}
