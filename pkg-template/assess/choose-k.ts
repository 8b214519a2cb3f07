import { type Checked, checkOptions, oneOf, wholeNumber } from "../check.js";
import type { Data } from "../data/types.js";
import { KCentroidsError, type Warning } from "../errors.js";
import { resolveFamily } from "../family/resolve.js";
import { type Prepared, prepare, type Setup } from "../fit/input.js";
import { checkK, checkKFits, toRequest } from "../fit/request.js";
import { type Job, runWhole } from "../job.js";
import { noRows, toModelData } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import { bestBy, choose, score, type Trial } from "./criteria.js";
import { deal, type RepeatedFitOptions, range, repeatedFitChecks, sizeOrOne } from "./repeated.js";
import type { Candidate, Criterion, KChoice } from "./types.js";

export interface ChooseKOptions extends RepeatedFitOptions {
  /** The fewest clusters to try. @default 1 */
  min?: number;
  /** The most clusters to try. @default ten candidates, but fewer clusters than rows */
  max?: number;
  /** The answer if the criterion sees no clusters. @default min */
  fallback?: number;
  /** The score that decides. @default "silhouette" */
  criterion?: Criterion;
  /** The data sets without clusters that the gap statistic fits for each k. @default 10 if it decides, else 0 */
  references?: number;
  /** About how many rows the silhouette measures. @default 3000, and down to 500 for many columns */
  sample?: number;
}

/**
 * Fits every number of clusters from `min` to `max`, scores each, and chooses one.
 *
 * @example
 * const { k, model, candidates } = chooseK(rows, { max: 8, scale: "standard" });
 */
export function chooseK(data: Data, options?: ChooseKOptions): KChoice {
  return runWhole(chooseKJob, [data, options]);
}

const DEFAULT_CRITERION = "silhouette";
const DEFAULT_CANDIDATES = 10;
const DEFAULT_REFERENCES = 10;

const checks = {
  ...repeatedFitChecks,
  min: checkK,
  max: checkK,
  fallback: checkK,
  criterion: oneOf(["pham", "silhouette", "calinskiHarabasz", "daviesBouldin", "gap"]),
  references: wholeNumber(0, 1000),
  sample: wholeNumber(2),
};

interface Plan {
  min: number;
  max: number;
  fallback: number;
  criterion: Criterion;
  references: number;
}

interface Part {
  setup: Setup;
  plan: Plan;
  seed: number;
  trials: Trial[];
}

/** @internal A share of the candidates. */
export const chooseKJob: Job<Parameters<typeof chooseK>, Part, KChoice> = {
  size: ([, options]) =>
    sizeOrOne(() => {
      const { min, max } = planFor(checkOptions(options, checks), Number.POSITIVE_INFINITY);
      return max - min + 1;
    }),

  part([data, options], share, report) {
    const checked = checkOptions(options, checks);
    const prepared = prepare(data, checked);
    const plan = planFor(checked, prepared.rows);
    checkKFits(Math.max(plan.max, plan.fallback), prepared);
    // Two of the scores compare with one cluster, and with one cluster fewer.
    const ks = deal([...new Set([1, ...range(Math.max(plan.min - 1, 1), plan.max), plan.fallback])], share);
    const [request, sample] = [toRequest(checked, plan.max, prepared), checked.sample ?? defaultSample(prepared)];
    const trials: Trial[] = [];
    const receive = (trial: Trial): void => {
      trials.push({ ...trial, fitted: toModelData(prepared, trial.fitted, request.seed).fitted });
      dropRowsOfLosers(trials, plan);
      report?.(trials.length / ks.length);
    };
    prepared.guard.run((engine) =>
      engine.tryCandidates(prepared.input, request, new Uint32Array(ks), sample, plan.references, receive),
    );
    return { plan, seed: request.seed, setup: prepared.setup, trials };
  },

  combine([, options], parts) {
    const [{ plan, seed, setup }] = parts;
    const trials = parts.flatMap((part) => part.trials).sort((a, b) => a.k - b.k);
    const candidates = candidatesAmong(trials, plan);
    const choice = choose(plan.criterion, candidates);
    const trialFor = (wanted?: number): Trial | undefined => trials.find(({ k }) => k === wanted);
    // A constraint may have ruled out the fallback.
    const chosen = trialFor(choice?.k) ?? trialFor(plan.fallback) ?? trialFor(bestBy(plan.criterion, candidates)?.k);
    if (!chosen || candidates.length === 0) {
      const message = `No k from ${plan.min} to ${plan.max} suits the rows that have weights and values, and the constraints.`;
      throw new KCentroidsError("INVALID_K", message);
    }
    const functions = setup.family.needs && resolveFamily(options?.family, "family").functions;
    const model = modelFromData({ setup, seed, fitted: chosen.fitted }, functions);
    return { k: model.k, model, criterion: plan.criterion, candidates, warnings: review(choice, plan) };
  },
};

function planFor(options: Checked<typeof checks>, rows: number): Plan {
  const { min = 1, fallback = min, criterion = DEFAULT_CRITERION } = options;
  const max = options.max ?? Math.max(min, Math.min(min + DEFAULT_CANDIDATES - 1, rows - 1));
  if (max < min) throw new KCentroidsError("INVALID_K", `max must be at least min, which is ${min}, but is ${max}.`);
  const references = options.references ?? (criterion === "gap" ? DEFAULT_REFERENCES : 0);
  if (criterion === "gap") wholeNumber(2, 1000)(references, "With the gap statistic, references");
  return { min, max, fallback, criterion, references };
}

/** Keeps the time of a silhouette about the same for any number of columns. */
function defaultSample({ setup }: Prepared): number {
  return Math.round(Math.min(Math.max(Math.sqrt(1e8 / setup.columns.length), 500), 3000));
}

function candidatesAmong(trials: Trial[], { min, max }: Plan): Candidate[] {
  return trials.filter(({ k }) => k >= min && k <= max).map((trial) => score(trial, trials));
}

/** A fit's entries for each row are most of its memory, and are needed only while it can still be chosen. */
function dropRowsOfLosers(trials: Trial[], plan: Plan): void {
  // The gap statistic may prefer a smaller k to its best.
  if (plan.criterion === "gap") return;
  const scored = candidatesAmong(trials, plan).filter((candidate) => candidate[plan.criterion] !== null);
  const leader = bestBy(plan.criterion, scored);
  for (const { k, fitted } of trials) {
    if (k !== plan.fallback && k !== leader?.k && scored.some((loser) => loser.k === k))
      Object.assign(fitted, noRows());
  }
}

function review(choice: Candidate | undefined, { criterion, max, min, fallback }: Plan): Warning[] {
  const warnings: Warning[] = [];
  if (!choice) {
    warnings.push({
      code: "NO_CLUSTERS",
      message: `By ${criterion}, no candidate shows clusters, so k is the fallback, ${fallback}.`,
    });
  }
  if (choice?.k === max && max > min) {
    warnings.push({
      code: "K_AT_MAX",
      message: `The choice is the last candidate, ${max}. A higher max may find a better one.`,
    });
  }
  if (choice?.hasTinyCluster) {
    warnings.push({
      code: "TINY_CLUSTER",
      message: "The choice has a tiny cluster, which may be just outliers. See the option outliers.",
    });
  }
  return warnings;
}
