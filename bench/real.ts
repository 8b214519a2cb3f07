// k-means on real data, beside the native peers on f32, which is how their users run them.
import { type KccaOptions, kcca } from "kcentroids";
import { against, round, table, time } from "./measure.js";
import { type NativePeer, type NativeResult, runNative } from "./native.js";
import { patches, realWorkloads } from "./real-data.js";
import { timeLloyd } from "./time-lloyd.js";
import { type Cells, flat, generate, ITERATIONS, WORKLOADS, type Workload } from "./workloads.js";

const REAL_ITERATIONS = 20;

/** From one start. The labels are compared with those of scikit-learn on f64. */
export function sameIterations(): void {
  const peers = ["scikit-learn", "Its Intel extension", "faiss"];
  const row = table("The same iterations, in ms", "Workload", "kcentroids", ...peers, "Labels unlike f64 Lloyd's");
  const compare = (name: string, workload: Workload<Cells>, iterations: number): void => {
    const { milliseconds: ours, result } = timeLloyd(workload, { maxIterations: iterations });
    const times = (["lloyd", "intelLloyd", "faissLloyd"] as const).map((peer) =>
      against(ours, runNative(peer, workload, { iterations })?.milliseconds),
    );
    const exact = runNative("exactLloyd", workload, { iterations, runs: 1 })?.labels;
    row(name, ours, ...times, String(exact?.filter((label, at) => label !== result.labels[at]).length ?? "not run"));
  };
  for (const [name, workload] of Object.entries(realWorkloads())) compare(name, workload, REAL_ITERATIONS);
  for (const [name, shape] of Object.entries(WORKLOADS)) compare(name, generate(shape), ITERATIONS);
}

/** Like a peer's result: the best time, and the mean objective over the seeds from 0. */
function runOurs(workload: Workload<Cells>, options: KccaOptions, runs: number): NativeResult {
  const objectives: number[] = [];
  const fit = (): number =>
    objectives.push(kcca(flat(workload), workload.k, { ...options, seed: objectives.length }).objective);
  const { milliseconds } = time(fit, runs);
  return { milliseconds, objective: objectives.reduce((sum, objective) => sum + objective) / objectives.length };
}

/** Each time, and in brackets the sum of squares over the least of them. */
function withQuality(results: (NativeResult | undefined)[]): string[] {
  const least = Math.min(...results.map((result) => result?.objective ?? Infinity));
  return results.map((result) =>
    result?.objective ? `${round(result.milliseconds)} (${(result.objective / least).toFixed(4)})` : "not run",
  );
}

export function defaultCalls(): void {
  const peers: [NativePeer, string][] = [
    ["default", "scikit-learn"],
    ["faissDefault", "faiss"],
    ["superkmeans", "SuperKMeans"],
  ];
  const title = "Default calls with labels, in ms, and the sum of squares over the best";
  const row = table(title, "Workload", "kcentroids", '`effort: "quick"`', ...peers.map(([, name]) => name));
  for (const [name, workload] of Object.entries(realWorkloads())) {
    const ours = [runOurs(workload, {}, 5), runOurs(workload, { effort: "quick" }, 15)];
    row(name, ...withQuality([...ours, ...peers.map(([peer]) => runNative(peer, workload, { runs: 15 }))]));
  }
}

export function veryLargeK(): void {
  const title = "200,000 patches of 45 columns, k = 16,384, in ms, and the sum of squares over the best";
  const row = table(title, '`effort: "quick"`', "SuperKMeans, hierarchical");
  const workload = patches();
  row(...withQuality([runOurs(workload, { effort: "quick" }, 2), runNative("hierarchical", workload, { runs: 2 })]));
}
