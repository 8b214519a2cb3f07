// Turns the cells of one column into the numbers that the engine takes.
import { describe } from "../errors.js";
import { cellError, isCategory, isMissing, levelValues, toBit, toLabel, toNumber, toTime } from "./cell.js";
import { Levels } from "./levels.js";
import { CellMemo } from "./memo.js";
import { splitAnswers } from "./several-answers.js";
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
  const { levels, name, type, choice } = column;
  const areCentroids = purpose === "centroids" || isBare;
  if (choice) return choiceCoder(choice, areCentroids);
  if (!levels && column.lenient && purpose !== "centroids") return lenientCoder(column, purpose);
  if (!levels) return (cell, row) => numberIn(column, cell, row, purpose);
  const finder = new Levels(levels, type === "binary");
  const isLenient = purpose === "predict" || purpose === "centroids";
  const hasCodes = areCentroids && (type === "binary" || !levelValues(levels));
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
    if (column.lenient || (purpose === "predict" && type === "ordinal")) return Number.NaN;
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

function choiceCoder(choice: NonNullable<Column["choice"]>, areCentroids: boolean): Coder {
  const known = new CellMemo<number>();
  return (cell) => {
    if (isMissing(cell)) return Number.NaN;
    if (areCentroids && typeof cell === "number") return cell;
    const code = known.get(cell) ?? Number(hasChoice(String(cell), choice));
    known.set(cell, code);
    return code;
  };
}

export function hasChoice(cell: string, { value, separator }: NonNullable<Column["choice"]>): boolean {
  return splitAnswers(cell, { separator, choices: [value] }).includes(value);
}

/** More different words than this, and than there are numbers, are no strays: the column holds something else. */
const MOST_STRAYS = 20;

function lenientCoder(column: Column, purpose: Purpose): Coder {
  const strays = new Set<unknown>();
  let numbers = 0;
  return (cell, row) => {
    const value = asNumber(column, cell);
    if (value !== undefined && (column.type !== "binary" || value === 0 || value === 1 || Number.isNaN(value))) {
      numbers += Number(!Number.isNaN(value));
      return value;
    }
    const areTooMany = purpose !== "fit" && strays.add(cell).size > Math.max(MOST_STRAYS, numbers);
    return areTooMany ? numberIn(column, cell, row, purpose) : Number.NaN;
  };
}

/** NaN for a gap, and `undefined` for a cell that is no number in this column. */
export function asNumber({ type }: Column, cell: unknown): number | undefined {
  const value = toNumber(cell);
  if (value !== undefined) return value;
  if (type === "binary") return typeof cell === "string" ? toBit(cell) : undefined;
  return type === "numeric" || type === "ordinal" ? toTime(cell) : undefined;
}

function numberIn(column: Column, cell: unknown, row: number, purpose: Purpose): number {
  const [{ name, type }, value] = [column, asNumber(column, cell)];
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
