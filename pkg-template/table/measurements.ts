// The short way for what fills large tables: plain decimal numbers that nearly all differ, and need no guess.
import { STAND_INS } from "./convert.js";
import type { GridRow } from "./grid.js";
import { isPlainNumber, parseNumeral } from "./numbers.js";
import type { TableColumn } from "./types.js";

export interface Measurements {
  column: TableColumn;
  values: (number | null)[];
  /** Whether the numbers are text that shows the decimal mark. */
  showsPoint: boolean;
}

/** Below this, the general way is as fast. */
const FEWEST_ROWS = 1000;

/** Gives what the general way would, or undefined if the column needs that. */
export function readMeasurements(name: string, body: GridRow[], index: number): Measurements | undefined {
  if (body.length < FEWEST_ROWS) return undefined;
  const values: (number | null)[] = [];
  const numbers = new Float64Array(body.length);
  let [count, hasText, hasFraction, showsPoint] = [0, false, false, false];
  for (const { cells } of body) {
    const cell = cells[index] ?? "";
    if (cell === "") {
      values.push(null);
      continue;
    }
    if (typeof cell === "boolean" || (typeof cell === "string" && !isPlainNumber(cell))) return undefined;
    const value = Number(cell);
    if (!hasFraction) hasFraction = !Number.isInteger(value);
    if (typeof cell === "string" && !showsPoint) {
      hasText = true;
      showsPoint = cell.includes(".") && Number.isNaN(parseNumeral(cell)?.[","]);
    }
    values.push(value);
    numbers[count++] = value;
  }

  const sorted = numbers.subarray(0, count).sort();
  if (!hasFraction || hasText !== showsPoint || STAND_INS.has(sorted[0])) return undefined;
  let distinct = 0;
  for (let at = 0; at < count; at++) if (sorted[at] !== sorted[at - 1]) distinct++;
  const column: TableColumn = { name, type: "numeric", role: "numeric", missing: body.length - count, distinct };
  return { column, values, showsPoint };
}
