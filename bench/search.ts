// The default call on small tables, beside the peers' best efforts. real.ts has it on large data.
import { readFileSync } from "node:fs";
import { kcca } from "kcentroids";
import { against, table, time } from "./measure.js";
import { runNative } from "./native.js";
import { findData } from "./real-data.js";
import { flat, type Workload } from "./workloads.js";

/** The data sets to look for, by file name, and the number of clusters for each. */
const SETS = new Map(
  Object.entries({
    iris: 10,
    ruspini: 10,
    wine: 12,
    s1: 15,
    s2: 15,
    s3: 15,
    s4: 15,
    a3: 50,
    unbalance: 8,
    d31: 100,
    aggregation: 200,
    flame: 80,
  }),
);

const SEEDS = 10;

function readSets(): [string, Workload][] {
  return [...SETS].flatMap(([name, k]): [string, Workload][] => {
    const file = findData(`${name}.csv`);
    if (!file) return [];
    const [header, ...lines] = readFileSync(file, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const columns = header.filter((column) => column !== "class").length;
    const data = Float64Array.from(lines.flatMap((line) => line.slice(0, columns).map(Number)));
    return [[name, { data, rows: lines.length, columns, k, init: [] }]];
  });
}

/** `BENCH_DATA` names a folder with more of the sets than `data/` has. */
export function defaultSearch(): void {
  const title = "The default call: time in ms, and the peers' mean objective over ours";
  const row = table(title, "Data", "k", "kcentroids", "scikit-learn, 10 starts", "Objective", "bkmeans", "Objective");
  for (const [name, workload] of readSets()) {
    const fit = (seed: number): number => kcca(flat(workload), workload.k, { seed }).objective;
    const runs = Array.from({ length: SEEDS }, (_, seed) => time(() => fit(seed), 2));
    const ours = runs.reduce((total, run) => total + run.milliseconds, 0) / SEEDS;
    const objective = runs.reduce((total, run) => total + run.result, 0) / SEEDS;
    const cells = (["restarts", "breathing"] as const).flatMap((peer) => {
      const result = runNative(peer, workload, { runs: SEEDS, milliseconds: 60_000 });
      return [
        against(ours, result?.meanMilliseconds),
        result?.objective ? (result.objective / objective).toFixed(4) : "not run",
      ];
    });
    row(name, String(workload.k), ours, ...cells);
  }
}
