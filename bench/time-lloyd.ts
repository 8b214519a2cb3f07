import { type Data, type KccaOptions, kcca, type Model } from "kcentroids";
import { type Timed, time } from "./measure.js";
import { type Cells, flat, ITERATIONS, type Workload } from "./workloads.js";

/** Our side of a comparison from the workload's own start. */
export function fitLloyd(workload: Workload<Cells>, options: KccaOptions = {}, data: Data = flat(workload)): Model {
  return kcca(data, workload.k, { init: workload.init, maxIterations: ITERATIONS, ...options });
}

export function timeLloyd(...args: Parameters<typeof fitLloyd>): Timed<Model> {
  return time(() => fitLloyd(...args), 7);
}
