import type { Data } from "../data/types.js";
import { type Job, runWhole } from "../job.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import { segmentationOf } from "./result.js";
import { type Search, search } from "./search.js";
import type { Segmentation, SegmentOptions } from "./types.js";

/**
 * Finds the segments of a table as it is, with no setting needed, and gives an account of them: what was done to each
 * column, how many segments there are and of what kind, and each one's name, traits, rule and stability.
 *
 * @example
 * const result = segment(readTable(bytes).rows, { describe: ["age", "gender"] });
 * result.segments.map(({ name, size, rule }) => [name, size, rule.text]);
 * result.predict(nextMonth);
 *
 * @throws {KCentroidsError} on bad data or options.
 */
export function segment(data: Data, options?: SegmentOptions): Segmentation {
  return runWhole(segmentJob, [data, options]);
}

/** The part of the time that the search takes. Labelling and describing all the rows takes the rest. */
const SEARCH_SHARE = 0.9;

/** @internal It cannot be divided, but its part can cross from a worker. */
export const segmentJob: Job<Parameters<typeof segment>, { found: Search; outcome: Outcome }, Segmentation> = {
  size: () => 1,

  part([data, options], _, report) {
    const found = search(data, options, (fraction) => report?.(SEARCH_SHARE * fraction));
    report?.(SEARCH_SHARE);
    return { found, outcome: outcomeOf(found, found.chosen) };
  },

  combine: (_, [{ found, outcome }]) => segmentationOf(outcome, {}, (at) => outcomeOf(found, at)),
};
