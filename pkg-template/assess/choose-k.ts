import { checkOptions } from "../check.js";
import type { Data } from "../data/types.js";
import { KCentroidsError, type Warning } from "../errors.js";
import { resolveFamily } from "../family/resolve.js";
import { prepare, type Setup } from "../fit/input.js";
import { toRequest } from "../fit/request.js";
import { type Job, runWhole } from "../job.js";
import { modelFromData } from "../model/model.js";
import { favouriteOf, gainsNothing, passesPham, type Trial, type Trials } from "./criteria.js";
import { type RepeatedFitOptions, sizeOrOne } from "./repeated.js";
import { candidatesAmong, DEFAULT_CANDIDATES, type Plan, planFor, Search, searchChecks } from "./search.js";
import type { Candidate, Criterion, KChoice } from "./types.js";

export interface ChooseKOptions extends RepeatedFitOptions {
  /** The fewest clusters to try. @default 1 */
  min?: number;
  /** The most clusters to try. @default ten candidates, but fewer clusters than rows */
  max?: number;
  /** The answer if the data shows no clusters. @default min */
  fallback?: number;
  /** The score that decides. @default "calinskiHarabasz" */
  criterion?: Criterion;
  /**
   * The number of data sets without clusters to compare with. Giving it scores the gap statistic under any criterion;
   * 0 takes the best score without asking whether there are clusters at all.
   * @default 10, and down to 3 for many rows
   */
  references?: number;
  /** About how many rows the silhouette measures. @default 2000, and down to 500 for many columns */
  sample?: number;
}

/**
 * Fits every number of clusters from `min` to `max`, scores each, and chooses one. For data without clusters the answer
 * is `fallback`, which by default is 1.
 *
 * @example
 * const { k, model, candidates } = chooseK(rows, { max: 8, scale: "standard" });
 */
export function chooseK(data: Data, options?: ChooseKOptions): KChoice {
  return runWhole(chooseKJob, [data, options]);
}

interface Part {
  plan: Plan;
  seed: number;
  setup: Setup;
  warnings: Warning[];
  trials: Trial[];
}

/** @internal A share of the candidates. */
export const chooseKJob: Job<Parameters<typeof chooseK>, Part, KChoice> = {
  size: ([, options]) =>
    sizeOrOne(() => {
      const { min = 1, max = min + DEFAULT_CANDIDATES - 1 } = checkOptions(options, searchChecks);
      return Math.max(max - min, 1);
    }),

  part([data, options], share, report) {
    const checked = checkOptions(options, searchChecks);
    const prepared = prepare(data, checked);
    const { input, guard, setup, warnings } = prepared;
    const plan = planFor(checked, prepared);
    const [request, search] = [toRequest(checked, plan.max, prepared), new Search(plan, share, report)];
    guard.run((engine) => engine.tryCandidates(input, request, search.ks, plan.sample, plan.references, search));
    return { plan, seed: request.seed, setup, warnings, trials: [...search.trials.values()] };
  },

  combine([, options], parts) {
    const [{ plan, seed, setup, warnings }] = parts;
    const trials = new Map<number, Trial>();
    for (const trial of parts.flatMap((part) => part.trials)) {
      if (!trials.get(trial.k)?.references) trials.set(trial.k, trial);
    }
    const candidates = candidatesAmong(trials, plan);
    const favourite = favouriteOf(plan.criterion, candidates);
    // A constraint may have ruled out the fallback.
    const choice =
      favourite && (showsClusters(favourite, trials, plan) || !trials.has(plan.fallback)) ? favourite : undefined;
    const fitted = trials.get(choice?.k ?? plan.fallback)?.fitted;
    if (!fitted || candidates.length === 0) {
      const message = `No k from ${plan.min} to ${plan.max} suits both the constraints and the rows that have a weight and a value.`;
      throw new KCentroidsError("INVALID_K", message);
    }
    const functions = setup.family.needs && resolveFamily(options?.family, "family").functions;
    const model = modelFromData(
      { setup, seed, fitted: { ...fitted, warnings: [...warnings, ...fitted.warnings] } },
      functions,
    );
    return { k: model.k, model, criterion: plan.criterion, candidates, warnings: review(choice, plan) };
  },
};

function showsClusters(favourite: Candidate, trials: Trials, { criterion, testsFavourite }: Plan): boolean {
  if (criterion === "pham") return passesPham(favourite);
  return favourite.k > 1 && !(testsFavourite && gainsNothing(favourite.k, trials));
}

function review(choice: Candidate | undefined, { min, max, fallback }: Plan): Warning[] {
  if (!choice)
    return [{ code: "NO_CLUSTERS", message: `No candidate shows clusters, so k is the fallback, ${fallback}.` }];
  const warnings: Warning[] = [];
  if (choice.k === max && max > min) {
    const message = `The choice is the last candidate, ${max}. A higher max may find a better one.`;
    warnings.push({ code: "K_AT_MAX", message });
  }
  if (choice.hasTinyCluster) {
    const message = "The choice has a tiny cluster, which may be just outliers. See the option outliers.";
    warnings.push({ code: "TINY_CLUSTER", message });
  }
  return warnings;
}
