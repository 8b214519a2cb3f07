// Rows of the table as the page lists them.
import type { Table } from "kcentroids/table";
import { formatCell } from "../ui/format.js";
import { MOST_LISTED_COLUMNS, ROWS_IN_A_PAGE } from "./limits.js";
import { rowsAt } from "./select.js";
import type { Assignment } from "./types.js";

export interface ListedRow {
  /** From 0. */
  row: number;
  /** As they came, in the order of `source.header`. */
  cells: string[];
  label?: number;
  confidence?: number;
}

export interface Listing {
  rows: ListedRow[];
  /** Of all the rows that could be listed. */
  total: number;
}

const LONGEST_CELL = 200;

const orders = new WeakMap<Assignment, Map<number, number[]>>();

export function listedRow({ original, source }: Table, row: number, assignment?: Assignment): ListedRow {
  const names = source.header.slice(0, MOST_LISTED_COLUMNS);
  const cells = names.map((name) => formatCell(original[row][name]).trim().slice(0, LONGEST_CELL));
  return { row, cells, label: assignment?.labels[row], confidence: assignment?.confidence?.[row] };
}

/** A page of the table in its own order, or of one segment's rows with the typical ones first. */
export function listRows(table: Table, start: number, assignment?: Assignment, label?: number): Listing {
  const order = assignment && label !== undefined ? typicalFirst(table, assignment, label) : undefined;
  const total = (order ?? table.rows).length;
  const places = Array.from({ length: Math.max(Math.min(ROWS_IN_A_PAGE, total - start), 0) }, (_, at) => start + at);
  return { rows: places.map((place) => listedRow(table, order?.[place] ?? place, assignment)), total };
}

/** By the distance from the centre. A row with gaps is near it only for lack of answers, so fuller rows come first. */
function typicalFirst(table: Table, assignment: Assignment, label: number): number[] {
  const known = orders.get(assignment) ?? new Map<number, number[]>();
  orders.set(assignment, known);
  const kept = known.get(label);
  if (kept) return kept;

  const { model, labels, places, rows } = assignment;
  const members = [...places.keys()].filter((at) => labels[places[at]] === label);
  const given = rowsAt({ ...table, rows }, members);
  const distances = model.distancesTo(given).map((each) => each[label]);
  const names = model.columns.filter(({ weight }) => weight > 0).map(({ name }) => name);
  const gaps = given.map((row) => names.reduce((count, name) => count + Number(row[name] === null), 0));
  const ranked = [...members.keys()].sort((a, b) => gaps[a] - gaps[b] || distances[a] - distances[b]);
  const order = ranked.map((at) => places[members[at]]);
  known.set(label, order);
  return order;
}
