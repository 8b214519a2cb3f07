import { checkOptions, isList } from "../check.js";
import type { Data } from "../data/types.js";
import type { SampleStability } from "../engine/generated/bindings.js";
import { KCentroidsError } from "../errors.js";
import { prepare } from "../fit/input.js";
import { checkK, checkKFits, toRequest } from "../fit/request.js";
import { type Job, runWhole } from "../job.js";
import { type BootstrapPart, bootstrapChecks, DEFAULT_SAMPLES, distribution, mean, samplesOf } from "./bootstrap.js";
import { gather, type RepeatedFitOptions, sizeOrOne } from "./repeated.js";
import type { Stability } from "./types.js";

export interface StabilityOptions extends Omit<RepeatedFitOptions, "sizes"> {
  /** The number of bootstrap samples. @default 20 */
  samples?: number;
}

/**
 * Whether the same clusters would come of other rows from the same source. It fits bootstrap samples, lets each fit
 * label all the rows, and compares that with the fit to all the data: as a whole, and cluster by cluster.
 *
 * @example stability(rows, 4, { seed: 1 }).median // near 1 for clusters that are really there
 */
export function stability(data: Data, k: number, options?: StabilityOptions): Stability;
/** The stability of each listed number of clusters, on the same samples. */
export function stability(data: Data, k: ArrayLike<number>, options?: StabilityOptions): Stability[];
export function stability(
  data: Data,
  k: number | ArrayLike<number>,
  options?: StabilityOptions,
): Stability | Stability[] {
  return runWhole(stabilityJob, [data, k, options]);
}

type Args = [data: Data, k: number | ArrayLike<number>, options?: StabilityOptions];

/** @internal A share of the samples, with a part for each k. */
export const stabilityJob: Job<Args, BootstrapPart<SampleStability>[], Stability | Stability[]> = {
  size: ([, , options]) => sizeOrOne(() => checkOptions(options, bootstrapChecks).samples ?? DEFAULT_SAMPLES),

  part([data, k, options], share, report) {
    const [checked, ks] = [checkOptions(options, bootstrapChecks), checkKs(k)];
    const prepared = prepare(data, checked);
    for (const each of ks) checkKFits(each, prepared);
    const [request, samples] = [toRequest(checked, ks[0], prepared), samplesOf(checked, share)];
    const outcomes: SampleStability[] = [];
    const receive = (outcome: SampleStability): void => {
      outcomes.push(outcome);
      report?.(outcomes.length / (ks.length * samples.length));
    };
    prepared.guard.run((engine) => engine.stability(prepared.input, request, new Uint32Array(ks), samples, receive));
    return ks.map(() => ({
      seed: request.seed,
      warnings: prepared.warnings,
      outcomes: outcomes.splice(0, samples.length),
    }));
  },

  combine([, k], parts) {
    const results = checkKs(k).map((each, index): Stability => {
      const outcomes = gather(parts.map((part) => part[index].outcomes));
      const { seed, warnings } = parts[0][index];
      return {
        k: each,
        ...distribution(outcomes.map(({ adjustedRand }) => adjustedRand)),
        byCluster: Array.from(outcomes[0].byCluster, (_, cluster) =>
          mean(outcomes.map(({ byCluster }) => byCluster[cluster])),
        ),
        seed,
        warnings: [...warnings, ...outcomes[0].warnings],
      };
    });
    return isList(k) ? results : results[0];
  },
};

function checkKs(k: unknown): number[] {
  if (!isList(k)) return [checkK(k)];
  if (k.length === 0)
    throw new KCentroidsError("INVALID_K", "k must list at least one number of clusters, but is empty.");
  return Array.from(k, (each, index) => checkK(each, `k[${index}]`));
}
