// From the user's numbers to row-major values. Anything else is refused, with a pointer to the entry that takes it.
import type { TypedArray } from "../check.js";
import { invalidData, toSource } from "../data/source.js";
import { describe } from "../errors.js";

export interface Flat {
  /** It may be the caller's own array, so it must not be written to. */
  values: TypedArray;
  rows: number;
  width: number;
}

const USE_KCCA = 'For records, text or gaps, use kcca of "kcentroids".';

export function readNumbers(data: unknown): Flat {
  const { rows, width, names, flat, lists, cell } = toSource(data);
  if (names) throw invalidData(`The rows must be arrays of numbers. ${USE_KCCA}`);
  if (rows > 0 && width === 0) throw invalidData("The data has no columns.");
  if (flat) return { values: flat, rows, width };
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) {
    const list = lists?.[row];
    for (let column = 0; column < width; column++) {
      const value = list ? list[column] : cell(row, column);
      if (typeof value !== "number") {
        throw invalidData(`Row ${row}, column ${column} is ${describe(value)}, but must be a number. ${USE_KCCA}`);
      }
      values[row * width + column] = value;
    }
  }
  return { values, rows, width };
}
