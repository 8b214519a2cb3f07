import { checkOptions, isRecord } from "../check.js";
import type { Data } from "../data/types.js";
import type { Observer } from "../engine/generated/bindings.js";
import { resolveFamily } from "../family/resolve.js";
import { type Job, runWhole, type Share } from "../job.js";
import { decodeCenters, type ModelData, toModelData } from "../model/fitted.js";
import { modelFromData } from "../model/model.js";
import type { Model } from "../model/types.js";
import { type Prepared, prepare } from "./input.js";
import { type CheckedFitOptions, checkK, checkKFits, fitChecks, isConstrained, toRequest } from "./request.js";
import type { KccaOptions } from "./types.js";

/**
 * Partitions the rows of `data` into `k` clusters, each with a centroid.
 *
 * @example
 * const model = kcca(rows, 4); // k-means
 * kcca(answers, 6, { family: "ejaccard", seed: 1 }); // a built-in family
 * kcca(rows, 4, { family: { distance: (x, c) => Math.abs(x[0] - c[0]) } }); // your own
 *
 * @throws {KCentroidsError} on bad data or options. An exception from a callback comes through unchanged.
 */
export function kcca(data: Data, k: number, options?: KccaOptions): Model {
  return runWhole(kccaJob, [data, k, options]);
}

/** @internal A share's best model, or `undefined` if no restart fell to it. */
export const kccaJob: Job<Parameters<typeof kcca>, ModelData | undefined, Model> = {
  size: ([, , options]) =>
    isRecord(options) && Number.isInteger(options.restarts) ? Math.max(Number(options.restarts), 1) : 1,

  part([data, k, options], share, report) {
    const checked = checkOptions(options, fitChecks);
    checkK(k);
    return fitPrepared(prepare(data, checked), k, checked, share, report);
  },

  combine([, , options], parts) {
    const models = parts.filter((part) => part !== undefined);
    models.sort(({ fitted: a }, { fitted: b }) => a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1]);
    return modelFromData(models[0], models[0].setup.family.needs && resolveFamily(options?.family, "family").functions);
  },
};

/** @internal A share of a fit's restarts, on data that has been read. */
export function fitPrepared(
  prepared: Prepared,
  k: number,
  options: CheckedFitOptions,
  share: Share,
  report?: (fraction: number) => void,
): ModelData | undefined {
  checkKFits(k, prepared);
  const request = toRequest(options, k, prepared);
  const observer = options.onIteration || report ? observerFor(prepared, options.onIteration, report) : undefined;
  const fitted = prepared.guard.run((engine) =>
    engine.fit(prepared.input, k, request, share.index, share.count, observer),
  );
  return fitted && toModelData(prepared, fitted, request.seed, isConstrained(options));
}

/** @internal What `JsObserver` in src/bindings/fit.rs calls. */
export function observerFor(
  { guard, setup }: Prepared,
  onIteration: KccaOptions["onIteration"],
  report?: (fraction: number) => void,
): Observer {
  return {
    wantsDetails: onIteration !== undefined,
    report: (
      restart: number,
      iteration: number,
      objective: number,
      changes: number,
      values: Float64Array,
      done: number,
    ) =>
      guard.attempt(() => {
        report?.(done);
        return (
          onIteration?.({
            restart,
            iteration,
            objective,
            changes,
            centroids: decodeCenters(setup, values).centroids,
          }) !== false
        );
      }),
  };
}
