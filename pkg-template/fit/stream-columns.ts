// The columns of a stream so far, and its chunks laid out by them.
import { isRecord } from "../check.js";
import { invalidData, type Source } from "../data/source.js";
import type { CheckedFitOptions } from "./request.js";

/** `names` and `optional` are set for a stream of records. */
export type Layout = Pick<Source, "width" | "names" | "optional" | "types">;

/** The chunk with the columns of `before` first, as gaps where it lacks them, and then those that it brings. */
export function align(chunk: Source, before: Layout | undefined): Source {
  if (!before) return chunk;
  if (!chunk.names) {
    if (chunk.width === before.width) return { ...chunk, ...before };
    const advice =
      !chunk.lists && chunk.width === 1 && chunk.rows === before.width ? " For a single row, write [row]." : "";
    throw invalidData(
      `Each row must have ${before.width} columns, as the first rows had, but has ${chunk.width}.${advice}`,
    );
  }
  if (!before.names)
    throw invalidData("The first rows had no names for their columns, so later ones must be arrays too, not records.");
  const names = [...new Set([...before.names, ...chunk.names])];
  const placeOf = new Map(chunk.names.map((name, place) => [name, place]));
  const places = names.map((name) => placeOf.get(name) ?? -1);
  const isOptional = (name: string, at: number): boolean =>
    at >= before.width || places[at] < 0 || Boolean(before.optional?.has(name) || chunk.optional?.has(name));
  return {
    rows: chunk.rows,
    width: names.length,
    names,
    optional: new Set(names.filter(isOptional)),
    types: before.types,
    cell: (row, column) => (places[column] < 0 ? undefined : chunk.cell(row, places[column])),
  };
}

/** With an empty column for each that the options name and no record has brought yet. */
export function withAwaited(source: Source, { columns, family }: CheckedFitOptions): Source {
  const { names, width } = source;
  const keys = [columns, family?.losses, family?.dataBounds].flatMap((each) =>
    isRecord(each) ? Object.keys(each) : [],
  );
  const listed = new Set(typeof family?.response === "string" ? [...keys, family.response] : keys);
  const awaited = [...listed].filter((key) => !names?.includes(key) && !(/^\d+$/.test(key) && Number(key) < width));
  if (!names || awaited.length === 0) return source;
  return {
    ...source,
    width: width + awaited.length,
    names: [...names, ...awaited],
    flat: undefined,
    cell: (row, column) => (column < width ? source.cell(row, column) : undefined),
  };
}

/** The rows of `first`, and then those of `second`, which may lack the last columns. */
export function stack(first: Source, second: Source): Source {
  return {
    ...first,
    rows: first.rows + second.rows,
    flat: undefined,
    lists: undefined,
    cell(row, column) {
      if (row < first.rows) return first.cell(row, column);
      return column < second.width ? second.cell(row - first.rows, column) : undefined;
    },
  };
}
