// Options that have one entry for each row.
import { type Check, invalid, isList, numberWhere } from "../check.js";
import { KCentroidsError } from "../errors.js";

/** Weights are kept to a range in which no weighted sum overflows or vanishes. */
export const weight: Check<number> = (value, name) =>
  weightInRange(typeof value === "bigint" ? Number(value) : value, name);

const weightInRange: Check<number> = numberWhere(
  "0, or a number from 1e-30 to 1e30",
  (value) => value === 0 || (value >= 1e-30 && value <= 1e30),
);

/** Checks a list that has one entry for each row. */
export function perRow<T>(list: unknown, name: string, rows: number, check: Check<T>): T[] {
  if (!isList(list)) throw invalid(name, "an array with one entry for each row", list);
  if (list.length !== rows) {
    throw new KCentroidsError(
      "INVALID_OPTION",
      `${name} must have one entry for each of the ${rows} rows, but has ${list.length}.`,
    );
  }
  return Array.from(list, (value, row) => {
    try {
      return check(value, name);
    } catch {
      // Naming the row costs a string, which is only worth making once something is wrong.
      return check(value, `${name}[${row}]`);
    }
  });
}

export function checkWeights(list: unknown, rows: number): Float64Array {
  const weights = new Float64Array(perRow(list, "weights", rows, weight));
  if (weights.some((value) => value > 0)) return weights;
  throw new KCentroidsError("INVALID_OPTION", "weights must not all be 0.");
}
