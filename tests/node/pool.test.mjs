import assert from "node:assert/strict";
import { getEventListeners, once } from "node:events";
import { after, describe, test } from "node:test";
import { Worker } from "node:worker_threads";
import { KCentroidsError, kcca } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { iris, wine } from "../helpers/data.mjs";

const pool = createPool({ workers: 2 });
after(() => pool.close());

const moduleOf = (code) => new URL(`data:text/javascript,${encodeURIComponent(code)}`);
const familyOf = (distance) => moduleOf(`export default { distance: ${distance}, centroid: "median" };`);
const ENDLESS = { restarts: 1e6 };

/** A pool whose workers the test can see. */
function watchedPool(t, size) {
  const workers = [];
  const createWorker = () => {
    workers.push(new Worker(new URL(import.meta.resolve("kcentroids/worker-script"))));
    return workers.at(-1);
  };
  const watched = createPool({ workers: size, createWorker });
  t.after(() => watched.close());
  return { watched, workers };
}

describe("results", () => {
  test("have the bits of the synchronous call with any number of workers", async (t) => {
    for (const size of [1, 2, 3, 5]) {
      const { watched, workers } = watchedPool(t, size);
      for (const options of [{ restarts: 7 }, { restarts: 3, family: "kmedians", init: "random" }, {}]) {
        const seeded = { seed: 11, ...options };
        assert.deepEqual(await watched.kcca(wine, 6, seeded), kcca(wine, 6, seeded));
      }
      assert.equal(workers.length, size);
    }
  });

  test("are real models, and report the seed that reproduces them", async () => {
    const model = await pool.kcca(iris, 7, { restarts: 4 });
    const again = kcca(iris, 7, { restarts: 4, seed: model.seed });
    assert.deepEqual(model.toJSON(), again.toJSON());
    assert.deepEqual(model.predict(iris), again.labels);
  });

  test("of many calls at once each reach their own caller", async () => {
    const counts = Array.from({ length: 20 }, (_, index) => index + 1);
    const { signal } = new AbortController();
    const models = await Promise.all(counts.map((k) => pool.kcca(iris, k, { seed: k, signal })));
    assert.deepEqual(
      models,
      counts.map((k) => kcca(iris, k, { seed: k })),
    );
  });
});

describe("data", () => {
  const reactive = (value) => new Proxy(value, {});
  const records = iris.map(([a, b, c]) => ({ ["__proto__"]: a, constructor: b, c }));
  const FORMS = {
    "one column": iris.map(([first]) => first),
    "typed rows": iris.map((row) => Float32Array.from(row)),
    "a flat view": { data: Float64Array.from([9, ...iris.flat()]).subarray(1), shape: [150, 4] },
    "a Buffer": Buffer.from([1, 2, 3, 50, 51, 90]),
    "numbers as text": iris.map((row, index) => (index > 70 ? row.map(String) : row)),
    "records with awkward names": records,
    "records with keys in any order": iris.map(([a, b], index) => (index % 2 ? { a, b } : { b, a })),
    "proxies of rows": reactive(iris.map(reactive)),
    "proxies of records": reactive(records.map(reactive)),
  };
  for (const [form, data] of Object.entries(FORMS)) {
    test(`may be ${form}`, async () => {
      const options = reactive({ seed: 1, weights: reactive(Array(data.length ?? 150).fill(2)) });
      assert.deepEqual(await pool.kcca(data, 3, options), kcca(data, 3, options));
    });
  }

  test("is read at the call, even if the call has to wait, and is left as it was", async () => {
    const data = Float64Array.of(0, 1, 8, 9);
    const calls = [pool.kcca(wine, 5), pool.kcca(data, 2)];
    data.fill(3);
    assert.equal((await Promise.all(calls))[1].objective, 1);
    assert.deepEqual(data, Float64Array.of(3, 3, 3, 3));
  });
});

