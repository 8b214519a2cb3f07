// One fit in a pool, on one worker and on two.
import type { KccaOptions } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { round, table } from "./measure.js";
import { realWorkloads } from "./real-data.js";
import { type Cells, flat, generate, WORKLOADS, type Workload } from "./workloads.js";

export async function oneFitOnTwoWorkers(): Promise<void> {
  const row = table("One fit in a pool, in ms", "Work", "One worker", "Two workers", "Speed-up");
  const index: Workload<Cells> = realWorkloads().index ?? generate({ ...WORKLOADS.embeddings, k: 512 });
  const cases: [string, KccaOptions, number][] = [
    ["index, 20 iterations", { init: index.init, maxIterations: 20 }, 3],
    ["index, the default call", { seed: 1 }, 2],
    ['index, `effort: "quick"`', { seed: 1, effort: "quick" }, 3],
  ];
  const pools = [createPool({ workers: 1 }), createPool({ workers: 2 })];
  for (const [name, options, turns] of cases) {
    const best = [Infinity, Infinity];
    for (let turn = 0; turn < turns; turn++) {
      for (const [place, pool] of pools.entries()) {
        const start = performance.now();
        await pool.kcca(flat(index), index.k, options);
        best[place] = Math.min(best[place], performance.now() - start);
      }
    }
    row(name, ...best, `${round(best[0] / best[1])}×`);
  }
  for (const pool of pools) pool.close();
}
