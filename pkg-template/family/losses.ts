// The loss matrices of k-modes, matched to the data's columns.
import { isList, listOf, numberWhere } from "../check.js";
import { byColumn } from "../data/options.js";
import { KCentroidsError } from "../errors.js";

export const loss = numberWhere("a number from 0 to 1e100", (value) => value >= 0 && value <= 1e100);

/** Each column's square matrix, by its index among `names`. */
export function lossMatrices(losses: unknown, names: readonly string[]): Map<number, number[][]> {
  const isOneForAll = isList(losses) && isList(losses[0]) && typeof losses[0][0] === "number";
  const entries = byColumn(isOneForAll ? names.map(() => losses) : losses, "family.losses", names);
  return new Map(
    entries.map(([index, value, name]) => {
      const matrix = listOf(listOf(loss))(value, isOneForAll ? "family.losses" : name);
      if (matrix.length > 0 && matrix.every((row) => row.length === matrix.length)) return [index, matrix];
      throw new KCentroidsError("INVALID_OPTION", `${name} must be a square matrix, with a row for each category.`);
    }),
  );
}
