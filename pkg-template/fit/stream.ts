// Clusters more rows than fit in memory, by keeping a weighted sample that stands in for all of them.

import { checkOptions, deferred } from "../check.js";
import { marksOf } from "../data/marks.js";
import { perRow, weight } from "../data/per-row.js";
import { asData, invalidData, type Source, toSource } from "../data/source.js";
import type { Data } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type ModelData, noRows } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import type { Model } from "../model/types.js";
import { type Prepared, prepare } from "./input.js";
import { fitPrepared } from "./kcca.js";
import { checkK, fitChecks, seedOf } from "./request.js";
import { Reservoir } from "./reservoir.js";
import { checkChunk, type Reading } from "./stream-check.js";
import { align, type Layout, withAwaited } from "./stream-columns.js";
import type { KccaOptions } from "./types.js";

/** As for `kcca`, but for the options that have an entry for each row, and `sizes`. */
export type StreamOptions = Omit<KccaOptions, "weights" | "groups" | "sizes">;

export interface Stream {
  /** The number of rows added so far. */
  readonly rows: number;
  /**
   * Takes in more rows. Any chunk may bring new columns and categories, and where the chunks end makes no difference.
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
  const reservoir = new Reservoir(k);
  let layout: Layout | undefined;
  let reading: Reading | undefined;

  const sample = (): Source => ({ ...reservoir.source(), ...layout });
  const prepareSample = (source: Source): Prepared => {
    const prepared = prepare(asData(source), checked);
    prepared.input.weights = reservoir.weights();
    return prepared;
  };

  const stream: Stream = {
    get rows() {
      return reservoir.rowsSeen;
    },

    add(data, chunkOptions) {
      const { weights } = checkOptions(chunkOptions, { weights: deferred });
      const given = toSource(data);
      if (given.rows === 0) return stream;
      const chunk = align({ ...given, types: marksOf(data).types }, layout);
      const rowWeights =
        weights === undefined ? undefined : new Float64Array(perRow(weights, "weights", chunk.rows, weight));
      reading = checkChunk(chunk, reservoir.source(), reading, checked);
      layout = { width: chunk.width, names: chunk.names, optional: chunk.optional, types: chunk.types };
      reservoir.add(chunk, rowWeights, (size, round) => {
        const { input, guard } = prepareSample(withAwaited(sample(), checked));
        return guard.run((engine) => engine.coreset(input, k, size, seed, round));
      });
      return stream;
    },

    model() {
      if (reservoir.rows === 0) throw invalidData("The stream has no rows yet with both some weight and some value.");
      const prepared = prepareSample(sample());
      const { setup, fitted } = fitPrepared(prepared, k, { ...checked, seed }, { index: 0, count: 1 }) as ModelData;
      for (const parameters of fitted.parameters) {
        if (typeof parameters.row === "number") parameters.row = reservoir.originOf(parameters.row);
      }
      return modelFromData({ setup, seed, fitted: { ...fitted, ...noRows() } }, prepared.functions);
    },
  };
  return stream;
}
