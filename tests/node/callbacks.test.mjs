import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMatrix, kcca } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, wine } from "../helpers/data.mjs";
import { blobs } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { column, euclidean, manhattan, mean } from "../helpers/statistics.mjs";

const fit = (family, options) => kcca(iris, 3, { family, seed: 1, ...options });

test("a distance that returns nonsense is an error that shows it", () => {
  const results = [
    [NaN, /NaN/],
    [-1, /-1/],
    [Infinity, /Infinity/],
    [Promise.resolve(1), /a Promise/],
    ["1", /"1"/],
    [undefined, /undefined/],
  ];
  for (const [result, message] of results) {
    assertFails(() => fit({ distance: () => result }), "INVALID_CALLBACK", message);
    assertFails(() => fit({ similarity: () => result }), "INVALID_CALLBACK", message);
    assertFails(
      () =>
        kcca(
          [
            [0, 1],
            [1, 0],
          ],
          2,
          { family: { binary: () => result } },
        ),
      "INVALID_CALLBACK",
      message,
    );
  }
  for (const result of [[1, 2], [1, 2, 3, NaN], null, 4]) {
    assertFails(
      () => fit({ distance: "euclidean", centroid: () => result }),
      "INVALID_CALLBACK",
      /an array of 4 finite/,
    );
  }
  assertFails(() => fit({ distance: "euclidean", preprocess: () => [] }), "INVALID_CALLBACK", /preprocess.*row 0/);
});

test("a distance that returns random values ends at the cap", () => {
  const model = fit({ distance: generator(1).uniform, centroid: "mean" }, { maxIterations: 20 });
  assert.deepEqual([model.iterations, model.converged, model.k], [20, false, 3]);
});

test("a callback's exception arrives as the same object, wherever it is thrown", () => {
  for (const thrown of [new RangeError("mine"), { code: "X", message: "like the engine's own" }, undefined]) {
    const fail = () => {
      throw thrown;
    };
    const calls = [
      () => fit({ distance: fail }),
      () => fit({ distance: "euclidean", centroid: fail }),
      () => fit({ distance: "euclidean", preprocess: fail }),
      () => fit("kmeans", { onIteration: fail }),
      () => distanceMatrix(iris, { family: { similarity: fail } }),
    ];
    for (const call of calls) assert.throws(call, (error) => error === thrown);
  }
});

test("100,000 exceptions leak nothing", () => {
  const thrown = new Error("again");
  const family = {
    distance() {
      throw thrown;
    },
  };
  const data = { data: new Float64Array(iris.flat()), shape: [150, 4] };
  // Wasm memory counts as external. Had the data leaked, it would grow by 480 MB.
  const before = process.memoryUsage().external;
  for (let call = 0; call < 100_000; call++)
    assert.throws(
      () => kcca(data, 2, { family, seed: 1 }),
      (error) => error === thrown,
    );
  assert.ok(process.memoryUsage().external - before < 150e6);
  assertClose(fit("kmeans").objective, 78.851441426146);
});

test("a callback may fit a model of its own, even one that grows the memory", () => {
  let size = 1000;
  const centroid = (rows) => {
    size = Math.min(4 * size, 4e6);
    kcca({ data: new Float32Array(size).fill(1), shape: [size / 4, 4] }, 1);
    return kcca(rows, 1).centroids[0];
  };
  const options = { init: iris.slice(0, 3), maxIterations: 7 };
  const distance = (row, center) => distanceMatrix([row], { to: [center] })[0][0];
  assertClose(fit({ distance, centroid }, options).centroids, fit("kmeans", options).centroids);
});

