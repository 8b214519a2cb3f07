import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca, loadModel, profiles, segment } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";

const guests = [
  { age: 20, skis: true, home: "city", hour: 23, stars: "low" },
  { age: 22, skis: true, home: "city", hour: 1, stars: "low" },
  { age: 27, skis: false, home: "farm", hour: null, stars: "high" },
  { age: 70, skis: false, home: "farm", hour: 11, stars: "high" },
  { age: 72, skis: false, home: null, hour: 13, stars: "high" },
];
const columns = { hour: { type: "cyclic", period: 24 }, stars: { type: "ordinal", levels: ["low", "high"] } };
const guestModel = kcca(guests, 2, { family: "kmeans", columns, seed: 1 });
const [age, skis, home, hour, stars] = profiles(guestModel, guests).columns;

test("numbers are summarised for each cluster and for all rows", () => {
  assert.deepEqual(age.clusters[0], {
    count: 3,
    mean: 23,
    standardDeviation: Math.sqrt(13),
    median: 22,
    min: 20,
    max: 27,
  });
  assert.deepEqual([age.name, age.type, age.overall.mean, age.overall.median], ["age", "numeric", 42.2, 27]);
  assertClose(age.importance, 1 - 28 / 2792.8);
});

test("categories are shares of the available rows, under their own labels", () => {
  assert.deepEqual([skis.type, skis.levels, skis.overall.shares], ["binary", [false, true], [0.6, 0.4]]);
  assert.deepEqual(home.levels, ["city", "farm"]);
  assert.deepEqual(home.clusters, [
    { count: 3, shares: [2 / 3, 1 / 3] },
    { count: 1, shares: [0, 1] },
  ]);
  assert.deepEqual([stars.type, stars.levels, stars.clusters[1].shares], ["ordinal", ["low", "high"], [0, 1]]);
});

test("a cycle is averaged around its end", () => {
  const { mean, standardDeviation, min, max } = hour.clusters[0];
  assertClose([Math.min(mean, 24 - mean), standardDeviation, min, max], [0, Math.SQRT2, 23, 1]);
});

test("zeros and ones count as binary", () => {
  const answers = [
    [1, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const [first] = profiles(kcca(answers, 1, { family: "ejaccard" }), answers).columns;
  assert.deepEqual([first.type, first.levels, first.clusters[0].shares], ["binary", [0, 1], [0.25, 0.75]]);
});

test("means are the centroids in the data's units, under scaling and weights, and for a loaded model", () => {
  const weights = iris.map((_, row) => row % 3);
  const model = kcca(iris, 3, { scale: "standard", weights, seed: 1 });
  const result = profiles(model, iris, { weights });
  assertClose(
    model.centroids,
    model.centroids.map((_, j) => result.columns.map(({ clusters }) => clusters[j].mean)),
  );
  assert.deepEqual(
    result.sizes,
    model.clusters.map(({ size }) => size),
  );
  assert.deepEqual(profiles(loadModel(JSON.stringify(model)), iris, { weights }), result);
});

test("the fitted rows keep the labels that a constraint gave them, and other rows are predicted", () => {
  const rows = [0, 1, 2, 3, 4, 50];
  const model = kcca(rows, 2, { sizes: { min: 3 }, seed: 1 });
  assert.deepEqual(profiles(model, rows).sizes, [3, 3]);
  assert.deepEqual(profiles(model, [0, 0, 0, 0, 0, 50]).sizes.toSorted(), [1, 5]);
});

test("new rows may leave a cluster empty, or bring a new category", () => {
  const model = kcca(penguins, 3, { seed: 1 });
  const { sizes, columns } = profiles(model, [{ ...penguins[0], Island: "Atlantis" }]);
  const empty = sizes.indexOf(0);
  assert.deepEqual(columns[1].clusters[empty], {
    count: 0,
    mean: null,
    standardDeviation: null,
    median: null,
    min: null,
    max: null,
  });
  assert.equal(columns[0].overall.shares[columns[0].levels.indexOf("Atlantis")], 1);
  assertFails(() => profiles(penguins, model), "INVALID_OPTION", /model/);
});

test("the columns that only describe a segmentation are profiled after its own", () => {
  const rows = Array.from({ length: 40 }, (_, row) => ({ size: 50 * (row % 2) + (row % 5), age: 20 + 30 * (row % 2) }));
  const { columns } = profiles(segment(rows, { k: 2, describe: ["age"], columns: { age: "numeric" }, seed: 1 }), rows);
  assert.deepEqual(
    columns.map(({ name }) => name),
    ["size", "age"],
  );
  assert.deepEqual(columns[1].clusters.map(({ mean }) => mean).sort(), [20, 50]);
});