describe("custom families", () => {
  test("come as a module's URL, and serve predict", async () => {
    const distance = (row, centroid) => Math.abs(row[2] - centroid[2]);
    const expected = kcca(iris, 3, { seed: 1, restarts: 2, family: { distance, centroid: "median" } });
    for (const family of [familyOf(distance), familyOf(distance).href]) {
      const model = await pool.kcca(iris, 3, { seed: 1, restarts: 2, family });
      assert.deepEqual(model.distances, expected.distances);
      assert.deepEqual(model.distancesTo(iris), expected.distancesTo(iris));
    }
  });

  test("are refused as functions, with advice", async () => {
    const message = /options\.family\.distance is a function.*URL/;
    await assert.rejects(pool.kcca(iris, 3, { family: { distance: () => 0 } }), { code: "INVALID_OPTION", message });
    await assert.rejects(pool.kcca(iris, 3, { onIteration() {} }), { message: /onIteration.*onProgress/ });
  });

  test("pass on their exceptions, and explain a bad module", async () => {
    const fit = (family) => pool.kcca(iris, 3, { family });
    await assert.rejects(fit(familyOf('() => { throw new RangeError("mine"); }')), new RangeError("mine"));
    await assert.rejects(fit(familyOf("() => { throw () => {}; }")), { code: "INVALID_CALLBACK" });
    await assert.rejects(fit(moduleOf("export const a = 1;")), { code: "INVALID_OPTION", message: /default export/ });
    await assert.rejects(fit(new URL("missing.js", import.meta.url)), { message: /missing\.js could not be imported/ });
  });
});

describe("errors", () => {
  test("are those of the synchronous call", async () => {
    const badData = [[[1, 2], [3]], [], undefined, [{ a: 1 }, null]].map((data) => [data, 1]);
    const badOptions = [{ restart: 2 }, { restarts: -1 }, { seed: 0.5 }, null].map((options) => [iris, 3, options]);
    for (const args of [...badData, [iris, 0], ...badOptions]) {
      const error = await pool.kcca(...args).then(assert.fail, (reason) => reason);
      assert.ok(error instanceof KCentroidsError);
      assert.throws(() => kcca(...args), { code: error.code, message: error.message });
    }
  });

  test("name a bad option of the pool or the call", async () => {
    assert.throws(() => createPool({ workers: 0 }), { code: "INVALID_OPTION", message: /workers/ });
    assert.throws(() => createPool({ worker: 2 }), { code: "UNKNOWN_OPTION", message: /Did you mean "workers"/ });
    await assert.rejects(pool.kcca(iris, 3, { signal: new AbortController() }), { message: /must be an AbortSignal/ });
    await assert.rejects(pool.kcca(iris, 3, { onProgress: 1 }), { message: /onProgress must be a function/ });
    await assert.rejects(pool.kcca([[Symbol()]], 1), { code: "INVALID_DATA" });
    await assert.rejects(createPool({ createWorker: () => {} }).kcca(iris, 3), { message: /must be a Worker/ });
  });
});

describe("progress", () => {
  test("rises, and ends at 1", async () => {
    const fractions = [];
    await pool.kcca(wine, 8, { restarts: 40, onProgress: (fraction) => fractions.push(fraction) });
    assert.ok(fractions.length > 2 && fractions[0] >= 0);
    assert.deepEqual(
      fractions,
      fractions.toSorted((a, b) => a - b),
    );
    assert.equal(fractions.indexOf(1), fractions.length - 1);
  });

  test("of segment comes while it searches, and it can be stopped there", async (t) => {
    const fractions = [];
    await pool.segment(wine, { onProgress: (fraction) => fractions.push(fraction) });
    assert.ok(fractions[0] < 0.5 && fractions.at(-1) === 1);

    const controller = new AbortController();
    const options = { k: { max: 40 }, signal: controller.signal, onProgress: () => controller.abort("enough") };
    await assert.rejects(watchedPool(t, 1).watched.segment(wine, options), (reason) => reason === "enough");
  });

  test("that throws ends the call with that exception", async () => {
    const mine = new Error("mine");
    const onProgress = () => {
      throw mine;
    };
    await assert.rejects(pool.kcca(wine, 8, { ...ENDLESS, onProgress }), (thrown) => thrown === mine);
  });
});

