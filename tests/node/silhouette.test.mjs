import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMatrix, kcca, silhouette } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";
import { blobs, withGaps } from "../helpers/planted.mjs";
import { euclidean, manhattan, mean } from "../helpers/statistics.mjs";

const species = iris.map((_, row) => Math.floor(row / 50));

function naiveSilhouette(distances, labels) {
  return distances.map((row, i) => {
    const meanTo = (cluster) => mean(row.filter((_, j) => j !== i && labels[j] === cluster));
    const own = meanTo(labels[i]);
    const nearest = Math.min(...[...new Set(labels)].filter((cluster) => cluster !== labels[i]).map(meanTo));
    return (nearest - own) / Math.max(own, nearest);
  });
}

test("labels may skip numbers, and a row alone gets 0", () => {
  const result = silhouette([0, 2, 9], [0, 0, 4]);
  assertClose(result.values, [7 / 9, 5 / 7, 0]);
  assertClose(result.byCluster, [(7 / 9 + 5 / 7) / 2, 0]);
  assertClose(result.mean, (7 / 9 + 5 / 7) / 3);
  assert.deepEqual(result.clusters, [0, 4]);
});

test("it equals the definition across several blocks, in the family's distance", () => {
  const { rows, labels } = blobs(
    [
      [0, 0],
      [2, 1],
      [1, 3],
    ],
    140,
    1,
  );
  for (const [family, distance] of [
    ["kmeans", euclidean],
    ["kmedians", manhattan],
    [{ distance: manhattan }, manhattan],
  ]) {
    const distances = rows.map((a) => rows.map((b) => distance(a, b)));
    assertClose(silhouette(rows, labels, { family }).values, naiveSilhouette(distances, labels));
  }
});

test("gaps, mixed tables and precomputed distances agree with distanceMatrix", () => {
  for (const data of [withGaps(iris, 7), penguins]) {
    const labels = Array.from(kcca(data, 3, { seed: 1 }).labels);
    const distances = distanceMatrix(data);
    const expected = naiveSilhouette(distances, labels);
    assertClose(silhouette(data, labels).values, expected);
    assertClose(silhouette(distances, labels, { family: { distance: "precomputed" } }).values, expected);
  }
});

test("a weight of 3 equals three copies", () => {
  const weights = iris.map((_, row) => row % 4);
  const repeat = (items) => items.flatMap((item, row) => Array(weights[row]).fill(item));
  const [weighted, copied] = [silhouette(iris, species, { weights }), silhouette(repeat(iris), repeat(species))];
  assertClose(repeat([...weighted.values]), [...copied.values]);
  assertClose([weighted.mean, weighted.byCluster], [copied.mean, copied.byCluster]);
});

test("a sample takes in the small cluster, and weighs it by its true size", () => {
  const rows = [...blobs([[0]], 70_000, 1).rows, [100], [101], [102]];
  const labels = rows.map(([x]) => (x > 50 ? "far" : "near"));
  const result = silhouette(rows, labels, { sample: 200 });
  assert.equal(result.values.length, 200);
  assert.deepEqual([...result.rows.slice(-3)], [70_000, 70_001, 70_002]);
  assert.ok(result.byCluster.every((value) => value > 0.98));
  assertClose(result.mean, result.byCluster[0], 1e-5);
  assert.deepEqual(silhouette(rows, labels, { sample: 200 }), result);
  assert.notDeepEqual(silhouette(rows, labels, { sample: 200, seed: 5 }).rows, result.rows);
});

test("rows in no cluster, one cluster and equal rows get 0", () => {
  const result = silhouette([0, 2, 500, 9, null], [0, 0, -1, 4, 4]);
  assertClose(result.values, [7 / 9, 5 / 7, 0, 0, 0]);
  assertClose(result.mean, (7 / 9 + 5 / 7) / 3);
  const single = silhouette([0, 2, 9], [1, 1, 1]);
  assert.deepEqual([single.mean, single.warnings[0].code], [0, "ONE_CLUSTER"]);
  assertClose(silhouette([3, 3, 3, 3], [0, 0, 1, 1]).values, [0, 0, 0, 0]);
});

test("bad labels and options are errors, and a callback's exception comes through", () => {
  assertFails(() => silhouette(iris, [0, 1]), "INVALID_DATA", /each of the 150 rows, but has 2/);
  assertFails(() => silhouette(iris, species, { samples: 10 }), "UNKNOWN_OPTION", /Did you mean "sample"/);
  const thrown = new Error("mine");
  const distance = () => {
    throw thrown;
  };
  assert.throws(
    () => silhouette(iris, species, { family: { distance } }),
    (error) => error === thrown,
  );
});
