// Each algorithm, start and improvement, by what defines it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { comparePartitions, kcca } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, wine } from "../helpers/data.mjs";
import { blobs, withGaps } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { mean } from "../helpers/statistics.mjs";

const ALONE = { restarts: 1, improve: false };
const grid = (side, step) =>
  Array.from({ length: side * side }, (_, i) => [step * (i % side), step * Math.floor(i / side)]);
const nine = blobs(grid(3, 12), 40, 1);
const bestOfNine = kcca(nine.rows, 9, { init: { labels: nine.labels } }).objective;
const overSeeds = (options) =>
  mean(Array.from({ length: 10 }, (_, seed) => kcca(nine.rows, 9, { seed, ...options }).objective / bestOfNine));

test("every algorithm ends near the optimum from a fair start, with labels that agree", () => {
  const init = grid(3, 12).map(([x, y]) => [x + 3, y - 2]);
  for (const algorithm of [
    "lloyd",
    "hartigan",
    "macqueen",
    "jancey",
    "annealing",
    "competitive",
    "neuralGas",
    "miniBatch",
  ]) {
    const model = kcca(nine.rows, 9, { algorithm, init, seed: 1 });
    assertClose(model.objective, bestOfNine, algorithm === "miniBatch" ? 0.01 : 1e-12);
    assert.deepEqual([model.converged, model.predict(nine.rows)], [true, model.labels], algorithm);
    for (const [data, options] of [
      [penguins, { family: "kmeans", scale: "standard" }],
      [iris, { family: algorithm === "hartigan" ? "kmeans" : "cosine" }],
    ]) {
      const other = kcca(data, 3, { algorithm, seed: 1, restarts: 5, ...options });
      assert.deepEqual(other.predict(data), other.labels, algorithm);
      assert.ok(other.objective < 1.3 * kcca(data, 3, { seed: 1, ...options }).objective, algorithm);
    }
  }
});

test("after Hartigan's method no single move helps, also with weights, gaps and categories", () => {
  const few = wine.filter((_, row) => row % 4 === 0);
  const weights = few.map((_, row) => 1 + (row % 3));
  for (const [data, more] of [
    [few, {}],
    [few, { weights }],
    [withGaps(few, 17), {}],
    [penguins.filter((_, row) => row % 8 === 0), {}],
  ]) {
    const options = { family: "kmeans", scale: "standard", ...more };
    const { labels, objective, clusters } = kcca(data, 4, {
      ...options,
      ...ALONE,
      algorithm: "hartigan",
      init: "random",
      seed: 2,
    });
    // The sum of squares about the means of the given labels, from the distances to them.
    const costOf = (moved) => {
      const distances = kcca(data, 4, { ...options, init: { labels: moved }, maxIterations: 0 }).distancesTo(data);
      const available = (row) => mean(Object.values(data[row]).map((cell) => Number(cell !== null)));
      return (
        data.length *
        mean(distances.map((to, row) => (more.weights?.[row] ?? 1) * available(row) * to[moved[row]] ** 2))
      );
    };
    assertClose(costOf(labels), objective);
    labels.forEach((own, row) => {
      for (let other = 0; other < 4 && clusters[own].size > 3; other++)
        assert.ok(costOf(labels.with(row, other)) >= objective * (1 - 1e-9));
    });
  }
});

test("Hartigan's method moves a row that Lloyd's leaves", () => {
  const fit = (algorithm) => kcca([0, 4, 7], 2, { init: [[2], [7]], algorithm }).objective;
  assert.deepEqual([fit("lloyd"), fit("hartigan")], [8, 4.5]);
});

test("MacQueen's means follow each row at once", () => {
  const afterOnePass = (algorithm) =>
    kcca([0, 1, 4, 6, 20], 2, { init: { labels: [0, 1, 1, 1, 1] }, algorithm, maxIterations: 1 }).centroids;
  assert.deepEqual(
    [afterOnePass("lloyd"), afterOnePass("macqueen")],
    [
      [[0.5], [10]],
      [[2.75], [20]],
    ],
  );
});

test("MacQueen's single pass starts at the first rows that differ, and sees each row once", () => {
  // 4 joins the 6s while the other mean is 0, and stays in their mean though it ends nearer to 1.5.
  const model = kcca([0, 0, 6, 4, 2, 11, 11, 2.5, 3], 2, { algorithm: "singlePass" });
  assertClose(model.centroids, [[1.5], [8]]);
  assert.deepEqual([[...model.labels], model.iterations, model.converged], [[0, 0, 1, 0, 0, 1, 1, 0, 0], 1, false]);
  const weighted = kcca([0, 10, 1, 12], 2, { algorithm: "singlePass", weights: [3, 1, 1, 1] });
  assert.deepEqual([weighted.centroids, weighted.converged], [[[0.25], [11]], true]);
});

test("under Manhattan, competitive learning and neural gas head for medians, not means", () => {
  const { uniform } = generator(3);
  const skewed = Array.from({ length: 2001 }, () => [Math.log(uniform()) ** 2, 1000 * Math.log(uniform()) ** 2]);
  const [medians] = kcca(skewed, 1, { family: "kmedians" }).centroids;
  const best = kcca(nine.rows, 9, { family: "kmedians", init: { labels: nine.labels } }).objective;
  for (const algorithm of ["competitive", "neuralGas"]) {
    const [steps, options] = [[], { family: "kmedians", algorithm, seed: 1 }];
    kcca(skewed, 1, { ...options, init: [[3, 3000]], onIteration: ({ centroids }) => steps.push(centroids[0]) });
    // The last step before Lloyd's. The means are over four times the medians.
    for (const column of [0, 1]) assertClose(steps[19][column] / medians[column], 1, 0.25);
    assertClose(kcca(nine.rows, 9, { ...options, init: grid(3, 12).map(([x, y]) => [x + 3, y - 2]) }).objective, best);
  }
});

