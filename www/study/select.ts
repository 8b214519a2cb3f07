// The rows that take part: those that pass the filters and have a weight.
import type { SegmentColumn } from "kcentroids";
import { type Cell, type Table, withColumns } from "kcentroids/table";
import { counted, formatCell } from "../ui/format.js";
import { straysIn } from "./options.js";
import { refusal } from "./refusal.js";
import type { Assignment, Filter, Settings } from "./types.js";

export type Selection = Pick<Assignment, "rows" | "places" | "weights"> & { remarks: string[] };

export function selectRows(table: Table, { filters, weights: weightColumn }: Settings): Selection {
  let places = new Int32Array(table.rows.length).map((_, row) => row);
  for (const filter of filters) places = places.filter((row) => passes(table.rows[row][filter.column], filter));
  const remarks: string[] = [];
  if (places.length < table.rows.length) {
    remarks.push(`The filters leave out ${counted(table.rows.length - places.length, "row")}.`);
  }
  let weights: Float64Array | undefined;
  if (weightColumn !== undefined) {
    const weightOf = (row: number): number => Number(table.rows[row][weightColumn]);
    const negative = places.find((row) => weightOf(row) < 0);
    if (negative !== undefined) {
      throw refusal(`“${weightColumn}” cannot be the weights: row ${negative + 1} has ${weightOf(negative)}, below 0.`);
    }
    const weighted = places.filter((row) => weightOf(row) > 0);
    const without = places.length - weighted.length;
    if (without > 0) remarks.push(`Left out for want of a weight: ${counted(without, "row")}.`);
    [places, weights] = [weighted, Float64Array.from(weighted, weightOf)];
  }
  const isWhole = places.length === table.rows.length;
  return { rows: isWhole ? table.rows : rowsAt(table, places), places, weights, remarks };
}

/** Some of the table's rows, still marked with what the reader found out about their columns. */
export function rowsAt({ rows, columns }: Table, places: Iterable<number>): Table["rows"] {
  return withColumns(
    Array.from(places, (row) => rows[row]),
    columns,
  );
}

/** The rows as a family of the analyst's choice gets them. */
export function withoutStrays(
  rows: Table["rows"],
  decided: readonly SegmentColumn[],
  { columns }: Table,
): Table["rows"] {
  const strays = straysIn(decided, columns);
  if (strays.length === 0) return rows;
  const copies = rows.map((row) => ({ ...row }));
  for (const { name, levels } of strays) {
    const isKept = (cell: Cell): boolean =>
      levels ? levels.some((level) => level === cell) : typeof cell === "number";
    for (const row of copies) if (!isKept(row[name])) row[name] = null;
  }
  return withColumns(copies, columns);
}

/** At most `count` of the items, one from each stretch, at places that follow no period of the data. */
export function thinned<Item>(items: ArrayLike<Item>, count: number): Item[] {
  if (items.length <= count) return Array.from(items);
  const stretch = items.length / count;
  return Array.from({ length: count }, (_, index) => items[Math.floor((index + ((index * 0.618034) % 1)) * stretch)]);
}

function passes(cell: Cell, { values, min, max, contains }: Filter): boolean {
  const number = typeof cell === "number" ? cell : Number.NaN;
  return (
    (values === undefined || values.includes(cell)) &&
    (min === undefined || number >= min) &&
    (max === undefined || number <= max) &&
    (contains === undefined || String(cell ?? "").includes(contains))
  );
}

/** In words, or nothing if it tests nothing. */
export function describeFilter({ column, values, min, max, contains }: Filter): string | undefined {
  const tests = [
    values && `is ${values.map((value) => (value === null ? "blank" : formatCell(value))).join(" or ")}`,
    min !== undefined && `is at least ${min}`,
    max !== undefined && `is at most ${max}`,
    contains !== undefined && `contains “${contains}”`,
  ].filter(Boolean);
  return tests.length > 0 ? `“${column}” ${tests.join(" and ")}` : undefined;
}
