// `kcentroids/worker`: the library's functions as promises, on other threads.
import { callback, checkOptions, wholeNumber } from "../check.js";
import { compileEmbedded } from "../engine/embedded.js";
import { setCompiler } from "../engine/module.js";
import { nodeModule } from "../engine/node.js";
import { KCentroidsError } from "../errors.js";
import { CALLS } from "./calls.js";
import { runCall } from "./run.js";
import { Scheduler } from "./scheduler.js";
import { createDefaultWorker } from "./thread.js";
import type { Pool, PoolOptions, WorkerLike } from "./types.js";

export type { CallOptions, ModuleUrl, Pool, PooledOptions, PoolOptions, WorkerLike } from "./types.js";

/** Each worker holds a copy of the data, so more than this are started only when asked for. */
const MOST_BY_DEFAULT = 8;

/**
 * Makes a pool of workers that offers the library's functions as promises, so that a page never freezes.
 * Workers start at the first call. Results have the same bits as those of the synchronous functions.
 *
 * @example
 * const pool = createPool();
 * const model = await pool.kcca(rows, 4, { signal, onProgress: (fraction) => (bar.value = fraction) });
 */
export function createPool(options?: PoolOptions): Pool {
  const { workers = Math.min(countCores(), MOST_BY_DEFAULT), createWorker = createDefaultWorker } = checkOptions(
    options,
    { workers: wholeNumber(1, 256), createWorker: callback<() => WorkerLike>() },
  );
  setCompiler(compileEmbedded);
  const scheduler = new Scheduler(workers, createWorker);
  const closing = new AbortController();
  const names = Object.keys(CALLS) as (keyof typeof CALLS)[];
  const calls = names.map((name) => [name, (...args: unknown[]) => runCall(scheduler, closing.signal, name, args)]);
  return {
    ...Object.fromEntries(calls),
    workers,
    close() {
      closing.abort(new KCentroidsError("WORKER_FAILED", "The pool is closed. Make another with createPool."));
      scheduler.stopWorkers();
    },
  };
}

function countCores(): number {
  const os = nodeModule<{ availableParallelism(): number }>("os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2;
}
