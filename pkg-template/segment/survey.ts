// One pass over a column, to learn what kinds of cell it holds.
import { isCategory, isMissing, toNumber } from "../data/cell.js";
import type { Source } from "../data/source.js";
import type { Category } from "../data/types.js";

/** No more different texts than this are kept; a column with more is no set of categories. */
export const MOST_TEXTS = 5000;
/** Nor more different numbers than this, which is enough for the levels of any scale. */
const MOST_NUMBERS = 32;

export interface Survey {
  /** The cells that are not gaps. */
  present: number;
  numbers: number;
  booleans: number;
  dates: number;
  /** Cells that are none of the above, nor text: lists, objects and infinities. */
  others: number;
  /** The rows of each different text that is no number. */
  words: Map<string, number>;
  wordCount: number;
  /** The different numbers, each as it was first spelled, if there are few. */
  fewNumbers?: Map<number, Category>;
  /** Whether the numbers are whole, and as many as would fill their range. */
  fillsRange: boolean;
  areWhole: boolean;
}

export function survey(source: Source, index: number): Survey {
  const [words, few] = [new Map<string, number>(), new Map<number, Category>()];
  let [numbers, booleans, dates, others, wordCount, fractions] = [0, 0, 0, 0, 0, 0];
  let [least, most, sum] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (let row = 0; row < source.rows; row++) {
    const cell = source.cell(row, index);
    const seen = typeof cell === "string" ? words.get(cell) : undefined;
    const value = seen === undefined ? toNumber(cell) : undefined;
    if (typeof cell === "boolean") booleans++;
    else if (cell instanceof Date) dates++;
    else if (Number.isFinite(value)) {
      const number = value as number;
      numbers++;
      sum += number;
      if (number < least) least = number;
      if (number > most) most = number;
      if (!Number.isInteger(number)) fractions++;
      if (few.size <= MOST_NUMBERS && !few.has(number)) few.set(number, isCategory(cell) ? cell : number);
    } else if (value === undefined && typeof cell === "string") {
      wordCount++;
      if (seen !== undefined || words.size <= MOST_TEXTS) words.set(cell, (seen ?? 0) + 1);
    } else if (!isMissing(cell)) others++;
  }
  const areWhole = fractions === 0;
  return {
    present: numbers + booleans + dates + others + wordCount,
    numbers,
    booleans,
    dates,
    others,
    words,
    wordCount,
    fewNumbers: few.size <= MOST_NUMBERS ? few : undefined,
    fillsRange: areWhole && most - least + 1 === numbers && 2 * sum === numbers * (least + most),
    areWhole,
  };
}

/** Whether nearly every number is different, as far as the first rows show. */
export function numbersDiffer(source: Source, index: number): boolean {
  const values = Array.from({ length: Math.min(source.rows, 1000) }, (_, row) => toNumber(source.cell(row, index)));
  const present = values.filter(Number.isFinite);
  return new Set(present).size > 0.9 * present.length;
}
