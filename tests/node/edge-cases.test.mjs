// Small inputs of the kinds that break clustering libraries, with results worked out on paper.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { distanceMatrix, kcca } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";

const SEEDS = Array.from({ length: 12 }, (_, seed) => seed);
const codes = (model) => model.warnings.map(({ code }) => code);
const sorted = (model) => model.centroids.flat().sort((a, b) => a - b);
/** The labels, numbered by first appearance. */
const split = ({ labels }) => Array.from(labels, (label) => [...new Set(labels)].indexOf(label));

test("an emptied cluster takes the worst-fitting row", () => {
  for (const options of [
    {},
    { family: "kmedians" },
    { algorithm: "hartigan" },
    { algorithm: "macqueen" },
    { algorithm: "jancey" },
  ]) {
    const model = kcca([0, 1, 2, 9], 2, { init: [[1], [500]], ...options });
    assert.deepEqual([model.centroids, model.objective], [[[1], [9]], 2]);
  }
});

test("duplicates never crowd out a distinct row", () => {
  const rows = [
    [3, 3],
    [3, 3],
    [3, 3],
    [8, 1],
    [0, 9],
  ];
  for (const init of ["kmeans++", "random", "farthest", "hyperplane", "global", "harmonic", "refined"]) {
    for (const seed of SEEDS) {
      const turned = [...rows.slice(seed % 5), ...rows.slice(0, seed % 5)];
      const model = kcca(turned, 3, {
        seed,
        init,
        restarts: 1,
        improve: false,
        family: seed % 2 ? "kmeans" : "kmedians",
      });
      assert.deepEqual([model.k, model.objective], [3, 0], init);
    }
  }
});

test("fewer distinct rows than k give fewer clusters and a warning", () => {
  for (const options of [
    {},
    { init: "random" },
    { family: "kmedoids" },
    { family: "kmodes" },
    { algorithm: "annealing" },
  ]) {
    const two = kcca([4, 4, 7, 7], 3, options);
    assert.deepEqual([sorted(two), codes(two), two.converged], [[4, 7], ["FEWER_CLUSTERS"], true]);
    const one = kcca(Array(5).fill([0.1, 0.7]), 2, options);
    assert.deepEqual([one.k, codes(one), [...one.secondLabels]], [1, ["FEWER_CLUSTERS"], [-1, -1, -1, -1, -1]]);
  }
});

test("values whose squares overflow or vanish are refused by name", () => {
  assertFails(() => kcca([1e200, -1e200, 0], 2), "INVALID_DATA", /Row 0, column 0 is 1e\+200/);
  assertFails(() => kcca([{ x: 1 }, { x: -Infinity }], 1), "INVALID_DATA", /Row 1, column "x" is -Infinity/);
  assertFails(() => kcca([1e-200, 2e-200, 9e-200], 2), "INVALID_DATA", /below 1e-100/);
  assert.deepEqual(split(kcca([1e-200, 2e-200, 9e-200], 2, { scale: "standard" })), [0, 0, 1]);
});

test("labels, centroids and objective agree when the cap stops a fit", () => {
  const model = kcca([0, 2, 10, 12], 2, { init: [[0], [2]], algorithm: "lloyd", maxIterations: 1 });
  assert.deepEqual(
    [model.centroids, [...model.labels]],
    [
      [[0], [8]],
      [0, 0, 1, 1],
    ],
  );
  assert.deepEqual([model.objective, model.converged, model.iterations], [24, false, 1]);
});

test("the split does not depend on the scale or on an offset", () => {
  for (const options of [{}, { algorithm: "lloyd", tolerance: 1e-4 }, { family: "spatialMedians" }]) {
    for (const scale of [1e-6, 1, 1e6]) {
      assert.deepEqual(
        split(
          kcca(
            [0, 1, 2, 3, 10, 11].map((x) => x * scale),
            2,
            options,
          ),
        ),
        [0, 0, 0, 0, 1, 1],
      );
    }
  }
  for (const options of [{}, { algorithm: "lloyd" }, { algorithm: "hartigan" }]) {
    const model = kcca(
      [0, 1, 8, 9].map((x) => x + 1e12),
      2,
      options,
    );
    assert.deepEqual([split(model), model.objective], [[0, 0, 1, 1], 1]);
  }
});

test("the data and init stay as they were, and share nothing with the model", () => {
  const rows = structuredClone(iris);
  const flat = Float64Array.from(rows.flat());
  for (const options of [{}, { scale: "standard" }, { family: "cosine" }, { maxIterations: 0 }]) {
    const model = kcca(rows, 3, { init: [rows[0], rows[50], rows[100]], ...options });
    const before = model.predict(rows);
    for (const centroid of model.centroids) centroid.fill(-1);
    kcca({ data: flat, shape: [150, 4] }, 3, options);
    assert.deepEqual([rows, [...flat], model.predict(rows)], [iris, iris.flat(), before]);
  }
});

test("a row of weight 0 has no say, but gets a label", () => {
  for (const options of [{}, { init: "farthest" }, { family: "kmedians" }, { scale: "standard" }]) {
    const model = kcca([0, 1, 10, 11, 900], 2, { weights: [1, 1, 1, 1, 0], ...options });
    assertClose(sorted(model), [0.5, 10.5]);
    assert.deepEqual(
      [split(model), model.clusters.map(({ size }) => size)],
      [
        [0, 0, 1, 1, 1],
        [2, 2],
      ],
    );
  }
});

