// The data and the family of a call, ready for the engine.
import { type Checked, deferred } from "../check.js";
import { levelValues } from "../data/cell.js";
import type { Purpose } from "../data/code.js";
import { dataChecks } from "../data/options.js";
import { checkWeights } from "../data/per-row.js";
import { readAs, readData, type Table, toRows } from "../data/read.js";
import type { Column } from "../data/types.js";
import type { Coding, Input } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import type { Warning } from "../errors.js";
import { Callbacks } from "../family/callbacks.js";
import { lossMatrices, placeColumnMembers } from "../family/columns.js";
import { Guard } from "../family/guard.js";
import { preprocessedColumns, preprocessRows } from "../family/preprocess.js";
import { type Functions, resolveFamily, usualFamily } from "../family/resolve.js";
import { type CentroidReader, centroidMarks, centroidReader, type Origin } from "./centroids.js";
import type { Setup } from "./setup.js";

export type { Coding, Input, Setup };

/** The options that say what is measured and how, which every function on data shares. */
export const inputChecks = { ...dataChecks, family: resolveFamily };
export const weightedInputChecks = { ...inputChecks, weights: deferred };

export interface Prepared {
  /** As the caller gave it, for a fit. */
  data?: unknown;
  input: Input;
  rows: number;
  setup: Setup;
  functions: Functions;
  /** Call the engine through this, so that a callback's exception reaches the user. */
  guard: Guard;
  warnings: Warning[];
}

/** Reads data to be fitted or measured; the engine will learn the columns' coding from it. */
export function prepare(data: unknown, options: Checked<typeof weightedInputChecks>): Prepared {
  const { schema, warnings, losses, ...read } = readFor(data, options);
  const resolved = options.family ?? usualFamily({ hasText: schema.columns.some(holdsText) });
  const { spec, traits, functions } = resolved;
  const table = functions.preprocess ? preprocessRows(read, functions.preprocess) : read;
  const columns = functions.preprocess
    ? preprocessedColumns(schema.columns, table.values.length / table.rows)
    : schema.columns;
  const placed = { ...spec, ...placeColumnMembers(resolved, losses, columns) };
  const family = withEngine((engine) => engine.settleFamily(placed, columns.length));
  const prepared = prepareTable(table, { schema, columns, family, traits }, functions);
  prepared.input.scale = withEngine((engine) => engine.scalingFor(family, options.scale));
  if (options.weights !== undefined) prepared.input.weights = checkWeights(options.weights, table.rows);
  return { ...prepared, data, warnings };
}

/** Reads new rows as those of a fit were read, and any model's centroids among them as that model meant them. */
export function readLike(data: unknown, setup: Setup, functions: Functions, purpose?: Purpose): Table {
  const { schema, columns } = setup;
  const preprocessed = (table: Table): Table =>
    functions.preprocess ? preprocessRows(table, functions.preprocess, columns.length) : table;
  const marks = centroidMarks(data);
  if (marks.length === 0) return preprocessed(readAs(data, schema, purpose));

  const readerFor = (origin: Origin): CentroidReader => {
    const isPreprocessed = functions.preprocess && origin.setup.family.needs?.includes("preprocess");
    const target = isPreprocessed ? { ...schema, columns, width: columns.length } : schema;
    const read = centroidReader(origin, target, purpose === "centroids" ? "fit" : "predict");
    return isPreprocessed ? read : (cluster, row) => preprocessed(read(cluster, row));
  };
  const origins = new Set(marks.flatMap((mark) => mark?.origin ?? []));
  const readers = new Map([...origins].map((origin) => [origin, readerFor(origin)]));
  const plain = (data as unknown[]).filter((_, row) => !marks[row]);
  const plainRows = toRows(preprocessed(readAs(plain, schema, purpose)).values, columns.length).reverse();
  const values = new Float64Array(marks.length * columns.length);
  for (const [row, mark] of marks.entries()) {
    const cells = mark ? readers.get(mark.origin)?.(mark.cluster, row).values : plainRows.pop();
    values.set(cells ?? [], row * columns.length);
  }
  return { values, rows: marks.length };
}

/** A table that has been read already. Without `codings`, set `input.scale` to have them learned. */
export function prepareTable(table: Table, setup: Setup, functions: Functions, codings?: readonly Coding[]): Prepared {
  const guard = new Guard();
  const columns = setup.columns.map(({ name, type, weight, levels, period }, at) => ({
    name,
    kind: type,
    weight,
    levelCount: levels?.length ?? 0,
    period: period ?? 0,
    ...(codings?.[at] && { coding: codings[at] }),
  }));
  const callbacks = Object.values(functions).some(Boolean)
    ? new Callbacks(functions, guard, !setup.family.parameterCount)
    : undefined;
  const input = { values: table.values, columns, family: setup.family, callbacks };
  return { input, rows: table.rows, setup, functions, guard, warnings: [] };
}

function readFor(
  data: unknown,
  options: Checked<typeof inputChecks>,
): ReturnType<typeof readData> & { losses: Map<number, number[][]> } {
  const { family } = options;
  let losses = new Map<number, number[][]>();
  const table = readData(data, options, {
    allNominal: family?.traits.numbersAreCategories,
    textIsBinary: family?.traits.textIsBinary,
    codeCounts: (names) => {
      losses = lossMatrices(family?.losses, names);
      return new Map([...losses].map(([index, matrix]) => [index, matrix.length]));
    },
  });
  return { ...table, losses };
}

function holdsText({ levels }: Column): boolean {
  return levels !== undefined && levelValues(levels) === undefined;
}
