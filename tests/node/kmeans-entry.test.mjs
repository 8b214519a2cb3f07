// `kcentroids/kmeans` against `kcca`, which it must agree with to the bit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { KCentroidsError, kcca } from "kcentroids";
import { kmeans, predict } from "kcentroids/kmeans";
import { iris, wine } from "../helpers/data.mjs";
import { generator } from "../helpers/random.mjs";

function assertAgrees(data, k, options) {
  const small = kmeans(data, k, { seed: 1, ...options });
  const full = kcca(data, k, { seed: 1, ...options, algorithm: "lloyd", improve: false });
  for (const member of ["k", "seed", "labels", "centroids", "distances", "objective", "iterations", "converged"]) {
    assert.deepEqual(small[member], full[member], member);
  }
  assert.deepEqual(
    [small.sizes, small.warnings.map(({ code }) => code)],
    [full.clusters.map(({ size }) => size), full.warnings.map(({ code }) => code)],
  );
  assert.deepEqual(small.predict(data), small.labels);
}

function table(rows, width, Type, cell) {
  const { uniform } = generator(rows + width);
  return { data: Type.from({ length: rows * width }, () => cell(uniform())), shape: [rows, width] };
}

const firstRows = ({ data, shape: [, width] }, k) => ({ data: data.slice(0, k * width), shape: [k, width] });

test("it finds the best partition of iris", () => {
  assert.ok(Math.abs(kmeans(iris, 3, { seed: 1 }).objective - 78.851441426) < 1e-6);
});

test("every option means what it does in kcca", () => {
  const weights = wine.map((_, row) => row % 3);
  const starts = [{}, { init: "random" }, { init: wine.slice(0, 5) }, { init: Array(5).fill(wine[0]) }];
  const limits = [{}, { restarts: 3 }, { maxIterations: 0 }, { maxIterations: 2 }, { tolerance: 0.05 }, { weights }];
  for (const start of starts) for (const limit of limits) assertAgrees(wine, 5, { ...start, ...limit });
  assertAgrees(wine, 1);
});

// One shape for each way of assigning rows.
const SHAPES = {
  few: [20, 2, 3],
  narrow: [1500, 12, 9],
  tree: [4000, 3, 80],
  wide: [600, 130, 30],
  column: [300, 1, 4],
};
for (const [name, [rows, width, k]] of Object.entries(SHAPES)) {
  test(`${name} data gets the labels of kcca, in every type and with ties`, () => {
    const tables = [
      table(rows, width, Float64Array, (draw) => 1e6 + draw),
      table(rows, width, Float32Array, (draw) => draw),
      table(rows, width, Uint8Array, (draw) => 6 * draw),
    ];
    for (const data of tables) {
      assertAgrees(data, k, { init: firstRows(data, k) });
      assertAgrees(data, k, { restarts: 2 });
    }
  });
}

test("too few distinct rows give fewer clusters and a warning", () => {
  assertAgrees([1, 1, 2, 2, 2], 4);
  assert.equal(kmeans([1, 1, 2, 2, 2], 4).warnings[0].code, "FEWER_CLUSTERS");
});

test("a drawn seed repeats the fit, and saved centroids predict", () => {
  const model = kmeans(wine, 6);
  assert.deepEqual(kmeans(wine, 6, { seed: model.seed }), model);
  assert.deepEqual(predict(JSON.parse(JSON.stringify(model.centroids)), wine), model.labels);
  model.centroids[0].fill(0);
  assert.deepEqual(model.predict(wine), model.labels);
  assert.deepEqual(model.predict([]), new Int32Array());
});

test("bad input gets a clear error of the library's class", () => {
  const model = kmeans(iris, 3);
  const cases = [
    ["INVALID_DATA", /use kcca/, () => kmeans([{ x: 1 }], 1)],
    ["INVALID_DATA", /Row 1, column 0 is null.*use kcca/, () => kmeans([[1], [null]], 1)],
    ["INVALID_DATA", /Row 1, column 0 is missing.*use kcca/, () => kmeans(Float32Array.of(1, NaN), 1)],
    ["INVALID_DATA", /Row 0, column 1 is Infinity/, () => kmeans([[1, Infinity]], 1)],
    ["INVALID_DATA", /Row 0, column 2 is missing/, () => model.predict([[1, 2, NaN, 4]])],
    ["INVALID_DATA", /below 1e-100/, () => kmeans([1e-200, 2e-200], 2)],
    ["INVALID_DATA", /no rows/, () => kmeans([], 1)],
    ["INVALID_DATA", /no columns/, () => kmeans([[]], 1)],
    ["INVALID_DATA", /Row 1 has 1 values/, () => kmeans([[1, 2], [3]], 1)],
    ["INVALID_DATA", /1 columns, but the centroids have 4/, () => model.predict(iris[0])],
    ["INVALID_K", /from 1 to 150/, () => kmeans(iris, 2.5)],
    ["INVALID_K", /1 to 1, the number of rows with some weight/, () => kmeans([1, 2], 2, { weights: [0, 1] })],
    ["INVALID_OPTION", /weights\[1\]/, () => kmeans([1, 2], 1, { weights: [1, -1] })],
    ["INVALID_OPTION", /3 centroids of 4 values, but holds 2/, () => kmeans(iris, 3, { init: iris.slice(0, 2) })],
    ["INVALID_OPTION", /In init/, () => kmeans([1, 2], 1, { init: [NaN] })],
    ["INVALID_OPTION", /In centroids/, () => predict([], iris)],
    ["INVALID_OPTION", /Did you mean "kmeans\+\+"/, () => kmeans(iris, 3, { init: "k-means++" })],
    ["UNKNOWN_OPTION", /Did you mean "restarts"/, () => kmeans(iris, 3, { restart: 2 })],
  ];
  for (const [code, message, call] of cases) {
    assert.throws(call, KCentroidsError);
    assert.throws(call, { code, message });
  }
});
