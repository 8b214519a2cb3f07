// The course of a search for k: what to fit, and what to keep of it.
import { type Checked, invalid, oneOf, wholeNumber } from "../check.js";
import { KCentroidsError } from "../errors.js";
import type { Prepared } from "../fit/input.js";
import { checkK, checkKFits } from "../fit/request.js";
import type { Share } from "../job.js";
import { noRows } from "../model/fitted.js";
import { bestBy, score, type Trial, type Trials } from "./criteria.js";
import { deal, range, repeatedFitChecks } from "./repeated.js";
import type { Candidate, Criterion } from "./types.js";

export const DEFAULT_CANDIDATES = 10;

export const searchChecks = {
  ...repeatedFitChecks,
  min: checkK,
  max: checkK,
  fallback: checkK,
  criterion: oneOf(["pham", "silhouette", "calinskiHarabasz", "daviesBouldin", "gap"]),
  references: wholeNumber(0, 1000),
  sample: wholeNumber(2),
};

export interface Plan {
  min: number;
  max: number;
  fallback: number;
  criterion: Criterion;
  references: number;
  sample: number;
  /** Whether every candidate is compared with the references. */
  scoresGap: boolean;
  /** Whether the favourite must do better than it does on the references. */
  testsFavourite: boolean;
}

export function planFor(options: Checked<typeof searchChecks>, prepared: Prepared): Plan {
  const { rows, setup } = prepared;
  const { min = 1, fallback = min, criterion = "calinskiHarabasz" } = options;
  const max = options.max ?? Math.max(min, Math.min(min + DEFAULT_CANDIDATES - 1, rows - 1));
  if (max < min) throw new KCentroidsError("INVALID_K", `max must be at least min, which is ${min}, but is ${max}.`);
  checkKFits(Math.max(max, fallback), prepared);

  // References differ less, and cost more, the more rows they have.
  const hasPoints = setup.traits.rowsArePoints;
  const references = options.references ?? (hasPoints ? clamp(20_000 / rows, 3, 10) : 0);
  const scoresGap = criterion === "gap" || Boolean(options.references);
  if (scoresGap && !hasPoints) {
    throw new KCentroidsError(
      "INVALID_OPTION",
      "The gap statistic draws reference rows, so it cannot use precomputed distances.",
    );
  }
  if (scoresGap && references < 2) throw invalid("references", "at least 2 for the gap statistic", references);
  const testsFavourite = references > 0 && criterion !== "pham" && (min === 1 || options.fallback !== undefined);
  const sample = options.sample ?? (hasPoints ? clamp(Math.sqrt(5e7 / setup.columns.length), 500, 2000) : 2000);
  return { min, max, fallback, criterion, references, sample, scoresGap, testsFavourite };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(Math.round(value), least), most);
}

export function candidatesAmong(trials: Trials, { min, max, scoresGap }: Plan): Candidate[] {
  return range(min, max).flatMap((k) => {
    const trial = trials.get(k);
    return trial ? score(trial, trials, scoresGap) : [];
  });
}

/** One share of the search. `try_candidates` in src/bindings/assess.rs calls its methods. */
export class Search {
  readonly ks: Uint32Array;
  readonly trials = new Map<number, Trial>();
  readonly #plan: Plan;
  readonly #report?: (fraction: number) => void;
  #steps = 0;

  constructor(plan: Plan, share: Share, report?: (fraction: number) => void) {
    // Pham's statistic compares with one cluster fewer. Every share tests its favourite against one cluster.
    const wanted = new Set([...range(plan.min - 1, plan.max), plan.fallback].filter((k) => k > 1));
    this.ks = new Uint32Array([1, ...deal([...wanted], share)]);
    this.#plan = plan;
    this.#report = report;
  }

  addTrial(trial: Trial): void {
    this.trials.set(trial.k, trial);
    this.#dropRowsOfLosers();
    this.#step();
  }

  /** The overall favourite is that of its share, so the other candidates need no references. */
  ksForReferences(): Uint32Array {
    const { criterion, scoresGap, testsFavourite } = this.#plan;
    if (scoresGap) return new Uint32Array(this.trials.keys());
    const favourite = bestBy(criterion, candidatesAmong(this.trials, this.#plan));
    return new Uint32Array(testsFavourite && favourite && this.trials.has(1) ? [1, favourite.k] : []);
  }

  addReferences(k: number, dispersions: Float64Array): void {
    const trial = this.trials.get(k);
    if (trial) trial.references = [...dispersions];
    this.#step();
  }

  #step(): void {
    const { scoresGap, testsFavourite } = this.#plan;
    const referenceSteps = scoresGap ? this.ks.length : 2 * Number(testsFavourite);
    this.#steps++;
    this.#report?.(this.#steps / (this.ks.length + referenceSteps));
  }

  /** A fit's entries for each row are most of its memory, and are needed only while it can still be chosen. */
  #dropRowsOfLosers(): void {
    const { criterion, fallback } = this.#plan;
    const scored = candidatesAmong(this.trials, this.#plan).filter((candidate) => candidate[criterion] !== null);
    const leader = bestBy(criterion, scored);
    for (const { k } of scored) {
      if (k !== fallback && k !== leader?.k) Object.assign(this.trials.get(k)?.fitted ?? {}, noRows());
    }
  }
}
