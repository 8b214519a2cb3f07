import { checkOptions, finiteNumber } from "../check.js";
import type { Data } from "../data/types.js";
import { withEngine } from "../engine/instance.js";
import { resolveFamily } from "../family/resolve.js";
import { prepare } from "../fit/input.js";
import { observerFor } from "../fit/kcca.js";
import { checkK, checkKFits, fitChecks, toRequest } from "../fit/request.js";
import type { KccaOptions } from "../fit/types.js";
import { type Job, runWhole } from "../job.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type ModelData, toModelData } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import { type FuzzyModel, withMemberships } from "./fuzzy-model.js";

/**
 * Unless `init` gives the start, that is a hard fit, which `init`, `algorithm`, `restarts` and `improve` steer.
 * `maxIterations`, `tolerance` and `onIteration` are about the fuzzy iterations that follow.
 */
export interface FuzzyOptions extends Omit<KccaOptions, "outliers" | "groups" | "sizes"> {
  /** The power on memberships, above 1. Near 1 they are all but 0 or 1; higher, they even out. @default 2 */
  fuzziness?: number;
  /** Stops once the objective falls by no more than this share. @default 0, which runs until no membership changes by 1e-8 */
  tolerance?: number;
}

/**
 * Fuzzy k-means, or the fuzzy form of another family: every row belongs to every cluster, by degrees that add up to 1.
 *
 * @example
 * const model = fuzzy(rows, 3, { fuzziness: 1.5 });
 * model.memberships[0]; // [0.91, 0.06, 0.03]
 * model.membershipsOf(newRows);
 */
export function fuzzy(data: Data, k: number, options?: FuzzyOptions): FuzzyModel {
  return runWhole(fuzzyJob, [data, k, options]);
}

/** @internal One worker runs it whole. */
export const fuzzyJob: Job<Parameters<typeof fuzzy>, ModelData & { memberships: Float64Array }, FuzzyModel> = {
  size: () => 1,

  part([data, k, options], _share, report) {
    const { outliers: _outliers, groups: _groups, sizes: _sizes, ...checks } = fitChecks;
    const { fuzziness = 2, ...checked } = checkOptions(options, { ...checks, fuzziness: finiteNumber });
    checkK(k);
    const prepared = prepare(data, checked);
    checkKFits(k, prepared);
    checkLimit(prepared.rows * k, LIMITS.resultCells, "memberships");
    const { family, columns } = prepared.setup;
    prepared.setup.family = withEngine((engine) => engine.settleFamily({ ...family, fuzziness }, columns.length));
    const request = toRequest(checked, k, prepared);
    const observer = checked.onIteration || report ? observerFor(prepared, checked.onIteration, report) : undefined;
    const { fitted, memberships } = prepared.guard.run((engine) =>
      engine.fitFuzzy(prepared.input, k, fuzziness, request, observer),
    );
    return { ...toModelData(prepared, fitted, request.seed), memberships };
  },

  combine([, , options], [{ memberships, ...data }]) {
    const functions = data.setup.family.needs && resolveFamily(options?.family, "family").functions;
    return withMemberships(modelFromData(data, functions), memberships);
  },
};
