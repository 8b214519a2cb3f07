// What the calls that fit many times share: their options, and the division of their work.
import { type Check, invalid } from "../check.js";
import { fitChecks } from "../fit/request.js";
import type { InitName, KccaOptions } from "../fit/types.js";
import type { Share } from "../job.js";

/** The options of `kcca` that make sense for many fits at once. */
export interface RepeatedFitOptions extends Omit<KccaOptions, "init" | "onIteration"> {
  /** How each fit starts. @default "kmeans++" */
  init?: InitName;
  /** A whole number. The same release, input and seed give the same bits everywhere. @default drawn, and reported */
  seed?: number;
}

const initName: Check<InitName> = (value, name) => {
  const init = fitChecks.init(value, name);
  if (typeof init === "string") return init;
  throw invalid(name, 'the name of a method, such as "kmeans++", because there are many fits', value);
};

const { onIteration: _, ...sharedChecks } = fitChecks;

/** @internal */
export const repeatedFitChecks = { ...sharedChecks, init: initName };

/** @internal The items that fall to a share. Dealing them in turn evens out the work. */
export function deal<T>(items: readonly T[], { index, count }: Share): T[] {
  return items.filter((_, place) => place % count === index);
}

/** @internal Puts the results for items that were dealt out back in the items' order. */
export function gather<T>(hands: T[][]): T[] {
  return hands.flat().map((_, place) => hands[place % hands.length][Math.floor(place / hands.length)]);
}

/** @internal From `first` to `last`, inclusive. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** @internal A job's size, which is 1 if its arguments are bad: the share itself will say how. */
export function sizeOrOne(size: () => number): number {
  try {
    return size();
  } catch {
    return 1;
  }
}
