// A model's centroids, given back to the library. They look like rows, but hold codes where rows hold labels, and have
// been preprocessed already. So each carries a mark that says which model it is from.
import { columnLabel } from "../data/cell.js";
import { coderFor, decoderFor } from "../data/code.js";
import type { Schema, Table } from "../data/read.js";
import { invalidData } from "../data/source.js";
import type { Category, Column } from "../data/types.js";
import type { Fitted } from "../engine/generated/bindings.js";
import type { Setup } from "./setup.js";

/** As much of a model as its centroids need, as plain data. */
export interface Origin extends Pick<Fitted, "centroids" | "prototypes" | "codings"> {
  setup: Setup;
}

export interface CentroidMark {
  origin: Origin;
  cluster: number;
}

/** Registered, so that all copies of the package share it. */
const MARK = Symbol.for("kcentroids.centroid");

/** The mark is not enumerable, so that a centroid still equals a plain row. */
export function withMark<Centroid extends object>(centroid: Centroid, mark: CentroidMark): Centroid {
  // A reactive framework's proxy may only wrap a member that is configurable.
  return Object.defineProperty(centroid, MARK, { value: mark, configurable: true });
}

/** For each row, its mark if it is a model's centroid and has not been changed. Empty if no row is. */
export function centroidMarks(data: unknown): (CentroidMark | undefined)[] {
  const rows: ({ [MARK]?: CentroidMark } | null | undefined)[] = Array.isArray(data) ? data : [];
  if (!rows.some((row) => row?.[MARK])) return [];
  return Array.from(rows, (row) => {
    const mark = row?.[MARK];
    return mark && isUnchanged(row, mark) ? mark : undefined;
  });
}

/** The model and its clusters, if all the rows are centroids of one model. */
export function commonOrigin(data: unknown): { origin: Origin; clusters: number[] } | undefined {
  const marks = centroidMarks(data);
  const origin = marks[0]?.origin;
  const clusters = marks.flatMap((mark) => (mark && mark.origin === origin ? mark.cluster : []));
  return origin && clusters.length === marks.length ? { origin, clusters } : undefined;
}

function codesOf({ origin, cluster }: CentroidMark): Float64Array {
  const width = origin.setup.columns.length;
  return origin.centroids.subarray(cluster * width, (cluster + 1) * width);
}

function isUnchanged(row: object, mark: CentroidMark): boolean {
  const [codes, { columns }] = [codesOf(mark), mark.origin.setup];
  const cells = Object.values(row).length === codes.length ? (row as Record<string, unknown>) : {};
  return columns.every((column, at) => {
    const cell = cells[Array.isArray(row) ? at : column.name];
    if (!column.levels) return cell === codes[at];
    const [value, label] = decoderFor(column, true)(codes[at]);
    return cell === value || (!Array.isArray(row) && cell === label);
  });
}

/**
 * Reads a model's centroids as rows of `schema`, whose columns may have another order and other levels than the model's.
 * A category that `schema` lacks is treated as in any row with that `purpose`.
 */
export function centroidReader(origin: Origin, schema: Schema, purpose: "fit" | "predict"): CentroidReader {
  const places = placesIn(origin.setup, schema);
  const coders = schema.columns.map((column) => coderFor(column, purpose, []));
  return (cluster, row) => {
    const codes = codesOf({ origin, cluster });
    const values = Float64Array.from(places, (place, at) => {
      const [from, to] = [origin.setup.columns[place], schema.columns[at]];
      return from ? translate(codes[place], from, to, (cell) => coders[at](cell, row)) : Number.NaN;
    });
    return { values, rows: 1 };
  };
}

/** `row` is the centroid's place in the caller's list, for messages. */
export type CentroidReader = (cluster: number, row: number) => Table;

function translate(code: number, from: Column, to: Column, encode: (cell: Category) => number): number {
  if (!from.levels) return to.type === "binary" || !to.levels ? code : encode(code);
  if (from.levels.length === to.levels?.length && from.levels.every((level, at) => level === to.levels?.[at]))
    return code;
  const isShare = from.type === "binary" && (to.type === "binary" || !to.levels);
  if (isShare) return to.levels && encode(from.levels[1]) === 0 ? 1 - code : code;
  return encode(decoderFor(from, true)(code)[1]);
}

/** For each column of `schema`, its place among the model's: by name where the two share any, and else by position. */
function placesIn({ columns: own, schema: ownSchema }: Setup, { columns, named, width }: Schema): number[] {
  const byKey = (key: "name" | "index"): number[] => {
    const places = new Map(own.map((column, place) => [column[key], place]));
    return columns.map((column) => places.get(column[key]) ?? -1);
  };
  const byName = named && ownSchema.named ? byKey("name") : [];
  if (byName.some((place) => place >= 0)) {
    const lacking = columns.find(({ optional }, at) => byName[at] < 0 && !optional);
    if (!lacking) return byName;
    throw invalidData(`The centroids are from a model that did not use ${columnLabel(lacking.name)}.`);
  }
  const byIndex = byKey("index");
  if (width === ownSchema.width && !byIndex.includes(-1)) return byIndex;
  if (own.length === width) return columns.map(({ index }) => index);
  if (own.length === columns.length && width !== ownSchema.width) return [...columns.keys()];
  throw invalidData(`The centroids are from a model of other columns: it uses ${own.length} of ${ownSchema.width}.`);
}

/** Equal for setups in which the same numbers mean the same. */
export function layoutOf({ columns }: Setup): string {
  return JSON.stringify(columns.map(({ name, type, weight, levels, period }) => [name, type, weight, levels, period]));
}
