import { checkOptions, oneOf } from "../check.js";
import { columnLabel } from "../data/cell.js";
import { toRows } from "../data/read.js";
import { invalidData } from "../data/source.js";
import type { Data, DataOptions } from "../data/types.js";
import type { Warning } from "../errors.js";
import { prepare } from "../fit/input.js";
import { checkK, DEFAULT_MAX_ITERATIONS, fitChecks, seedOf } from "../fit/request.js";
import type { CommonOptions } from "../fit/types.js";

export interface CoClusterOptions extends Pick<CommonOptions, "seed">, Pick<DataOptions, "columns"> {
  /** The measure of dependence to keep as much of as possible. @default "chiSquare" */
  criterion?: "chiSquare" | "mutualInformation";
  /** The number of starts, of which the best is kept. @default 20; fewer for a table of over 100,000 cells */
  restarts?: number;
  /** The most turns that the rows and the columns take, in each restart. @default 300 */
  maxIterations?: number;
}

export interface CoClusters {
  /** Each row's cluster from 0, the one with the most counts first; -1 for a row of zeros. */
  readonly rowLabels: Int32Array;
  /** The same for each of `columns`. */
  readonly columnLabels: Int32Array;
  /** The names of the columns that took part. */
  readonly columns: string[];
  /** The table summed by row cluster and column cluster. */
  readonly blocks: number[][];
  /** How far `blocks` is from independence: chi-square over the total count, or the mutual information in nats. Higher is better. */
  readonly divergence: number;
  /** The same for the table itself, which `divergence` cannot exceed. */
  readonly totalDivergence: number;
  readonly seed: number;
  /** Of the restart that won. */
  readonly iterations: number;
  readonly converged: boolean;
  readonly warnings: Warning[];
}

/**
 * Clusters the rows and the columns of a contingency table at once, such that the two kinds of cluster tell as much as
 * possible about each other.
 *
 * @example
 * const { rowLabels, columnLabels } = coCluster(wordCounts, 4, 6, { criterion: "mutualInformation" });
 */
export function coCluster(
  table: Data,
  rowClusters: number,
  columnClusters: number,
  options?: CoClusterOptions,
): CoClusters {
  const { seed, columns, restarts, maxIterations } = fitChecks;
  const criterion = oneOf(["chiSquare", "mutualInformation"]);
  const checked = checkOptions(options, { criterion, seed, columns, restarts, maxIterations });
  const counts = [checkK(rowClusters, "rowClusters"), checkK(columnClusters, "columnClusters")];
  const { input, setup, guard, warnings } = prepare(table, { columns: checked.columns });
  const odd = setup.columns.find(({ type, weight }) => weight !== 1 || (type !== "numeric" && type !== "binary"));
  if (odd) {
    throw invalidData(
      `A contingency table holds plain counts, but ${columnLabel(odd.name)} does not. Set it to "ignore" in the option columns.`,
    );
  }
  const request = {
    seed: seedOf(checked),
    restarts: checked.restarts ?? Math.max(4, Math.min(20, Math.floor(2e6 / input.values.length))),
  };
  const [rowCount, columnCount] = counts.map((count) => Math.min(count, 2 ** 31));
  const { blocks, width, ...found } = guard.run((engine) =>
    engine.coCluster(
      input,
      rowCount,
      columnCount,
      checked.criterion === "mutualInformation",
      request.restarts,
      checked.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      request.seed,
    ),
  );
  return {
    ...found,
    columns: setup.columns.map(({ name }) => name),
    blocks: toRows(blocks, width),
    seed: request.seed,
    warnings: [...warnings, ...found.warnings],
  };
}
