// The cells of the columns that a segmentation uses, in the data's units, with categories as codes.
import { isCategory, isMissing } from "../data/cell.js";
import { readAs, type Schema } from "../data/read.js";
import { asData, type Source } from "../data/source.js";
import type { Category, Column } from "../data/types.js";
import { resolveFamily } from "../family/resolve.js";
import { type Input, prepareTable, type Setup } from "../fit/input.js";
import { namesOf } from "./read.js";
import type { SegmentColumn } from "./types.js";
import type { Spellings } from "./words/rule.js";

export interface Cells {
  /** Row-major. */
  values: Float64Array;
  rows: number;
  columns: readonly Column[];
  weights?: Float64Array;
}

export function schemaOf(source: Source, columns: readonly Column[]): Schema {
  return { named: source.names !== undefined, width: source.width, missing: "available", columns };
}

export function readCells(data: unknown, source: Source, schema: Schema, weights?: Float64Array): Cells {
  const { values, rows } = readAs(asData(source), schema, "fit");
  // The result keeps them, so they must not be the caller's own array.
  const isOwn = Array.isArray(data) && values instanceof Float64Array;
  return { values: isOwn ? values : Float64Array.from(values), rows, columns: schema.columns, weights };
}

/** The columns in these places, in this order. */
export function pick(cells: Cells, places: readonly number[]): Cells {
  const { values, rows, columns } = cells;
  if (places.length === columns.length && places.every((place, at) => place === at)) return cells;
  const picked = new Float64Array(rows * places.length);
  for (let row = 0, next = 0; row < rows; row++) {
    for (const place of places) picked[next++] = values[row * columns.length + place];
  }
  return { ...cells, values: picked, columns: places.map((place) => columns[place]) };
}

export function mixtureSetup(schema: Schema, covariance: "full" | "diagonal"): Setup {
  const { spec, traits } = resolveFamily({ type: "mixture", covariance }, "family");
  return { schema, columns: schema.columns, family: spec, traits };
}

/** The cells as the engine takes them when it is to code them itself. */
export function rawInput(cells: Cells): Input {
  const schema: Schema = { named: false, width: cells.columns.length, missing: "available", columns: cells.columns };
  return { ...prepareTable(cells, mixtureSetup(schema, "diagonal"), {}).input, weights: cells.weights };
}

/** Yes and no have many spellings, and a choice stands in many different cells. */
export function spellingsOf(source: Source, columns: readonly SegmentColumn[]): Spellings {
  const cells = new Map<number, Category[]>();
  for (const { index, type, role } of columns) {
    if (type !== "binary" || role !== "fit" || cells.has(index)) continue;
    const distinct = new Set<unknown>();
    for (let row = 0; row < source.rows; row++) distinct.add(source.cell(row, index));
    cells.set(
      index,
      [...distinct].filter((cell): cell is Category => isCategory(cell) && !isMissing(cell)),
    );
  }
  return { names: namesOf(source), cells };
}
