import { type Check, checkOptions, oneOf } from "../check.js";
import { columnLabel } from "../data/cell.js";
import { toRows } from "../data/read.js";
import { invalidData } from "../data/source.js";
import type { Data, DataOptions } from "../data/types.js";
import { describe, KCentroidsError, type Warning } from "../errors.js";
import { prepare } from "../fit/input.js";
import { checkK, DEFAULT_MAX_ITERATIONS, fitChecks, seedOf } from "../fit/request.js";
import type { CommonOptions } from "../fit/types.js";

type Convex = (ratio: number) => number;

export interface CoClusterOptions extends Pick<CommonOptions, "seed">, Pick<DataOptions, "columns"> {
  /**
   * The measure of dependence to keep as much of as possible. Any convex function will do: it gets the ratio of a
   * block's count to what independence would give it, and is averaged over the blocks by those expected counts.
   * @default "chiSquare"
   * @example (ratio) => (Math.sqrt(ratio) - 1) ** 2 // Hellinger's
   */
  criterion?: "chiSquare" | "mutualInformation" | Convex;
  /** The number of starts, of which the best is kept. @default 20; up to 100 for a small table, and down to 4 for a large one */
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
  /** How far `blocks` is from independence: chi-square over the total count, the mutual information in nats, or the mean of your function. Higher is better. */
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
  const checked = checkOptions(options, { criterion, seed, columns, restarts, maxIterations });
  const counts = [checkK(rowClusters, "rowClusters"), checkK(columnClusters, "columnClusters")];
  const { input, setup, guard, warnings } = prepare(table, { columns: checked.columns });
  const odd = setup.columns.find(({ type, weight }) => weight !== 1 || (type !== "numeric" && type !== "binary"));
  if (odd) {
    throw invalidData(
      `A contingency table holds plain counts, but ${columnLabel(odd.name)} does not. Set it to "ignore" in the option columns.`,
    );
  }
  const usedSeed = seedOf(checked);
  const convex = typeof checked.criterion === "function" ? checked.criterion : undefined;
  const [rowCount, columnCount] = counts.map((count) => Math.min(count, 2 ** 31));
  const { blocks, width, ...found } = guard.run((engine) =>
    engine.coCluster(
      input,
      rowCount,
      columnCount,
      checked.criterion === "mutualInformation",
      convex && ((ratio: number) => guard.attempt(() => convex(ratio))),
      checked.restarts,
      checked.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      usedSeed,
    ),
  );
  return {
    ...found,
    columns: setup.columns.map(({ name }) => name),
    blocks: toRows(blocks, width),
    seed: usedSeed,
    warnings: [...warnings, ...found.warnings],
  };
}

const PROBED_RATIOS = [0.25, 0.5, 1, 2, 4, 16];

/** A name, or the function with its results checked. */
const criterion: Check<string | Convex> = (value, name) => {
  if (typeof value !== "function") return oneOf(["chiSquare", "mutualInformation"])(value, name);
  const convex: Convex = (ratio) => {
    let result = value(ratio);
    // Such as x log x, whose limit at 0 is meant.
    if (ratio === 0 && Number.isNaN(result)) result = value(1e-300);
    if (Number.isFinite(result)) return result;
    const message = `${name} must return a finite number, but returned ${describe(result)} for the ratio ${ratio}.`;
    throw new KCentroidsError("INVALID_CALLBACK", message);
  };
  for (const [at, high] of PROBED_RATIOS.slice(1).entries()) {
    const low = PROBED_RATIOS[at];
    const [ends, middle] = [(convex(low) + convex(high)) / 2, convex((low + high) / 2)];
    if (middle <= ends + 1e-9 * Math.abs(ends)) continue;
    const message = `${name} must be a convex function, but it bends the other way between ${low} and ${high}.`;
    throw new KCentroidsError("INVALID_CALLBACK", message);
  }
  return convex;
};
