// The members of a family that refer to the data's columns by name or index. The engine knows columns only by their
// place among those in use, so these are translated once the data has been read.
import { invalid, isList, isRecord, listOf, numberWhere, suggestion } from "../check.js";
import { byColumn } from "../data/options.js";
import type { Column } from "../data/types.js";
import { describe, KCentroidsError } from "../errors.js";

/** As the user gave them. */
export interface ColumnMembers {
  losses?: unknown;
  response?: unknown;
  dataBounds?: unknown;
}

/** In `rest`, each such member has a stand-in, so that the engine can still refuse it in a family that takes none. */
export function setColumnMembersAside(family: ColumnMembers): { rest: object; aside: ColumnMembers } {
  const { losses, response, dataBounds } = family;
  const standIns = {
    ...(losses !== undefined && { losses: [] }),
    ...(response !== undefined && { response: 0 }),
    ...(dataBounds !== undefined && { dataBounds: [] }),
  };
  return { rest: { ...family, ...standIns }, aside: { losses, response, dataBounds } };
}

/** The members as the engine takes them. `matrices` are those that {@link lossMatrices} found. */
export function placeColumnMembers(
  { response, dataBounds }: ColumnMembers,
  matrices: Map<number, number[][]>,
  columns: readonly Column[],
): object {
  return {
    ...(matrices.size > 0 && { losses: columns.map(({ index }) => matrices.get(index)?.flat() ?? []) }),
    ...(response !== undefined && { response: placeOf(response, "family.response", columns) }),
    ...(dataBounds !== undefined && { dataBounds: boundsOfColumns(dataBounds, columns) }),
  };
}

function boundsOfColumns(given: unknown, columns: readonly Column[]): number[][] {
  const option = "family.dataBounds";
  if (!isRecord(given)) return columns.map(() => checkBounds(given, option));
  const all = columns.map(() => [-Infinity, Infinity]);
  for (const [key, bounds] of Object.entries(given)) {
    const isIndex = /^\d+$/.test(key) && !columns.some(({ name }) => name === key);
    const place = placeOf(isIndex ? Number(key) : key, `A key of ${option}`, columns);
    const { type } = columns[place];
    if (type === "nominal" || type === "cyclic") {
      throw new KCentroidsError("INVALID_OPTION", `${option}.${key} is for a ${type} column, which has no order.`);
    }
    all[place] = checkBounds(bounds, `${option}.${key}`);
  }
  return all;
}

function checkBounds(bounds: unknown, name: string): number[] {
  const ends = isList(bounds) ? Array.from(bounds as ArrayLike<number>) : [];
  if (ends.length === 2 && ends.every((end) => typeof end === "number") && ends[0] < ends[1]) return ends;
  throw invalid(name, "[least, greatest], two rising numbers", bounds);
}

function placeOf(key: unknown, option: string, columns: readonly Column[]): number {
  if (typeof key !== "string" && !Number.isInteger(key)) throw invalid(option, "a column's name or index", key);
  const place = columns.findIndex(({ name, index }) => key === name || key === index);
  if (place >= 0) return place;
  const names = typeof key === "string" ? columns.map(({ name }) => name) : [];
  throw new KCentroidsError(
    "INVALID_OPTION",
    `${option} is ${describe(key)}, which is none of the ${columns.length} columns in use.${suggestion(String(key), names)}`,
  );
}

const loss = numberWhere("a number from 0 to 1e100", (value) => value >= 0 && value <= 1e100);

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
