// What the package costs an application: bytes, start-up, memory, and how well a pool uses and frees its workers.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { kcca } from "kcentroids";
import { createPool, type Pool } from "kcentroids/worker";

const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];
const gzipped = (bytes: Uint8Array): string => `${(gzipSync(bytes, { level: 9 }).length / 1000).toFixed(1)} KB`;
const report = (name: string, figure: string): void => console.log(`${name.padEnd(52)}${figure}`);

/** Rows without clear clusters, so that a fit takes many iterations. */
function noise(rows: number, columns: number): number[][] {
  let state = 1;
  const next = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return Array.from({ length: rows }, () => Array.from({ length: columns }, next));
}

function reportSizes(): void {
  report("kcentroids.wasm, gzipped", gzipped(readFileSync("pkg/kcentroids.wasm")));
  for (const entry of ["", "/kmeans", "/slim", "/worker", "/plot", "/table"].map((path) => `kcentroids${path}`)) {
    const stdin = { contents: `export * from "${entry}";`, resolveDir: "." };
    const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
    report(`All of ${entry}, minified and gzipped`, gzipped(bundle.contents));
  }
}

function reportStartUp(): void {
  const script = `
    const rows = ${JSON.stringify(noise(150, 4))};
    const start = performance.now();
    (await import("kcentroids")).kcca(rows, 3, { seed: 1 });
    console.log(performance.now() - start);`;
  const once = (): number => Number(execFileSync(process.execPath, ["--input-type=module", "--eval", script]));
  report(
    "Import and a first fit of 150 x 4, median of 11",
    `${median(Array.from({ length: 11 }, once)).toFixed(1)} ms`,
  );
}

function reportMemory(): void {
  const rows = noise(150, 4);
  const heldAfter = (fits: number): string => {
    for (let seed = 0; seed < fits; seed++) kcca(rows, 3, { seed, restarts: 1 });
    // Buffers are freed only at the collection after the one that found them dead.
    for (let round = 0; round < 2; round++) globalThis.gc?.();
    const { heapUsed, external } = process.memoryUsage();
    return `${((heapUsed + external) / 1e6).toFixed(1)} MB`;
  };
  report("Heap and wasm memory after 1,000 fits", heldAfter(1000));
  report("The same after 10,000 more", heldAfter(10_000));
}

async function reportSpeedUp(name: string, work: (pool: Pool) => Promise<unknown>): Promise<void> {
  const pools = [createPool({ workers: 1 }), createPool({ workers: 2 })];
  const best = [Infinity, Infinity];
  for (let round = 0; round < 3; round++) {
    for (const [index, pool] of pools.entries()) {
      const start = performance.now();
      await work(pool);
      best[index] = Math.min(best[index], performance.now() - start);
    }
  }
  for (const pool of pools) pool.close();
  const [one, two] = best;
  report(`${name}, two workers against one`, `${(one / two).toFixed(2)}x (${one.toFixed(0)} and ${two.toFixed(0)} ms)`);
}

async function reportAbort(rows: number[][]): Promise<void> {
  const pool = createPool({ workers: 2 });
  const controller = new AbortController();
  const call = pool.kcca(rows, 20, { restarts: 10_000, signal: controller.signal });
  await new Promise((resolve) => setTimeout(resolve, 500));
  const [start, usage] = [performance.now(), process.cpuUsage()];
  controller.abort();
  await call.catch(() => {});
  report("From an abort to the rejection", `${(performance.now() - start).toFixed(1)} ms`);
  await new Promise((resolve) => setTimeout(resolve, 500));
  report("Processor time used in the next half second", `${(process.cpuUsage(usage).user / 1000).toFixed(1)} ms`);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
reportSizes();
reportStartUp();
reportMemory();
const rows = noise(20_000, 8);
await reportSpeedUp("16 restarts", (pool) => pool.kcca(rows, 12, { seed: 1, restarts: 16 }));
await reportSpeedUp("A sweep of k to 12", (pool) => pool.chooseK(rows, { seed: 1, max: 12 }));
await reportSpeedUp("16 bootstrap samples", (pool) => pool.stability(rows, 8, { seed: 1, samples: 16 }));
await reportAbort(rows);
