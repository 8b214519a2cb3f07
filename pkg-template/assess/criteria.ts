// From the fits for several k to their scores, and from those to a choice.
import type { Fitted } from "../model/fitted.js";
import { mean } from "./bootstrap.js";
import type { Candidate, Criterion } from "./types.js";

/** What `try_candidates` in src/bindings/assess.rs measures for one k. */
export interface Trial {
  k: number;
  fitted: Fitted;
  /** The objective without any offset, so that it falls toward 0 as a sum of squares does. */
  dispersion: number;
  /** The dispersion of one cluster. */
  total: number;
  /** The rows that have a cluster. */
  rowCount: number;
  silhouette?: number;
  daviesBouldin?: number;
  /** The dispersions of fits to data without clusters, if they were made. */
  references?: number[];
}

export type Trials = ReadonlyMap<number, Trial>;

/** Pham's statistic must fall below this to be a sign of clusters. */
const PHAM_THRESHOLD = 0.85;
/** A cloud's outline alone, a disc against the references' box, can change the fall in dispersion by this factor. */
const OUTLINE_ALLOWANCE = 1.05;
/** A peak of the gap statistic counts once it has this share of the highest one's rise. */
const PEAK_SHARE = 0.75;
/** A cluster is tiny below this share of the mean size. */
const TINY_SHARE = 0.1;

export function score(trial: Trial, trials: Trials, withGap: boolean): Candidate {
  const { k, fitted, dispersion } = trial;
  const sizes = fitted.clusters.map(({ size }) => size);
  const tinySize = TINY_SHARE * mean(sizes);
  return {
    k,
    objective: fitted.objective,
    pham: pham(k, dispersion, trials.get(k - 1)?.dispersion, fitted.codings.length),
    silhouette: trial.silhouette ?? null,
    calinskiHarabasz: calinskiHarabasz(trial),
    daviesBouldin: trial.daviesBouldin ?? null,
    ...gap(dispersion, withGap ? trial.references : undefined),
    sizes,
    hasTinyCluster: sizes.length > 1 && sizes.some((size) => size === 1 || size < tinySize),
  };
}

function pham(k: number, dispersion: number, previous: number | undefined, columns: number): number | null {
  if (k === 1 || previous === 0) return 1;
  if (previous === undefined) return null;
  // The ratio that evenly spread data would show. Each further cluster takes it a sixth of the way to 1.
  const expected = 1 - (3 / (4 * columns)) * (5 / 6) ** (k - 2);
  return dispersion / (expected * previous);
}

function calinskiHarabasz({ fitted, dispersion, total, rowCount }: Trial): number | null {
  const k = fitted.clusters.length;
  if (k < 2 || rowCount <= k || total === 0) return null;
  return (total - dispersion) / (k - 1) / (dispersion / (rowCount - k));
}

function gap(dispersion: number, references: number[] | undefined): Pick<Candidate, "gap" | "gapError"> {
  if (!references || references.includes(0)) return { gap: null, gapError: null };
  const logs = references.map(Math.log);
  return { gap: mean(logs) - Math.log(dispersion), gapError: predictionError(logs) };
}

/** How far one more value would typically lie from the mean of these. */
function predictionError(values: number[]): number {
  const center = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - center) ** 2)) * (1 + 1 / values.length));
}

/** The first of the candidates with the best score, if any has one. */
export function bestBy(criterion: Criterion, candidates: readonly Candidate[]): Candidate | undefined {
  const sign = criterion === "pham" || criterion === "daviesBouldin" ? -1 : 1;
  let best: Candidate | undefined;
  let bestMerit = Number.NEGATIVE_INFINITY;
  for (const candidate of candidates) {
    const merit = sign * (candidate[criterion] ?? Number.NaN);
    if (merit > bestMerit) [best, bestMerit] = [candidate, merit];
  }
  return best;
}

/** The criterion's favourite among candidates of rising k. */
export function favouriteOf(criterion: Criterion, candidates: readonly Candidate[]): Candidate | undefined {
  const best = bestBy(criterion, candidates);
  return best && criterion === "gap" ? firstHighPeak(candidates, best) : best;
}

/**
 * Tibshirani's rule takes the first k that the next does not beat by a standard error. With many clusters that stops on
 * an early bump, so low peaks are passed over.
 */
function firstHighPeak(candidates: readonly Candidate[], highest: Candidate): Candidate {
  const gaps = candidates.map(({ gap }) => gap ?? Number.NaN);
  const leastPeak = gaps[0] + PEAK_SHARE * (Number(highest.gap) - gaps[0]);
  const isPeak = (at: number): boolean => gaps[at] >= gaps[at + 1] - Number(candidates[at + 1]?.gapError);
  return candidates.find((_, at) => gaps[at] >= leastPeak && isPeak(at)) ?? highest;
}

export function passesPham({ pham }: Candidate): boolean {
  return pham !== null && pham < PHAM_THRESHOLD;
}

/** Whether going from one cluster to `k` gains no more than it does on data without clusters, if that is known. */
export function gainsNothing(k: number, trials: Trials): boolean {
  const [one, many] = [trials.get(1), trials.get(k)];
  if (!one?.references || !many?.references) return false;
  const { references } = many;
  const falls = one.references.map((dispersion, index) => Math.log(dispersion / references[index]));
  return Math.log(one.dispersion / many.dispersion) <= OUTLINE_ALLOWANCE * mean(falls) + 2 * predictionError(falls);
}