test("metric: true skips most calls and changes nothing", () => {
  const { rows } = blobs(
    Array.from({ length: 12 }, (_, i) => [3 * (i % 4), 3 * (i >> 2)]),
    100,
    1,
  );
  const [plain, pruned] = [false, true].map((metric) => {
    let calls = 0;
    const distance = (row, centroid) => {
      calls++;
      return manhattan(row, centroid);
    };
    const model = kcca(rows, 12, {
      family: { distance, centroid: "median", metric },
      init: rows.slice(0, 12),
      seed: 1,
    });
    return { model, calls };
  });
  assert.deepEqual(pruned.model, plain.model);
  assert.ok(pruned.calls < plain.calls / 3, `${pruned.calls} calls against ${plain.calls}`);
});

test("a similarity s is the distance sqrt(1 - s)", () => {
  const similarity = (a, b) => Math.exp(-euclidean(a, b));
  assertClose(distanceMatrix([0, 1], { family: { similarity } })[0], [0, Math.sqrt(1 - Math.exp(-1))]);
});

test("a binary distance gets the 2-by-2 table in order", () => {
  const binary = (both, centroidOnly, rowOnly, neither) => 1000 * both + 100 * centroidOnly + 10 * rowOnly + neither;
  const [row, to] = [
    [1, 0, 0, 1, 1, 1, 0, 0, 0, 0],
    [1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
  ];
  assert.deepEqual(distanceMatrix([row], { family: { binary }, to: [to] }), [[1234]]);
});

test("preprocess applies to the fit and to new rows, and may change their length", () => {
  const preprocess = (row) => [Math.log(row[0]), row[6]];
  const family = { distance: "euclidean", centroid: "mean", squared: true, preprocess };
  const [model, expected] = [kcca(wine, 3, { family, seed: 1 }), kcca(wine.map(preprocess), 3, { seed: 1 })];
  assert.deepEqual([model.centroids, model.predict(wine)], [expected.centroids, expected.labels]);
});

test("the optimiser finds smooth and kinked minima, within any bounds", () => {
  const center = (family) => kcca(iris, 1, { family }).centroids[0];
  const means = iris[0].map((_, j) => mean(column(iris, j)));
  assertClose(center({ distance: euclidean, squared: true }), means, 1e-6);
  assertClose(center({ distance: euclidean, squared: true, bounds: [2, 4] }), [4, means[1], means[2], 2], 1e-6);
  assertClose(
    center({
      distance: (row, c) =>
        euclidean(
          row.map((x) => x + 9),
          c,
        ) ** 2,
    }),
    means.map((x) => x + 9),
    1e-6,
  );
  assertClose(
    kcca(iris, 1, { family: { distance: manhattan } }).objective,
    kcca(iris, 1, { family: "kmedians" }).objective,
  );
});

test("onIteration hears every step, and can stop the fit", () => {
  const reports = [];
  const options = { init: "random", restarts: 2, improve: false, algorithm: "lloyd", scale: "standard" };
  const model = fit("kmeans", { ...options, onIteration: (report) => reports.push(report) });
  assert.deepEqual(model, fit("kmeans", options));
  assert.deepEqual(
    reports.filter(({ iteration }) => iteration === 1).map(({ restart }) => restart),
    [0, 1],
  );
  assertClose(Math.min(...reports.map(({ objective }) => objective)), model.objective);
  assert.equal(reports.at(-1).changes, 0);
  assert.ok(reports.every(({ centroids }) => centroids.length === 3 && centroids.every(([length]) => length > 4)));

  const stopped = fit("kmeans", { ...options, onIteration: ({ iteration }) => iteration < 2 });
  assert.deepEqual([stopped.iterations, stopped.converged, stopped.predict(iris)], [2, false, stopped.labels]);
  assertClose(stopped.objective, reports[1].objective);
});

test("a cycle ends the fit with a warning", () => {
  // Each centroid jumps to the far side of the origin, so the two clusters trade places for ever.
  const family = { distance: "euclidean", centroid: (rows) => [-mean(column(rows, 0))] };
  const model = kcca([-2, -1, 1, 2], 2, { family, init: [[-1], [1]] });
  assert.deepEqual([model.iterations, model.converged, model.warnings[0].code], [2, false, "CYCLE"]);
});
