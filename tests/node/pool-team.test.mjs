// One large fit on several workers, which each assign a share of the rows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { kcca } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { generator } from "../helpers/random.mjs";

const K = 400;
const { normal } = generator(1);
const data = { data: Float32Array.from({ length: 8003 * 64 }, normal), shape: [8003, 64] };
const SHORT = { seed: 1, maxIterations: 3 };

/** A pool that tells which of its workers have sent labels to the others. */
function watchedPool(t, size) {
  const senders = new Set();
  const createWorker = () => {
    const worker = new Worker(new URL(import.meta.resolve("kcentroids/worker-script")));
    return worker.on("message", ({ type }) => type === "piece" && senders.add(worker));
  };
  const pool = createPool({ workers: size, createWorker });
  t.after(() => pool.close());
  return { pool, senders };
}

test("a team of any size gives the bits of the synchronous call", async (t) => {
  const weights = Array.from({ length: 8003 }, (_, row) => row % 5);
  for (const [size, given, options] of [
    [2, data, SHORT],
    [3, data, { ...SHORT, effort: "quick", weights }],
    [2, { ...data, data: data.data.with(70, Number.NaN) }, { ...SHORT, init: "random", improve: false }],
    [3, data, { ...SHORT, effort: "quick", family: "cosine", outliers: 0.01 }],
  ]) {
    const { pool, senders } = watchedPool(t, size);
    assert.deepEqual(await pool.kcca(given, K, options), kcca(given, K, options));
    assert.equal(senders.size, size);
  }
});

test("a team without a seed agrees on one, and later calls wait their turn", async (t) => {
  const { pool } = watchedPool(t, 2);
  const options = { effort: "quick", maxIterations: 2 };
  for (const model of await Promise.all([pool.kcca(data, K, options), pool.kcca(data, K, options)]))
    assert.deepEqual(model, kcca(data, K, { ...options, seed: model.seed }));
});

test("an error, an abort or the death of one worker ends the whole team, and the pool goes on", async (t) => {
  const { pool, senders } = watchedPool(t, 2);
  const infinite = { ...data, data: data.data.with(64, Number.POSITIVE_INFINITY) };
  await assert.rejects(pool.kcca(infinite, K), { name: "KCentroidsError", code: "INVALID_DATA", message: /Row 1,/ });

  const controller = new AbortController();
  const aborted = pool.kcca(data, K, { signal: controller.signal, onProgress: () => controller.abort("enough") });
  await assert.rejects(aborted, (reason) => reason === "enough");

  senders.clear();
  const killed = pool.kcca(data, K, { onProgress: () => [...senders].at(-1)?.terminate() });
  await assert.rejects(killed, { code: "WORKER_FAILED" });
  assert.equal((await pool.kcca(data, K, { ...SHORT, effort: "quick" })).k, K);
});
