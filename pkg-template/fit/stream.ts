// Clusters more rows than fit in memory, by keeping a weighted sample that stands in for all of them.
import { checkOptions, deferred } from "../check.js";
import { readAs, type Table } from "../data/read.js";
import { invalidData, toSource } from "../data/source.js";
import type { Category, Column, Data } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import { preprocessRows } from "../family/preprocess.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type ModelData, noRows } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import type { Model } from "../model/types.js";
import { checkWeights, type Input, type Prepared, prepare, prepareTable, type Setup } from "./input.js";
import { fitPrepared } from "./kcca.js";
import { checkK, fitChecks, seedOf } from "./request.js";
import { Reservoir } from "./reservoir.js";
import type { KccaOptions } from "./types.js";

/** As for `kcca`, but for the options that have an entry for each row, and `sizes`. */
export type StreamOptions = Omit<KccaOptions, "weights" | "groups" | "sizes">;

export interface Stream {
  /** The number of rows added so far. */
  readonly rows: number;
  /**
   * Takes in more rows. The first chunk settles the columns and their types; later ones may bring new categories.
   * A chunk that is refused leaves the stream as it was.
   */
  add(chunk: Data, options?: { /** One for each row of the chunk. */ weights?: ArrayLike<number> }): Stream;
  /**
   * A model of all the rows so far; more can be added afterwards. It has no entries for each row, and once the rows
   * outnumber the sample, its sizes, distances and objective are estimates.
   */
  model(): Model;
}

/**
 * Clusters rows that come in chunks, in constant memory, whatever their order.
 *
 * @example
 * const stream = createStream(8);
 * for await (const chunk of chunks) stream.add(chunk);
 * stream.model().predict(rows);
 */
export function createStream(k: number, options?: StreamOptions): Stream {
  const { weights: _weights, groups: _groups, sizes: _sizes, ...checks } = fitChecks;
  const checked = checkOptions(options, checks);
  checkLimit(checkK(k), LIMITS.clusters, "clusters");
  if (
    checked.family?.traits.rowsArePoints === false ||
    (typeof checked.init === "object" && "labels" in checked.init)
  ) {
    throw new KCentroidsError("INVALID_OPTION", "A stream takes neither precomputed dissimilarities nor init.labels.");
  }
  const seed = seedOf(checked);
  let state: { first: Omit<Prepared, "input">; scale?: Input["scale"]; setup: Setup; reservoir: Reservoir } | undefined;

  const stream: Stream = {
    get rows() {
      return state?.reservoir.rowsSeen ?? 0;
    },

    add(chunk, chunkOptions) {
      const { weights } = checkOptions(chunkOptions, { weights: deferred });
      if (!state && toSource(chunk).rows === 0) return stream;
      const prepared = state ? readMore(chunk, state.setup, state.first) : prepare(chunk, checked);
      if (prepared.rows === 0) return stream;
      const { input, setup, ...first } = prepared;
      const rowWeights = weights === undefined ? undefined : checkWeights(weights, prepared.rows);
      const scale = state ? state.scale : input.scale;
      prepared.guard.run((engine) => engine.checkRows({ ...input, scale: undefined }));

      state ??= { first: { ...first, setup }, scale, setup, reservoir: new Reservoir(k, setup.columns.length) };
      state.setup = setup;
      state.reservoir.add(
        { values: input.values, rows: prepared.rows },
        rowWeights,
        (table, sampleWeights, size, round) => {
          const { input, guard } = prepareTable(table, setup, prepared.functions);
          return guard.run((engine) =>
            engine.coreset({ ...input, scale, weights: sampleWeights }, k, size, seed, round),
          );
        },
      );
      return stream;
    },

    model() {
      if (!state) throw invalidData("The stream has no rows yet.");
      const { first, scale, setup, reservoir } = state;
      const sample = prepareTable(reservoir.table(), setup, first.functions);
      const prepared = {
        ...sample,
        input: { ...sample.input, scale, weights: reservoir.weights() },
        warnings: first.warnings,
      };
      const { fitted } = fitPrepared(prepared, k, { ...checked, seed }, { index: 0, count: 1 }) as ModelData;
      for (const parameters of fitted.parameters) {
        if (typeof parameters.row === "number") parameters.row = reservoir.originOf(parameters.row);
      }
      return modelFromData({ setup, seed, fitted: { ...fitted, ...noRows() } }, first.functions);
    },
  };
  return stream;
}

/** A later chunk, with the setup grown by the categories that it brings. */
function readMore(chunk: Data, before: Setup, { functions }: Pick<Prepared, "functions">): Prepared {
  const { unseen, ...read } = readAs(chunk, before.schema);
  const schema = {
    ...before.schema,
    columns: before.schema.columns.map((column, at) => withLevels(column, unseen[at] ?? [])),
  };
  const table: Table = functions.preprocess ? preprocessRows(read, functions.preprocess, before.columns.length) : read;
  return prepareTable(
    table,
    { ...before, schema, columns: functions.preprocess ? before.columns : schema.columns },
    functions,
  );
}

function withLevels(column: Column, added: Category[]): Column {
  if (added.length === 0) return column;
  const levels = [...(column.levels ?? []), ...added];
  checkLimit(levels.length, LIMITS.levels, "categories in a column");
  return { ...column, levels };
}
