import { type Data, type KccaOptions, kcca, type Model } from "kcentroids";
import { type Timed, time } from "./measure.js";
import { flat, ITERATIONS, type Workload } from "./workloads.js";

/** Our side of a comparison from the workload's own start. */
export function timeLloyd(
  workload: Workload,
  options: KccaOptions = {},
  data: Data = flat(workload),
  runs = 7,
): Timed<Model> {
  return time(() => kcca(data, workload.k, { init: workload.init, maxIterations: ITERATIONS, ...options }), runs);
}