test("seeding uses the family's distance", () => {
  const family = { distance: (row, centroid) => Math.abs(row[0] - centroid[0]) };
  for (const seed of SEEDS) {
    const model = kcca(
      [
        [0, 0],
        [0, 900],
        [1, 0],
        [1, 900],
      ],
      2,
      { family, seed, restarts: 1, improve: false },
    );
    assert.deepEqual(split(model), [0, 0, 1, 1]);
  }
});

test("medians are taken column by column", () => {
  assert.deepEqual(
    kcca(
      [
        [1, 9],
        [2, 0],
        [3, 5],
      ],
      1,
      { family: "kmedians" },
    ).centroids,
    [[2, 5]],
  );
});

test("rows of zeros give no NaN", () => {
  const rows = [
    [0, 0, 0],
    [0, 0, 0],
    [1, 1, 0],
    [0, 1, 1],
    [1, 1, 1],
  ];
  assert.equal(distanceMatrix(rows, { family: "jaccard" })[0][1], 0);
  for (const family of ["jaccard", "ejaccard", "dice", "cosine", "angle", "correlation", "jackknife", "canberra"]) {
    for (const seed of SEEDS) {
      const { centroids, distances, objective } = kcca(rows, 2, { family, seed });
      assert.ok([...centroids.flat(), ...distances, objective].every(Number.isFinite), family);
    }
  }
});

test("swaps free medoids from where alternating sticks", () => {
  const [rows, init] = [
    [0, 1, 2, 10, 11, 12, 30, 31, 32],
    [[10], [30], [32]],
  ];
  const model = kcca(rows, 3, { family: "kmedoids", init });
  assert.deepEqual([sorted(model), model.objective], [[1, 11, 31], 6]);
  assert.equal(kcca(rows, 3, { family: "kmedoids", init, algorithm: "lloyd" }).objective, 31);
});

test("70,000 rows find their medoids without a square matrix", () => {
  const rows = Array.from({ length: 70_000 }, (_, row) => 1000 * (row % 3) + (((row / 3) | 0) % 101));
  assert.deepEqual(sorted(kcca(rows, 3, { family: "kmedoids", seed: 1 })), [50, 1050, 2050]);
});

test("rows group by their values, not by their gaps", () => {
  const rows = ["ax___", "axpqr", "by___", "bypqr"].map((row) => [...row].map((cell) => (cell === "_" ? null : cell)));
  for (const family of [undefined, "kmodes", "kmeans", "kmedians", "kmedoids"]) {
    for (const seed of SEEDS) assert.deepEqual(split(kcca(rows, 2, { family, seed })), [0, 0, 1, 1]);
  }
});

test("seeding works when every row has a gap", () => {
  const rows = [0, 50].flatMap((x) => [
    [null, x, x + 1],
    [x, null, x],
    [x + 1, x + 1, null],
  ]);
  for (const family of ["kmeans", "kmedians", "spatialMedians", "gower", "maximum"]) {
    for (const seed of SEEDS) assert.deepEqual(split(kcca(rows, 2, { family, seed })), [0, 0, 0, 1, 1, 1]);
  }
});

test("a constant column adds nothing under scaling, with a warning that names it", () => {
  for (const scale of ["standard", "robust", "range"]) {
    const model = kcca(
      [
        [1, 5],
        [2, 5],
        [9, 5],
      ],
      2,
      { scale },
    );
    assert.deepEqual(model.centroids, [
      [1.5, 5],
      [9, 5],
    ]);
    assert.equal(model.objective, kcca([1, 2, 9], 2, { scale }).objective);
    assert.match(model.warnings[0].message, /column 1/);
  }
});

test("a category that the fit never saw mismatches every centroid", () => {
  const rows = ["red", "red", "blue", "blue"].map((color) => ({ color }));
  for (const family of ["gower", "kmodes", "kmeans", "kmedians"]) {
    assert.deepEqual(kcca(rows, 2, { family }).distancesTo([{ color: "green" }]), [[1, 1]]);
  }
});

test("arrays from another realm, subarrays and buffers read like any other", () => {
  const expected = kcca(
    [
      [1, 2],
      [2, 1],
      [90, 91],
      [91, 90],
    ],
    2,
    { seed: 1 },
  );
  const values = [1, 2, 2, 1, 90, 91, 91, 90];
  const forms = [
    runInNewContext(`({ data: new Float32Array([${values}]), shape: [4, 2] })`),
    runInNewContext("[[1, 2], Int16Array.of(2, 1), Float64Array.of(90, 91), [91, 90]]"),
    { data: Float64Array.of(7, ...values, 7).subarray(1, 9), shape: [4, 2] },
    { data: Buffer.from(values), shape: [4, 2] },
    { data: BigInt64Array.from(values, BigInt), shape: [4, 2] },
    { data: values.map(String), shape: [4, 2] },
  ];
  for (const data of forms) assert.deepEqual(kcca(data, 2, runInNewContext("({ seed: 1 })")), expected);
});

test("columns named __proto__ and constructor are ordinary", () => {
  const rows = JSON.parse('[{"__proto__":1,"constructor":"a"},{"__proto__":2},{"__proto__":9,"constructor":"b"}]');
  const model = kcca(rows, 2, { family: "kmeans", columns: JSON.parse('{"__proto__":{"weight":2}}') });
  assert.deepEqual(Object.entries(model.clusters[0].center), [
    ["__proto__", 1.5],
    ["constructor", "a"],
  ]);
  assert.deepEqual(model.clusters[1].parameters.shares.constructor, [0, 1]);
  assert.deepEqual([model.objective, model.predict(rows)], [1, model.labels]);
});
