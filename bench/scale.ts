// Cliffs, growth with the number of rows, and memory.
import { execFileSync } from "node:child_process";
import { createStream, type Family, kcca } from "kcentroids";
import { round, table, time, timeInTurn } from "./measure.js";
import { fitLloyd, timeLloyd } from "./time-lloyd.js";
import { flat, generate, mapValues, type Workload } from "./workloads.js";

export function cliffs(): void {
  const ks = [2, 3, 10, 33, 100, 1000];
  const row = table("Ten iterations on 20,000 rows: ms, and for Float32Array", "Columns", ...ks.map((k) => `k = ${k}`));
  for (const columns of [1, 2, 3, 7, 17, 55, 56, 129, 257]) {
    const cells = ks.map((k) => {
      const workload = generate({ rows: 20_000, columns, k, groups: 30, spread: 1 });
      const singles = { ...flat(workload), data: Float32Array.from(workload.data) };
      return [flat(workload), singles]
        .map((data) => round(timeLloyd(workload, { maxIterations: 10 }, data).milliseconds))
        .join(", ");
    });
    row(String(columns), ...cells);
  }
}

const asIs = (value: number): number => value;
const toBit = (value: number): number => Number(value > 0.5);
const toCount = (value: number): number => 1 + Math.round(Math.abs(3 * value));

const FAMILIES: [Family, (value: number) => number][] = [
  ...(
    ["kmeans", "kmedians", "spatialMedians", "maximum", "cosine", "angle", "correlation", "gower", "haversine"] as const
  ).map((family): [Family, typeof asIs] => [family, asIs]),
  [{ type: "minkowski", p: 3 }, asIs],
  ["kmedoids", asIs],
  ["kmodes", Math.round],
  ["jaccard", toBit],
  ["ejaccard", toBit],
  ["crossEntropy", toCount],
  ["mahalanobis", asIs],
  ["subspace", asIs],
  [{ type: "regression", response: 0 }, asIs],
  ["gaussian", asIs],
  ["bernoulli", toBit],
  ["multinomial", toCount],
  ["poisson", toCount],
  ["bregman", toCount],
];

export function growth(): void {
  const row = table("The first two iterations, in ms each", "Family", "20,000 rows", "200,000 rows", "Ratio");
  for (const [family, change] of FAMILIES) {
    const shape = { columns: family === "haversine" ? 2 : 8, k: 6, groups: 9, spread: 1 };
    const workloads = [20_000, 200_000].map((rows) => mapValues(generate({ rows, ...shape }), change));
    const fits = workloads.map(
      (workload) => () => fitLloyd(workload, { family, algorithm: "lloyd", maxIterations: 2 }),
    );
    const [small, large] = timeInTurn(fits, 5).map((milliseconds, size) => milliseconds / fits[size]().iterations);
    row(typeof family === "string" ? family : String((family as { type: string }).type), small, large, large / small);
  }
}

/** In a process of its own, since a peak never comes down. */
function measureAlone(script: string): { seconds: number; before: number; peak: number; bytes: number } {
  const whole = `
    import { createStream, kcca } from "kcentroids";
    import { flat, generate } from ${JSON.stringify(new URL("workloads.ts", import.meta.url).href)};
    const megabytes = () => process.resourceUsage().maxRSS / 1000;
    let before, start, bytes;
    const begin = (data) => { bytes = data?.byteLength; before = process.memoryUsage.rss() / 1e6; start = performance.now(); };
    ${script}
    console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, before, peak: megabytes() * 1.024, bytes }));`;
  // A process inherits its parent's peak, so a small one starts it.
  const starter = 'child_process.execFileSync(process.execPath, process.argv.slice(1), { stdio: "inherit" })';
  const args = ["--eval", `void ${starter}`, "--", "--import", "tsx", "--input-type=module", "--eval", whole];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

export function memory(): void {
  const row = table("Scale", "Work", "Seconds", "Peak memory beyond the caller's own");
  const cases: [work: string, type: string, rows: number, columns: number, k: number][] = [
    ["5,000,000 × 10 doubles", "Float64Array", 5e6, 10, 10],
    ["100,000 × 384 singles", "Float32Array", 1e5, 384, 32],
    ["100,000 × 384 bytes", "Uint8Array", 1e5, 384, 32],
    ["4,000,000 × 3 bytes", "Uint8Array", 4e6, 3, 16],
  ];
  for (const [work, type, rows, columns, k] of cases) {
    // The data repeats a block, with a shift, since making it all at once would set the peak.
    const { seconds, peak, before, bytes } = measureAlone(`
      const block = generate({ rows: ${rows / 100}, columns: ${columns}, k: 1, groups: ${k}, spread: 2 }).data;
      const data = new ${type}(100 * block.length);
      for (let at = 0; at < data.length; at++) data[at] = 128 + 8 * block[at % block.length] + at / data.length;
      begin(data);
      kcca({ data, shape: [${rows}, ${columns}] }, ${k}, { seed: 1 });`);
    const ratio = round((1e6 * (peak - before)) / bytes);
    row(`The default call on ${work}, k = ${k}`, seconds, `${round(peak - before)} MB, ${ratio} times the data`);
  }
  for (const millions of [2, 20]) {
    const stream = measureAlone(`
      const [stream, chunk] = [createStream(10, { seed: 1 }), flat(generate({ rows: 1e5, columns: 4, k: 10, groups: 10, spread: 4 }))];
      begin();
      for (let count = 0; count < ${10 * millions}; count++) stream.add(chunk);
      stream.model();`);
    row(`A stream of ${millions},000,000 × 4`, stream.seconds, `${round(stream.peak - stream.before)} MB`);
  }
}

export function streamQuality(): void {
  const workload: Workload = generate({ rows: 20_000_000, columns: 2, k: 10, groups: 10, spread: 6 });
  const streamed = time(() => {
    const stream = createStream(workload.k, { seed: 1 });
    for (let start = 0; start < workload.data.length; start += 200_000) {
      stream.add({ data: workload.data.subarray(start, start + 200_000), shape: [100_000, 2] });
    }
    return stream.model();
  }, 1);
  const objective = kcca(flat(workload), workload.k, { init: streamed.result.centroids, maxIterations: 0 }).objective;
  const batch = time(() => kcca(flat(workload), workload.k, { seed: 1 }).objective, 1);
  const row = table(
    "20,000,000 × 2 in chunks and at once",
    "Stream, ms",
    "Batch, ms",
    "Stream's objective over the batch's",
  );
  row(streamed.milliseconds, batch.milliseconds, (objective / batch.result).toFixed(4));
}
