// Partitions that are constrained, or whose k is not given.
import assert from "node:assert/strict";
import { test } from "node:test";
import { adaptiveCluster, comparePartitions, kcca, qtCluster } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, votes } from "../helpers/data.mjs";
import { blobs } from "../helpers/planted.mjs";
import { column, sum } from "../helpers/statistics.mjs";

const sizes = (model) => column(model.clusters, "size");
const ring = (count, radius, width = 2) =>
  Array.from({ length: count }, (_, i) =>
    Array.from({ length: width }, (_, j) => radius * Math.cos((2 * Math.PI * i) / count - (j * Math.PI) / 2)),
  );

test("outliers leaves out just the share that fits worst", () => {
  const { rows } = blobs(ring(3, 10), 31, 1);
  const data = [...rows, ...ring(7, 500)];
  for (const family of ["kmeans", "kmedians", "kmedoids"]) {
    for (let seed = 0; seed < 5; seed++) {
      const model = kcca(data, 3, { outliers: 0.07, family, seed });
      assert.deepEqual([[...model.labels.slice(93)], sizes(model)], [Array(7).fill(-1), [31, 31, 31]]);
      assertClose(model.objective, kcca(rows, 3, { family, seed }).objective);
    }
  }
  assertFails(() => kcca([1, 2, 3, 4], 3, { outliers: 0.5 }), "IMPOSSIBLE_CONSTRAINT", /leaves 2 of the 4 rows/);
});

test("groups stay together by least distance or by majority", () => {
  const [data, ids] = [
    [0, 0, 4, 4, 30, 10, 10],
    [null, "", "a", "a", "a", undefined, 7],
  ];
  const labels = (rule) => [...kcca(data, 2, { init: [[0], [10]], maxIterations: 0, groups: { ids, rule } }).labels];
  assert.deepEqual(
    [labels("together"), labels("majority")],
    [
      [0, 0, 1, 1, 1, 1, 1],
      [0, 0, 0, 0, 0, 1, 1],
    ],
  );
  assertFails(() => kcca(data, 2, { groups: { ids: Array(7).fill(1) } }), "IMPOSSIBLE_CONSTRAINT", /1 groups, too few/);
});

test("groups hold through a whole fit", () => {
  const ids = iris.map((_, row) => Math.floor(row / 3));
  for (const [rule, count] of [
    ["together", 1],
    ["majority", 1],
    ["apart", 3],
  ]) {
    const { labels, distances, objective } = kcca(iris, 3, { groups: { ids, rule }, seed: 1 });
    for (let row = 0; row < 150; row += 3) assert.equal(new Set(labels.slice(row, row + 3)).size, count);
    assertClose(sum(distances.map((distance) => distance ** 2)), objective);
  }
  assertFails(() => kcca(iris, 2, { groups: { ids, rule: "apart" } }), "IMPOSSIBLE_CONSTRAINT", /row 0 has 3 rows/);
});

test("sizes are kept at the least cost", () => {
  const balanced = kcca([0, 1, 2, 3, 4, 50], 2, { sizes: { min: 3 }, seed: 1 });
  assert.deepEqual(balanced.centroids.flat().sort(), [1, 19]);
  assert.deepEqual(sizes(kcca(Array(6).fill(4), 3, { sizes: { max: 2 } })), [2, 2, 2]);
  for (const [data, bounds] of [
    [iris, { min: 20, max: 22 }],
    [penguins, { max: 50 }],
    [votes, { min: 62 }],
  ]) {
    const found = sizes(kcca(data, 7, { sizes: bounds, seed: 1, restarts: 2 }));
    assert.ok(
      found.length === 7 && found.every((size) => size >= (bounds.min ?? 1) && size <= (bounds.max ?? 500)),
      `${found}`,
    );
  }
  assertFails(() => kcca(iris, 4, { sizes: { min: 40 } }), "IMPOSSIBLE_CONSTRAINT", /sizes.min is 40.*150 rows/);
  assertFails(() => kcca(iris, 4, { sizes: { max: 30 } }), "IMPOSSIBLE_CONSTRAINT", /sizes.max is 30.*150 rows/);
});

test("qtCluster keeps every assigned row within the radius, and leaves only those that are not", () => {
  for (const [data, radius, family] of [
    [iris, 0.6, "kmeans"],
    [iris, 1, "kmedoids"],
    [iris, 0.001, "cosine"],
    [penguins, 0.08, "gower"],
    [votes, 0.3, "ejaccard"],
  ]) {
    const model = qtCluster(data, radius, { family, seed: 1, minSize: 4 });
    model.distancesTo(data).forEach((distances, row) => {
      const label = model.labels[row];
      assert.ok(label < 0 ? Math.min(...distances) > radius : distances[label] <= radius, family);
    });
    assert.ok(model.k > 1 && Math.min(...sizes(model)) >= 4 && sum(sizes(model)) > 0.6 * data.length, family);
  }
  assert.ok(!qtCluster(iris, 0.3, { minSize: 1 }).labels.includes(-1));
  assertFails(() => qtCluster([0, 10, 20], 1), "IMPOSSIBLE_CONSTRAINT", /Raise the radius/);
});

test("qtCluster finds blobs and leaves a stray row", () => {
  const model = qtCluster([...blobs(ring(4, 20), 50, 1).rows, [0, 0]], 5, { seed: 1 });
  assert.deepEqual([sizes(model), model.labels.at(-1)], [[50, 50, 50, 50], -1]);
});

test("adaptiveCluster finds the number of blobs by itself", () => {
  for (const [count, radius, width] of [
    [1, 0, 2],
    [1, 0, 8],
    [2, 5, 1],
    [3, 6, 2],
    [5, 9, 2],
    [4, 3, 12],
    [12, 25, 2],
  ]) {
    for (let seed = 1; seed <= 3; seed++) {
      const { rows, labels } = blobs(ring(count, radius, width), count === 1 ? 300 : 60, 1, seed);
      const model = adaptiveCluster(rows, { seed, family: seed === 3 ? "kmedians" : "kmeans" });
      assert.equal(model.k, count, `${count} blobs in ${width} columns`);
      assert.ok(comparePartitions(model.labels, labels).adjustedRand > 0.98);
    }
  }
});

test("adaptiveCluster obeys given thresholds and limits", () => {
  const split = adaptiveCluster(iris, { splitAbove: 0.5, seed: 1 });
  assert.ok(split.k > 3 && split.clusters.every(({ meanDistance }) => meanDistance <= 0.5));
  assert.equal(adaptiveCluster(iris, { mergeBelow: 2.5, seed: 1 }).k, 2);
  assert.equal(adaptiveCluster(iris, { splitAbove: 0.01, max: 4 }).k, 4);
  assert.equal(adaptiveCluster(iris, { mergeBelow: 99, min: 3 }).k, 3);
});
