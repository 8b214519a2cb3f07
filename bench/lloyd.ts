// k-means from the same start, beside the JavaScript peers.
import { against, table, time } from "./measure.js";
import { loadKmeansWasm, mlKmeans, skmeans } from "./peers.js";
import { timeLloyd } from "./time-lloyd.js";
import { generate, toRows, WORKLOADS } from "./workloads.js";

export async function javascriptPeers(): Promise<void> {
  const kmeansWasm = await loadKmeansWasm();
  const row = table(
    "k-means on arrays of rows, in ms",
    "Workload",
    "kcentroids",
    "ml-kmeans",
    "skmeans",
    "kmeans-wasm",
  );
  for (const [name, shape] of Object.entries(WORKLOADS)) {
    const workload = generate(shape);
    const [rows, { init, k }] = [toRows(workload.data, workload.columns), workload];
    const ours = timeLloyd(workload, {}, rows).milliseconds;
    const peers = [() => mlKmeans(rows, init), () => skmeans(rows, init), () => kmeansWasm(rows, k)];
    row(name, ours, ...peers.map((peer) => against(ours, time(peer).milliseconds)));
  }
}