test("the bagged start alone finds planted clusters", () => {
  for (const family of ["kmeans", "kmedians", "kmedoids"]) {
    const { labels } = kcca(nine.rows, 9, { family, init: "bagged", maxIterations: 0, seed: 1 });
    assert.equal(comparePartitions(labels, nine.labels).adjustedRand, 1, family);
  }
  assert.equal(kcca([1, 1, 1, 5, 5], 3, { init: "bagged", seed: 1 }).k, 2);
  assertFails(() => kcca(nine.rows, 301, { init: "bagged" }), "LIMIT_EXCEEDED", /300/);
});

test("Jancey's step goes twice as far as Lloyd's", () => {
  const steps = [];
  kcca([0, 2, 10, 12], 2, {
    init: [[0], [9]],
    algorithm: "jancey",
    onIteration: ({ centroids }) => steps.push(centroids),
  });
  assert.deepEqual(
    [steps[0], steps.at(-1)],
    [
      [[2], [13]],
      [[1], [11]],
    ],
  );
});

test("annealing, neural gas, LBG-U and breathing leave a planted optimum that Lloyd stays in", () => {
  const { rows, labels } = blobs(
    [
      [0, 0],
      [10, 0],
      [16, 0],
    ],
    50,
    0.7,
  );
  const init = [
    [0, -0.5],
    [0, 0.5],
    [13, 0],
  ];
  const best = kcca(rows, 3, { init: { labels } }).objective;
  assert.ok(kcca(rows, 3, { init }).objective > 5 * best);
  for (const options of [
    { algorithm: "annealing" },
    { algorithm: "neuralGas" },
    { improve: "lbgu" },
    { improve: "breathing" },
  ]) {
    for (let seed = 0; seed < 5; seed++) assertClose(kcca(rows, 3, { init, seed, ...options }).objective, best);
  }
});

test("other families gain from breathing too", () => {
  for (const family of ["kmedians", "spatialMedians", "gower", { distance: "maximum", centroid: "mean" }]) {
    const best = kcca(nine.rows, 9, { family, init: { labels: nine.labels } }).objective;
    const fit = (improve) => kcca(nine.rows, 9, { family, init: nine.rows.slice(0, 9), improve, seed: 1 }).objective;
    assert.ok(fit(false) > 1.2 * best);
    assertClose(fit("breathing"), best, 1e-6);
  }
});

test("every start beats rows drawn at random, and the default finds the optimum", () => {
  const atRandom = overSeeds({ init: "random", ...ALONE });
  for (const init of ["kmeans++", "farthest", "hyperplane", "global", "harmonic", "refined", "bagged"]) {
    assert.ok(overSeeds({ init, ...ALONE }) < atRandom, init);
  }
  assert.ok(overSeeds({ init: "random", restarts: 10, improve: false }) < atRandom);
  assertClose(overSeeds({}), 1);
});

test("the farthest start takes the outlier, and the global one needs no seed", () => {
  const { centroids } = kcca([...iris, [50, 50, 50, 50]], 2, { init: "farthest", maxIterations: 0, seed: 1 });
  assert.deepEqual(centroids[1], [50, 50, 50, 50]);
  const [one, other] = [1, 2].map((seed) => kcca(wine, 6, { init: "global", seed, ...ALONE }));
  assert.deepEqual(one.labels, other.labels);
});

test("a weighted grid on the normal density gives the Lloyd-Max quantiser", () => {
  const levels = Array.from({ length: 12_000 }, (_, i) => (i + 0.5) / 1000 - 6);
  const { centroids } = kcca(levels, 4, { weights: levels.map((x) => Math.exp((-x * x) / 2)) });
  assertClose(
    centroids.flat().sort((a, b) => a - b),
    [-1.51, -0.4528, 0.4528, 1.51],
    1e-3,
  );
});

test("one column is solved at least as well as by any number of restarts", () => {
  const normal = generator(4).normal;
  const values = Array.from({ length: 300 }, () => Math.exp(normal()));
  for (const family of ["kmeans", "kmedians"]) {
    for (const k of [2, 7, 23]) {
      assert.ok(
        kcca(values, k, { family }).objective <=
          kcca(values, k, { family, restarts: 20, seed: 1 }).objective * (1 + 1e-12),
      );
    }
  }
});

test("a large search keeps a tiny remote cluster", () => {
  const { rows } = blobs(
    [
      [0, 0],
      [9, 0],
    ],
    60_000,
    1,
  );
  const model = kcca([...rows, [5000, 5000], [5001, 5000]], 3, { seed: 1 });
  assert.deepEqual(model.centroids[2], [5000.5, 5000]);
});

test("a seed repeats a fit, and a drawn seed is reported", () => {
  const model = kcca(wine, 12, { init: "random", ...ALONE });
  assert.deepEqual(kcca(wine, 12, { init: "random", ...ALONE, seed: model.seed }), model);
  assert.notEqual(kcca(wine, 2).seed, kcca(wine, 2).seed);
});

test("maxIterations: 0 wraps a partition made elsewhere, and tolerance stops early", () => {
  const wrapped = kcca([0, 1, 5], 3, { init: [[99], [6], [0]], maxIterations: 0 });
  assert.deepEqual([wrapped.centroids, [...wrapped.labels], wrapped.objective], [[[99], [6], [0]], [2, 2, 1], 2]);
  const [exact, loose] = [0, 0.05].map((tolerance) => kcca(iris, 3, { init: iris.slice(0, 3), tolerance }));
  assert.ok(loose.converged && loose.iterations < exact.iterations);
});
