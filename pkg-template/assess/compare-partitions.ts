import { isMissing } from "../data/cell.js";
import { withEngine } from "../engine/instance.js";
import { KCentroidsError } from "../errors.js";
import { checkLabels, codeLabels } from "./labels.js";
import type { Agreement } from "./types.js";

/**
 * How far two partitions of the same rows agree, whatever their clusters are called.
 *
 * Labels may be of any type, and match as the keys of a `Map` do. -1 is a label like any other. A row is left out if
 * either label is missing: `null`, `undefined`, `NaN` or `""`.
 *
 * @example comparePartitions(model.labels, species).adjustedRand
 */
export function comparePartitions(a: ArrayLike<unknown>, b: ArrayLike<unknown>): Agreement {
  const first = codeLabels(checkLabels(a, "The first partition"), isMissing).codes;
  const second = codeLabels(checkLabels(b, "The second partition", first.length), isMissing).codes;
  if (!first.some((code, row) => code >= 0 && second[row] >= 0)) {
    throw new KCentroidsError("INVALID_DATA", "No row has a label in both partitions, so there is nothing to compare.");
  }
  return withEngine((engine) => engine.comparePartitions(first, second));
}
