// What `stability` and `compareFamilies` share.
import { wholeNumber } from "../check.js";
import type { Warning } from "../errors.js";
import type { Share } from "../job.js";
import { deal, range, repeatedFitChecks } from "./repeated.js";
import type { Distribution } from "./types.js";

export const DEFAULT_SAMPLES = 20;

// Bounds on the clusters' rows would not suit a sample, which has fewer distinct ones.
const { sizes: _, ...sampleChecks } = repeatedFitChecks;

export const bootstrapChecks = { ...sampleChecks, samples: wholeNumber(1, 100_000) };

/** A share's result for each of its samples. */
export interface BootstrapPart<Outcome> {
  seed: number;
  warnings: Warning[];
  outcomes: Outcome[];
}

export function samplesOf({ samples = DEFAULT_SAMPLES }: { samples?: number }, share: Share): Uint32Array {
  return new Uint32Array(deal(range(0, samples - 1), share));
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function distribution(adjustedRand: number[]): Distribution {
  const sorted = Float64Array.from(adjustedRand).sort();
  const [min, lowerQuartile, median, upperQuartile, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const rank = share * (sorted.length - 1);
    const below = sorted[Math.floor(rank)];
    return below + (rank % 1) * (sorted[Math.ceil(rank)] - below);
  });
  return { adjustedRand, mean: mean(adjustedRand), min, lowerQuartile, median, upperQuartile, max };
}
