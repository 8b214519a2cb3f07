// From the fits for several k to their scores, and from those to a choice.
import type { Fitted } from "../model/fitted.js";
import { mean } from "./bootstrap.js";
import type { Candidate, Criterion } from "./types.js";

/** What `try_candidates` in src/bindings/assess.rs measures for one k. */
export interface Trial {
  k: number;
  fitted: Fitted;
  silhouette?: number;
  daviesBouldin?: number;
  /** The objectives on data without clusters. */
  references: Float64Array;
}

/** Pham's statistic must fall below this to be a sign of clusters. */
const PHAM_THRESHOLD = 0.85;
/** Below this, Kaufman and Rousseeuw see no substantial structure. */
const SILHOUETTE_THRESHOLD = 0.25;
/** A cluster is tiny below this share of the mean size. */
const TINY_SHARE = 0.1;

/** `trials` should include those for one cluster and for one fewer than `trial`, which two of the scores need. */
export function score(trial: Trial, trials: readonly Trial[]): Candidate {
  const { k, fitted } = trial;
  const objectiveFor = (wanted: number): number | undefined =>
    trials.find((other) => other.k === wanted)?.fitted.objective;
  const sizes = fitted.clusters.map(({ size }) => size);
  const tinySize = TINY_SHARE * mean(sizes);
  return {
    k,
    objective: fitted.objective,
    pham: pham(k, fitted.objective, objectiveFor(k - 1), fitted.codings.length),
    silhouette: trial.silhouette ?? null,
    calinskiHarabasz: calinskiHarabasz(sizes, fitted.objective, objectiveFor(1)),
    daviesBouldin: trial.daviesBouldin ?? null,
    ...gap(fitted.objective, [...trial.references]),
    sizes,
    hasTinyCluster: sizes.length > 1 && sizes.some((size) => size === 1 || size < tinySize),
  };
}

function pham(k: number, objective: number, previous: number | undefined, columns: number): number | null {
  if (k === 1 || previous === 0) return 1;
  if (previous === undefined || previous < 0 || objective < 0) return null;
  // The fall that evenly spread data would show. Each further cluster takes it a sixth of the way to 1.
  const expected = 1 - (3 / (4 * columns)) * (5 / 6) ** (k - 2);
  return objective / (expected * previous);
}

function calinskiHarabasz(sizes: number[], within: number, total: number | undefined): number | null {
  const freedom = sizes.reduce((sum, size) => sum + size, 0) - sizes.length;
  if (sizes.length < 2 || freedom <= 0 || total === undefined || total <= 0 || within < 0) return null;
  return (total - within) / (sizes.length - 1) / (within / freedom);
}

function gap(objective: number, references: number[]): Pick<Candidate, "gap" | "gapError"> {
  if (references.length === 0 || objective < 0 || references.some((reference) => reference <= 0)) {
    return { gap: null, gapError: null };
  }
  const logs = references.map(Math.log);
  const expected = mean(logs);
  const variance = mean(logs.map((log) => (log - expected) ** 2));
  return { gap: expected - Math.log(objective), gapError: Math.sqrt(variance * (1 + 1 / logs.length)) };
}

/** The first of the candidates with the best score, if any has one. */
export function bestBy(criterion: Criterion, candidates: readonly Candidate[]): Candidate | undefined {
  const sign = criterion === "pham" || criterion === "daviesBouldin" ? -1 : 1;
  let [best, bestMerit]: [Candidate | undefined, number] = [undefined, Number.NEGATIVE_INFINITY];
  for (const candidate of candidates) {
    const merit = sign * (candidate[criterion] ?? Number.NaN);
    if (merit > bestMerit) [best, bestMerit] = [candidate, merit];
  }
  return best;
}

/** The choice among candidates of rising k, or `undefined` if the criterion sees no clusters in any. */
export function choose(criterion: Criterion, candidates: readonly Candidate[]): Candidate | undefined {
  const best = bestBy(criterion, candidates);
  if (!best) return undefined;
  const bestScore = Number(best[criterion]);
  switch (criterion) {
    case "pham":
      return bestScore < PHAM_THRESHOLD ? best : undefined;
    case "silhouette":
      return bestScore > SILHOUETTE_THRESHOLD ? best : undefined;
    case "gap":
      return candidates.find(({ gap }) => gap !== null && gap >= bestScore - Number(best.gapError));
    default:
      return best;
  }
}
