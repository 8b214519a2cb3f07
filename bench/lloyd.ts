// k-means from the same start, beside the JavaScript peers and the native ones.
import { against, table, time } from "./measure.js";
import { runNative } from "./native.js";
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

export function nativePeers(): void {
  const row = table(
    "k-means on flat arrays, in ms",
    "Workload",
    "kcentroids",
    "scikit-learn",
    "faiss (f32)",
    "Labels unlike scikit-learn's",
  );
  for (const [name, shape] of Object.entries(WORKLOADS)) {
    const workload = generate(shape);
    const { milliseconds: ours, result } = timeLloyd(workload);
    const [sklearn, faiss] = [runNative("lloyd", workload), runNative("faiss", workload)];
    const differing = sklearn?.labels?.filter((label, row) => label !== result.labels[row]).length;
    row(
      name,
      ours,
      against(ours, sklearn?.milliseconds),
      against(ours, faiss?.milliseconds),
      String(differing ?? "not run"),
    );
  }
}
