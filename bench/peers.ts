// The JavaScript peers, each behind one call.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { medians, kmeans as thingKmeans } from "@thi.ng/k-means";
import { kmeans } from "ml-kmeans";
import { ITERATIONS } from "./workloads.js";

type Rows = number[][];
type Distance = (a: ArrayLike<number>, b: ArrayLike<number>) => number;

const require = createRequire(import.meta.url);

/** Some peers move the centroids that they are given. */
const copy = (rows: Rows): Rows => rows.map((row) => [...row]);

export function mlKmeans(rows: Rows, init: Rows, distanceFunction?: Distance): unknown {
  const options = { initialization: copy(init), maxIterations: ITERATIONS, tolerance: 0 };
  return kmeans(rows, init.length, distanceFunction ? { ...options, distanceFunction } : options);
}

export function mlKmeansSeeded(rows: Rows, k: number): unknown {
  return kmeans(rows, k, { seed: 1 });
}

export function skmeans(rows: Rows, init: Rows): unknown {
  return require("skmeans")(rows, init.length, copy(init), ITERATIONS);
}

export function thingMedians(rows: Rows, init: Rows): unknown {
  return thingKmeans(init.length, rows, { initial: copy(init), strategy: medians, maxIter: ITERATIONS });
}

/** kmeans-wasm is built for bundlers, so its wasm is wired up here. It takes no first centroids, and picks its own. */
export async function loadKmeansWasm(): Promise<(rows: Rows, k: number) => unknown> {
  const glue = await import(pathToFileURL(require.resolve("kmeans-wasm/kmeans_wasm_bg.js")).href);
  const module = new WebAssembly.Module(readFileSync(require.resolve("kmeans-wasm/kmeans_wasm_bg.wasm")));
  glue.__wbg_set_wasm(new WebAssembly.Instance(module, { "./kmeans_wasm_bg.js": glue }).exports);
  return (rows, k) => glue.kmeans(rows, k, ITERATIONS);
}
