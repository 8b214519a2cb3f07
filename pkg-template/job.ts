/** One of `count` equal shares of a job's restarts, candidates or samples. */
export interface Share {
  index: number;
  count: number;
}

/**
 * A call that workers can divide. However many shares there are, the result has the same bits,
 * because each restart, candidate or sample draws from its own random stream.
 */
export interface Job<Args extends unknown[], Part, Result> {
  /** The most shares worth making. It never throws; for bad arguments it is 1. */
  size(args: Args): number;
  /** Does one share. The part must survive a structured clone. `report` takes the fraction done, 0 to 1. */
  part(args: Args, share: Share, report?: (fraction: number) => void): Part;
  /** Joins the parts, given in the order of their shares. Cheap, because it runs on the caller's thread. */
  combine(args: Args, parts: Part[]): Result;
}

/** Runs a job undivided, as the synchronous functions do. */
export function runWhole<Args extends unknown[], Part, Result>(job: Job<Args, Part, Result>, args: Args): Result {
  return job.combine(args, [job.part(args, { index: 0, count: 1 })]);
}
