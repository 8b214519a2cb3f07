// A family's `preprocess`, which turns the table that was read into the one that is clustered.
import type { Table } from "../data/read.js";
import type { Column } from "../data/types.js";
import { checkLimit, LIMITS } from "../limits.js";
import { checkVector } from "./callbacks.js";
import type { Functions } from "./resolve.js";

/** `width` is that of the results, if an earlier call has settled it. */
export function preprocessRows(table: Table, preprocess: NonNullable<Functions["preprocess"]>, width?: number): Table {
  const [{ rows }, source] = [table, Float64Array.from(table.values)];
  const sourceWidth = source.length / rows;
  let values: Float64Array | undefined;
  for (let index = 0; index < rows; index++) {
    const row = source.subarray(index * sourceWidth, (index + 1) * sourceWidth);
    if (row.every(Number.isNaN)) continue;
    const hasGap = row.some(Number.isNaN);
    const result = checkVector("preprocess", preprocess(row), width, `row ${index}`, () => hasGap);
    width = result.length;
    checkLimit(rows * width, LIMITS.cells, "cells");
    values ??= new Float64Array(rows * width).fill(Number.NaN);
    values.set(result, index * width);
  }
  return { rows, values: values ?? new Float64Array(rows * (width ?? 0)).fill(Number.NaN) };
}

/** Plain numbers, under the old names and weights if there are as many as before. */
export function preprocessedColumns(source: readonly Column[], width: number): Column[] {
  return Array.from({ length: width }, (_, index) => {
    const { name, weight } = width === source.length ? source[index] : { name: String(index), weight: 1 };
    return { name, index, type: "numeric", weight };
  });
}
