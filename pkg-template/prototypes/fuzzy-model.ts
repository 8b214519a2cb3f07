import { toRows } from "../data/read.js";
import type { Data } from "../data/types.js";
import { checkLimit, LIMITS } from "../limits.js";
import { prepareFor, stateOf } from "../model/model.js";
import type { Model } from "../model/types.js";

/**
 * A model in which rows belong to clusters by degrees. `labels` are the clusters of greatest membership, and `clusters`
 * describes those. `objective` weights every loss by its membership to the power of `fuzziness`.
 */
export interface FuzzyModel extends Model {
  readonly fuzziness: number;
  /** Rows by clusters, each row adding up to 1. Empty in a model that was loaded. */
  readonly memberships: number[][];
  /** The memberships of new rows. */
  membershipsOf(data: Data): number[][];
}

/** @internal Makes a fuzzy model of one whose family has a `fuzziness`. `memberships` is row-major. */
export function withMemberships(model: Model, memberships: ArrayLike<number>): FuzzyModel {
  const [state, { k }] = [stateOf(model), model];
  const [{ prototypes }, fuzziness] = [state.fitted, state.setup.family.fuzziness as number];
  const membershipsOf: FuzzyModel["membershipsOf"] = (data) => {
    const { input, rows, guard } = prepareFor(state, data);
    checkLimit(rows * k, LIMITS.resultCells, "memberships");
    return toRows(
      guard.run((engine) => engine.memberships(input, prototypes, prototypes.length / k, fuzziness)),
      k,
    );
  };
  Object.assign(model, { fuzziness, memberships: toRows(memberships, k) });
  return Object.defineProperty(model, "membershipsOf", { value: membershipsOf }) as FuzzyModel;
}
