import { checkOptions, deferred } from "../check.js";
import type { Data } from "../data/types.js";
import type { Fitted, KFindings, SearchOptions } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import { resolveFamily } from "../family/resolve.js";
import { prepare } from "../fit/input.js";
import { checkK, checkKFits, isConstrained, toRequest } from "../fit/request.js";
import { type Job, runWhole } from "../job.js";
import { type ModelData, toModelData } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import { type RepeatedFitOptions, repeatedFitChecks, sizeOrOne } from "./repeated.js";
import type { Candidate, KChoice } from "./types.js";

export interface ChooseKOptions extends RepeatedFitOptions, SearchOptions {}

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

const checks = {
  ...repeatedFitChecks,
  min: checkK,
  max: checkK,
  fallback: checkK,
  criterion: deferred,
  references: deferred,
  sample: deferred,
};

interface Part extends Omit<KFindings, "models"> {
  /** Those that can be the choice, by k. */
  models: Map<number, ModelData>;
}

/** @internal A share of the candidates. */
export const chooseKJob: Job<Parameters<typeof chooseK>, Part, KChoice> = {
  size: ([, options]) =>
    sizeOrOne(() => {
      const { min = 1, max = min + 9 } = checkOptions(options, checks);
      return Math.max(max - min, 1);
    }),

  part([data, options], share, report = () => {}) {
    const { min, max, fallback, criterion, references, sample, ...checked } = checkOptions(options, checks);
    const prepared = prepare(data, checked);
    const most = Math.max(min ?? 1, max ?? 1, fallback ?? 1);
    checkKFits(most, prepared);
    const request = toRequest(checked, most, prepared);
    const asked = { min, max, fallback, criterion, references, sample };
    const { models, ...found } = prepared.guard.run((engine) =>
      engine.searchK(prepared.input, request, asked, share.index, share.count, report),
    );
    const toData = (fitted: Fitted): ModelData => toModelData(prepared, fitted, request.seed, isConstrained(checked));
    return { ...found, models: new Map(models.map(([k, fitted]) => [k, toData(fitted)])) };
  },

  combine([, options], parts) {
    const [{ plan }] = parts;
    const trials = parts.flatMap((part) => part.trials);
    const { k, basis, candidates, warnings } = withEngine((engine) => engine.decideK(plan, trials));
    const data = new Map(parts.flatMap(({ models }) => [...models])).get(k) as ModelData;
    const model = modelFromData(data, data.setup.family.needs && resolveFamily(options?.family, "family").functions);
    return { k: model.k, model, criterion: plan.criterion, basis, candidates: candidates.map(withNulls), warnings };
  },
};

/** The engine gives `undefined` for a score that is undefined, which JSON would drop. */
function withNulls(candidate: object): Candidate {
  return Object.fromEntries(Object.entries(candidate).map(([name, value]) => [name, value ?? null])) as Candidate;
}
