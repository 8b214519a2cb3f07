// Copies of a call's arguments that can be posted. Taking them at the call means that later changes by the caller do
// not reach a waiting job, and lets through the proxies of reactive frameworks, which `postMessage` refuses.
import { isRecord, isTypedArray } from "../check.js";
import { type Marks, marksOf, withMarks } from "../data/marks.js";
import { KCentroidsError } from "../errors.js";
import { type CentroidMark, centroidMarks, withMark } from "../fit/centroids.js";
import type { ModelData } from "../model/fitted.js";
import { modelAsCentroids, modelFromData, modelToData } from "../model/model.js";
import type { Model } from "../model/types.js";

/** Rows or records of one shape as a single list, which is posted many times faster than the objects. */
interface Grid {
  rows: number;
  width: number;
  keys?: string[];
  cells: Float64Array | unknown[];
}

/** `centroids` has the marks of those in the options, by the option's name, since posting drops them. */
interface Copied {
  value: unknown;
  centroids?: [string, (CentroidMark | undefined)[]][];
}

export type PackedArguments = ({ grid: Grid; marks: Marks } | { model: ModelData } | Copied)[];

/** No option is nested deeper. It also ends the walk through objects that refer to each other. */
const DEEPEST = 6;

/** `names` are those of the parameters. */
export function pack(args: unknown[], names: readonly string[]): PackedArguments {
  return args.map((arg, index) => {
    const name = names[index];
    if (name === "model") return { model: modelToData(arg as Model) };
    const grid = name === "data" && toGrid(arg);
    if (grid) return { grid, marks: marksOf(arg) };
    if (name === "options" && isRecord(arg)) return packOptions(arg);
    // Below their rows and cells, data and items are left to `postMessage`.
    return { value: copy(arg, name === "data" || name === "items" ? 2 : DEEPEST, [name]) };
  });
}

export function unpack(args: PackedArguments): unknown[] {
  return args.map((arg) => {
    if ("grid" in arg) return withMarks(fromGrid(arg.grid), arg.marks);
    return "model" in arg ? modelFromData(arg.model) : withCentroidMarks(arg);
  });
}

function packOptions(given: Record<string, unknown>): Copied {
  const options = isRecord(given.init) ? { ...given, init: modelAsCentroids(given.init) } : given;
  // Copying a mark takes it out of any proxy.
  const origins = new Map<unknown, unknown>();
  const marks = (name: string) => copy(centroidMarks(options[name]), Infinity, [name], origins) as CentroidMark[];
  return { value: copy(options, DEEPEST, ["options"]), centroids: ["init", "to"].map((name) => [name, marks(name)]) };
}

function withCentroidMarks({ value, centroids = [] }: Copied): unknown {
  for (const [name, marks] of centroids) {
    for (const [row, mark] of marks.entries()) if (mark) withMark((value as Record<string, object[]>)[name][row], mark);
  }
  return value;
}

type Path = (string | number)[];

/** `copies` keeps an object that occurs twice one object, which matters where objects serve as labels. */
function copy(value: unknown, depth: number, path: Path, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value === "function") throw functionError(path);
  if (typeof value !== "object" || depth === 0) return value;
  // A view is posted with its whole buffer, and the `slice` of Node's Buffer does not copy.
  if (isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  const member = (item: unknown, key: string | number): unknown => {
    if (typeof item !== "object" && typeof item !== "function") return item;
    if (!copies.has(item)) copies.set(item, copy(item, depth - 1, [...path, key], copies));
    return copies.get(item);
  };
  if (Array.isArray(value)) return Array.from(value, member);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, member(item, key)]));
}

function functionError([argument, ...keys]: Path): KCentroidsError {
  const name = argument + keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  const advice =
    keys[0] === "onIteration"
      ? "Follow the work with `onProgress`, and stop it with `signal`."
      : "Make your family or distance the default export of a module, and pass that module's URL in its place.";
  return new KCentroidsError("INVALID_OPTION", `${name} is a function, which cannot be posted to a worker. ${advice}`);
}

function toGrid(data: unknown): Grid | undefined {
  if (!Array.isArray(data)) return undefined;
  const keys = isRecord(data[0]) ? Object.keys(data[0]) : undefined;
  if (!keys && !Array.isArray(data[0])) return undefined;
  const width = (keys ?? data[0]).length;
  let cells: Grid["cells"] = new Float64Array(data.length * width);
  let next = 0;
  for (const row of data) {
    const values = keys ? valuesOf(row, keys) : row;
    if (!Array.isArray(values) || values.length !== width) return undefined;
    for (let column = 0; column < width; column++) {
      const cell = values[column];
      if (typeof cell !== "number" && !Array.isArray(cells)) cells = Array.from(cells.subarray(0, next));
      cells[next++] = cell;
    }
  }
  return { rows: data.length, width, keys, cells };
}

function valuesOf(record: unknown, keys: string[]): unknown[] | undefined {
  const sameKeys = isRecord(record) && Object.keys(record).every((key, index) => key === keys[index]);
  return sameKeys ? Object.values(record) : undefined;
}

function fromGrid({ rows, width, keys, cells }: Grid): unknown[] {
  // Spreading makes even `__proto__` an own member, which assignment then leaves as one.
  const blank: Record<string, unknown> = Object.fromEntries(keys?.map((key) => [key, null]) ?? []);
  return Array.from({ length: rows }, (_, row) => {
    const start = row * width;
    if (keys) {
      const record = { ...blank };
      for (let column = 0; column < width; column++) record[keys[column]] = cells[start + column];
      return record;
    }
    const values = new Array(width);
    for (let column = 0; column < width; column++) values[column] = cells[start + column];
    return values;
  });
}
