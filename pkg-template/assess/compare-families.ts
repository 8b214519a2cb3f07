import { checkOptions, invalid, listOf, oneOf } from "../check.js";
import type { Data } from "../data/types.js";
import type { SampleComparison } from "../engine/generated/bindings.js";
import { type ResolvedFamily, resolveFamily, usualFamily } from "../family/resolve.js";
import type { Family } from "../family/types.js";
import { type Prepared, prepare } from "../fit/input.js";
import { checkK, checkKFits, toRequest } from "../fit/request.js";
import { type Job, runWhole } from "../job.js";
import { type BootstrapPart, bootstrapChecks, DEFAULT_SAMPLES, distribution, samplesOf } from "./bootstrap.js";
import { gather, range, sizeOrOne } from "./repeated.js";
import type { StabilityOptions } from "./stability.js";
import type { FamilyComparison } from "./types.js";

export interface CompareFamiliesOptions extends Omit<StabilityOptions, "family"> {
  /**
   * Where the families start on each sample.
   * - `"converged"`: all from one k-means partition, so that any difference is the families' doing.
   * - `"oneIteration"`: all from random centroids after one step of k-means.
   * - `"independent"`: each searches for its own best partition, as `kcca` would.
   * @default "converged"
   */
  start?: "converged" | "oneIteration" | "independent";
}

/**
 * How much the partition depends on the family (Leisch 2006). Every family clusters the same bootstrap samples, and
 * each pair gets the distribution of its adjusted Rand index.
 *
 * @example compareFamilies(answers, 6, ["kmeans", "kmedians", "jaccard", "ejaccard"]).pairs
 */
export function compareFamilies(
  data: Data,
  k: number,
  families: readonly Family[],
  options?: CompareFamiliesOptions,
): FamilyComparison {
  return runWhole(compareFamiliesJob, [data, k, families, options]);
}

const { family: _, ...sharedChecks } = bootstrapChecks;
const checks = { ...sharedChecks, start: oneOf(["converged", "oneIteration", "independent"]) };

/** @internal A share of the samples. */
export const compareFamiliesJob: Job<
  Parameters<typeof compareFamilies>,
  BootstrapPart<SampleComparison>,
  FamilyComparison
> = {
  size: ([, , , options]) => sizeOrOne(() => checkOptions(options, checks).samples ?? DEFAULT_SAMPLES),

  part([data, k, families, options], share, report) {
    const { start = "converged", ...checked } = checkOptions(options, checks);
    checkK(k);
    // A family has a say in how the data is read and scaled, so each has its own copy.
    const methods = checkFamilies(families).map((family) => prepare(data, { ...checked, family }));
    checkKFits(k, methods[0]);
    const inputs = methods.map(({ input }) => input);
    const sharedStart = start === "independent" ? undefined : start;
    if (sharedStart) {
      const { input } = prepare(data, { ...checked, family: usualFamily({ hasText: false }) });
      inputs.push(input);
    }
    const [request, samples] = [toRequest(checked, k, methods[0]), samplesOf(checked, share)];
    const outcomes: SampleComparison[] = [];
    const receive = (outcome: SampleComparison): void => {
      outcomes.push(outcome);
      report?.(outcomes.length / samples.length);
    };
    runGuarded(methods, (engine) => engine.compareFamilies(inputs, request, k, sharedStart, samples, receive));
    return { seed: request.seed, warnings: methods[0].warnings, outcomes };
  },

  combine([, , families], parts) {
    const names = checkFamilies(families).map(({ spec }) => spec.name);
    const outcomes = gather(parts.map((part) => part.outcomes));
    const pairs = names
      .flatMap((_, first) => range(first + 1, names.length - 1).map((second) => ({ first, second })))
      .map((pair, index) => ({ ...pair, ...distribution(outcomes.map(({ adjustedRand }) => adjustedRand[index])) }));
    return { families: names, pairs, seed: parts[0].seed, warnings: [...parts[0].warnings, ...outcomes[0].warnings] };
  },
};

function checkFamilies(families: unknown): ResolvedFamily[] {
  const resolved = listOf(resolveFamily)(families, "families");
  if (resolved.length < 2) throw invalid("families", "a list of at least two families", families);
  return resolved;
}

/** Runs `work` inside every family's guard, since any of them may hold a callback's exception. */
function runGuarded([{ guard }, ...rest]: Prepared[], work: Parameters<Prepared["guard"]["run"]>[0]): void {
  guard.run(rest.length > 0 ? () => runGuarded(rest, work) : work);
}
