// Turns the cells of one column into the numbers that the engine takes.
import { describe } from "../errors.js";
import { cellError, isCategory, isMissing, levelValues, toBit, toNumber } from "./cell.js";
import { CellMemo } from "./memo.js";
import type { Category, Column } from "./types.js";

/**
 * What the rows are for, which decides what becomes of a category that is not among the levels.
 * - `"fit"`: it is an error.
 * - `"predict"`: it gets a code of its own past the levels, and so matches no centroid.
 * - `"centroids"`: a number is taken as a code, as in `model.centroids`.
 */
export type Purpose = "fit" | "predict" | "centroids";

export type Coder = (cell: unknown, row: number) => number;

/** New categories of a nominal column are added to `unseen`, in the order of their codes. */
export function coderFor(column: Column, purpose: Purpose, unseen: Category[]): Coder {
  const { levels, name, type } = column;
  if (!levels) return (cell, row) => numberIn(column, cell, row, purpose);
  const byText = new Map(levels.map((level, code) => [String(level), code]));
  const values = levelValues(levels);
  const byValue = new Map(type === "binary" ? [] : values?.map((value, code) => [value, code]));
  const known = new CellMemo<number>();

  const lookUp = (cell: unknown, row: number): number => {
    if (isMissing(cell)) return Number.NaN;
    const label = typeof cell === "bigint" ? String(cell) : cell;
    if (!isCategory(label)) throw cellError(row, name, cell, "a category must be text, a finite number or a boolean");
    const code = byText.get(String(label)) ?? byValue.get(toNumber(label) as number);
    if (code !== undefined) return code;
    if (purpose === "centroids" && typeof cell === "number" && (type === "binary" || !values)) {
      if (cell >= 0 && cell < levels.length && (type !== "nominal" || Number.isInteger(cell))) return cell;
    }
    const bit = type === "binary" && toBit(levels[0]) === 0 && toBit(levels[1]) === 1 ? toBit(label) : undefined;
    if (bit !== undefined) return bit;
    if (purpose === "predict" && type === "ordinal") return Number.NaN;
    if (purpose === "predict" && type === "nominal") {
      byText.set(String(label), levels.length + unseen.length);
      return levels.length + unseen.push(label) - 1;
    }
    const listed = levels.slice(0, 10).map(describe).join(", ") + (levels.length > 10 ? ", …" : "");
    throw cellError(row, name, cell, `the column's levels are ${listed}`, "OUT_OF_DOMAIN");
  };

  return (cell, row) => {
    let code = known.get(cell);
    if (code === undefined) {
      code = lookUp(cell, row);
      known.set(cell, code);
    }
    return code;
  };
}

function numberIn({ name, type }: Column, cell: unknown, row: number, purpose: Purpose): number {
  const value = toNumber(cell) ?? (type === "binary" && typeof cell === "string" ? toBit(cell) : undefined);
  if (value === undefined) throw cellError(row, name, cell, "the column holds numbers. Write null for a gap");
  if (type === "binary" && purpose !== "centroids" && value !== 0 && value !== 1 && !Number.isNaN(value)) {
    throw cellError(row, name, cell, "a binary column takes only 0, 1 and gaps", "OUT_OF_DOMAIN");
  }
  return value;
}

/** A centre's value in a column, as `model.centroids` and as `center` give it. Categories come as codes. */
export function decoderFor(column: Column, isCorner: boolean): (value: number) => [number, Category] {
  const { levels, type } = column;
  if (!levels || (type === "binary" && !isCorner)) return (value) => [value, value];
  const values = type === "binary" ? undefined : levelValues(levels);
  return (value) => {
    const nearest = Math.max(Math.round(value), 0);
    const code = type === "cyclic" ? nearest % levels.length : Math.min(nearest, levels.length - 1);
    return [values?.[code] ?? value, levels[code]];
  };
}