describe("stopping", () => {
  test("an abort rejects within the turn of the event loop, ends the workers, and spares other calls", async (t) => {
    const { watched, workers } = watchedPool(t, 2);
    const controller = new AbortController();
    const { signal } = controller;
    const reasons = [];
    await new Promise((onProgress) => {
      watched.kcca(wine, 8, { ...ENDLESS, signal, onProgress }).catch((reason) => reasons.push(reason));
    });
    const waiting = watched.kcca(iris, 3);
    const exits = workers.map((worker) => once(worker, "exit"));
    controller.abort("enough");
    await new Promise(setImmediate);
    assert.deepEqual(reasons, ["enough"]);
    assert.equal((await Promise.all(exits)).length, 2);
    assert.equal((await waiting).k, 3);
  });

  test("an abort before a call's turn starts and ends no worker", async (t) => {
    const { watched, workers } = watchedPool(t, 1);
    await assert.rejects(watched.kcca(iris, 3, { signal: AbortSignal.abort() }), { name: "AbortError" });
    assert.equal(workers.length, 0);
    const controller = new AbortController();
    const [running, waiting] = [watched.kcca(iris, 3), watched.kcca(iris, 3, { signal: controller.signal })];
    controller.abort();
    await assert.rejects(waiting, { name: "AbortError" });
    assert.equal((await running).k, 3);
    assert.equal(workers.length, 1);
  });

  test("no listener stays on a signal, however its calls end", async (t) => {
    const { watched } = watchedPool(t, 1);
    const controller = new AbortController();
    const { signal } = controller;
    const listeners = () => getEventListeners(signal, "abort").length;
    const calls = [watched.kcca(iris, 3, { signal }), watched.kcca(iris, 0, { signal })];
    assert.equal(listeners(), 1);
    await Promise.allSettled(calls);
    assert.equal(listeners(), 0);

    const closing = createPool({ workers: 1 });
    const closed = closing.kcca(wine, 8, { ...ENDLESS, signal });
    const aborted = watched.kcca(wine, 8, { ...ENDLESS, signal });
    closing.close();
    await assert.rejects(closed, { code: "WORKER_FAILED" });
    controller.abort();
    await assert.rejects(aborted, { name: "AbortError" });
    assert.equal(listeners(), 0);
  });

  test("a worker that dies rejects its own call only", async () => {
    const fatal = { family: familyOf("() => process.exit(7)"), restarts: 1 };
    const calls = [pool.kcca(wine, 3, { restarts: 1 }), pool.kcca(iris, 3, fatal), pool.kcca(iris, 4)];
    const [first, second, third] = await Promise.allSettled(calls);
    assert.deepEqual([first.value.k, second.reason.code, third.value.k], [3, "WORKER_FAILED", 4]);
    assert.match(second.reason.message, /code 7/);
  });

  test("a worker that dies while idle is replaced", async (t) => {
    const { watched, workers } = watchedPool(t, 1);
    await watched.kcca(iris, 3);
    await workers[0].terminate();
    assert.equal((await watched.kcca(iris, 3)).k, 3);
  });

  test("close rejects running, waiting and later calls", async (t) => {
    const { watched, workers } = watchedPool(t, 1);
    const calls = [watched.kcca(wine, 8, ENDLESS), watched.kcca(iris, 3)];
    watched.close();
    calls.push(watched.kcca(iris, 3));
    await Promise.all(calls.map((call) => assert.rejects(call, { code: "WORKER_FAILED", message: /closed/ })));
    assert.equal(workers.length, 1);
  });
});
