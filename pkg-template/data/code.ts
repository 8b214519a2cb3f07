// Turns the cells of one column into the numbers that the engine takes.
import { describe } from "../errors.js";
import { cellError, isCategory, isMissing, levelValues, toBit, toLabel, toNumber, toTime } from "./cell.js";
import { Levels } from "./levels.js";
import { CellMemo } from "./memo.js";
import type { Category, Column } from "./types.js";

/**
 * What the rows are for, which decides what becomes of a category that is not among the levels.
 * - `"fit"`: it is an error.
 * - `"extend"`: in a nominal column it gets a code of its own past the levels.
 * - `"predict"`: the same unless it is another spelling of a level, so it matches no centroid. If ordinal, it is a gap.
 * - `"centroids"`: as for a fit, but a number may be a code or a share, as in `model.centroids`.
 */
export type Purpose = "fit" | "extend" | "predict" | "centroids";

export type Coder = (cell: unknown, row: number) => number;

/**
 * New categories of a nominal column are added to `unseen`, in the order of their codes. `isBare` is for rows that
 * have the form of `model.centroids` rather than that of records.
 */
export function coderFor(column: Column, purpose: Purpose, unseen: Category[], isBare = false): Coder {
  const { levels, name, type } = column;
  if (!levels) return (cell, row) => numberIn(column, cell, row, purpose);
  const finder = new Levels(levels, type === "binary");
  const isLenient = purpose === "predict" || purpose === "centroids";
  const hasCodes = (purpose === "centroids" || isBare) && (type === "binary" || !levelValues(levels));
  const isCode = (cell: unknown): cell is number =>
    hasCodes &&
    typeof cell === "number" &&
    cell >= 0 &&
    cell < levels.length &&
    (type !== "nominal" || Number.isInteger(cell));
  // Among the levels "1", "2" and "3+", a centroid's 1 is the second.
  const prefersCodes = purpose === "centroids" && isBare && levels.every((level) => typeof level !== "number");
  const [known, added] = [new CellMemo<number>(), new Map<string, number>()];

  const lookUp = (cell: unknown, row: number): number => {
    if (isMissing(cell)) return Number.NaN;
    const label = toLabel(cell);
    if (!isCategory(label)) throw cellError(row, name, cell, "a category must be text, a finite number or a boolean");
    if (prefersCodes && isCode(cell)) return cell;
    const code = finder.find(label, isLenient) ?? added.get(String(label));
    if (code !== undefined) return code;
    if (isCode(cell)) return cell;
    if (purpose === "predict" && type === "ordinal") return Number.NaN;
    if ((purpose === "predict" || purpose === "extend") && type === "nominal") {
      added.set(String(label), levels.length + unseen.length);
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
  let value = toNumber(cell);
  if (value === undefined && type === "binary" && typeof cell === "string") value = toBit(cell);
  if (value === undefined && (type === "numeric" || type === "ordinal")) value = toTime(cell);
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
