// Data as people have it: text, gaps, units and mixed tables.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { clusterItems, comparePartitions, distanceMatrix, kcca } from "kcentroids";
import { readTable } from "kcentroids/table";
import { assertClose } from "../helpers/assert.mjs";
import { iris, penguins, votes } from "../helpers/data.mjs";
import { generator } from "../helpers/random.mjs";
import { column, mean } from "../helpers/statistics.mjs";

const codes = (model) => model.warnings.map(({ code }) => code);
const table = (name) => readTable(readFileSync(new URL(`../../data/${name}.csv`, import.meta.url))).rows;
const agreement = (model, name) => comparePartitions(model.labels, column(table(name), "class")).adjustedRand;

test("penguins cluster as they come, and centres read in their own units and labels", () => {
  const model = kcca(penguins, 3, { seed: 1 });
  assert.equal(model.family, "gower");
  for (const { center } of model.clusters) {
    assert.deepEqual(Object.keys(center), Object.keys(penguins[0]));
    assert.ok(["Biscoe", "Dream", "Torgersen"].includes(center.Island));
    assert.ok(center["Body Mass (g)"] > 3000 && Number.isInteger(2 * center["Body Mass (g)"]));
  }
  const reordered = penguins.map((row) => Object.fromEntries([["note", "new"], ...Object.entries(row).reverse()]));
  assert.deepEqual(model.predict(reordered), model.labels);
  assert.deepEqual(kcca(penguins, 3, { init: model.centroids }).labels, model.labels);
});

test("house votes and soybean recover their classes from their records", () => {
  for (const family of [undefined, "kmodes", "kmeans", "ejaccard"]) {
    const model = kcca(votes, 2, { family, seed: 1 });
    assert.ok(agreement(model, "house-votes") > 0.45, family);
    assert.deepEqual([codes(model), model.labels.filter((label) => label < 0).length], [["EMPTY_ROWS"], 1]);
  }
  assert.ok(
    agreement(kcca(table("soybean"), 19, { family: "kmodes", columns: { class: "ignore" }, seed: 1 }), "soybean") > 0.3,
  );
});

test("numeric strings are numbers, booleans are binary, and four things are missing", () => {
  const rows = [
    ["1.5", true],
    [" 2.5e0 ", false],
    [null, true],
    [NaN, true],
    ["", undefined],
    [2, true],
  ];
  const model = kcca(rows, 1);
  assert.deepEqual([model.centroids, model.columns.map(({ type }) => type)], [[[2, 0.8]], ["numeric", "binary"]]);
  assert.deepEqual(kcca(rows, 1, { family: "gower" }).clusters[0].center, { 0: 2, 1: true });
});

test("identifiers and empty columns are left out with a warning", () => {
  const rows = iris.map(([length], row) => ({ name: `flower ${row}`, length, note: null }));
  const model = kcca(rows, 3);
  assert.deepEqual([model.family, column(model.columns, "name")], ["kmeans", ["length"]]);
  assert.deepEqual(codes(model), ["IDENTIFIER_COLUMN", "EMPTY_COLUMN"]);
  assert.deepEqual(model.predict(rows), model.labels);
});

test("the objective sums available cells, and distances are scaled up to all", () => {
  const model = kcca(
    [
      [0, 0],
      [2, null],
      [4, 6],
    ],
    1,
    { columns: [{ weight: 1 }, { weight: 3 }] },
  );
  assert.deepEqual([model.centroids, model.objective], [[[2, 3]], 62]);
  assert.deepEqual(
    model.distancesTo([
      [5, null],
      [null, null],
    ]),
    [[6], [Infinity]],
  );
  assert.deepEqual(
    distanceMatrix(
      [
        [1, 1],
        [4, 5],
      ],
      { family: "kmedians", to: [[null, 2]] },
    ),
    [[2], [6]],
  );
});

test("a cluster with no value in a column takes the whole data's", () => {
  const model = kcca(
    [
      [0, 1],
      [1, 2],
      [0, 6],
      [90, null],
      [91, null],
    ],
    2,
  );
  assert.deepEqual([model.centroids[1], codes(model)], [[90.5, 3], ["NO_VALUE_IN_CLUSTER"]]);
});

test("a nominal column equals the corners of a regular simplex", () => {
  const random = generator(2).uniform;
  const rows = iris.map(([a, b]) => ({ a, b, kind: "pqrs"[Math.floor(4 * random() ** 2)] }));
  const corners = rows.map(({ a, b, kind }) => [
    a,
    b,
    ...[..."pqrs"].map((level) => Number(level === kind) / Math.SQRT2),
  ]);
  const init = { labels: rows.map((_, row) => row % 4) };
  for (const family of ["kmeans", "spatialMedians"]) {
    const [model, expanded] = [kcca(rows, 4, { family, init }), kcca(corners, 4, { family, init })];
    assert.deepEqual(model.labels, expanded.labels);
    assertClose(model.distances, expanded.distances, 1e-5);
  }
});

test("hundreds of levels stay one column", () => {
  const rows = Array.from({ length: 3000 }, (_, row) => ({ town: `town ${row % 500}`, x: row % 2 }));
  const model = kcca(rows, 2, { family: "kmeans", seed: 1 });
  assert.deepEqual([model.centroids[0].length, model.clusters[0].parameters.shares.town.length], [2, 500]);
  assertClose(model.objective, (3000 * (1 - 1 / 250)) / 2);
});

test("ordinal values count by their quantiles", () => {
  assertClose(distanceMatrix([1, 2, 2, 1000], { columns: ["ordinal"] })[0], [0, 0.375, 0.375, 0.75]);
  const columns = { size: { type: "ordinal", levels: ["S", "M", "L", "XL"] } };
  const model = kcca(
    [..."SSMLL"].map((size) => ({ size })),
    1,
    { columns },
  );
  assert.deepEqual(
    [model.clusters[0].center, model.distancesTo([{ size: "XL" }])],
    [{ size: "M" }, model.distancesTo([{ size: "L" }])],
  );
});

test("a cyclic column wraps round", () => {
  const columns = [{ type: "cyclic", period: 24 }];
  for (const family of ["kmeans", "kmedians", "gower"]) {
    assertClose(kcca([23, 23.5, 0.5, 1.5, 2, 11, 13], 2, { family, columns, seed: 1 }).centroids, [[0.5], [12]]);
  }
  const days = { day: { type: "cyclic", levels: ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"] } };
  assert.deepEqual(
    kcca(
      ["Sun", "Mon", "Tue"].map((day) => ({ day })),
      1,
      { columns: days },
    ).clusters[0].center,
    { day: "Mon" },
  );
});

test("each scaling divides by its own spread", () => {
  const values = [0, 1, 2, 4, 13];
  const spreads = { standard: Math.sqrt(110 / 4), robust: 2, range: 13, none: 1 };
  for (const [scale, spread] of Object.entries(spreads)) {
    assertClose(distanceMatrix(values, { scale })[0][1], 1 / spread);
    assertClose(kcca(values, 1, { scale }).centroids, [[mean(values)]]);
  }
});

test("a loss matrix picks the cheapest category", () => {
  const losses = {
    grade: [
      [0, 1, 9],
      [1, 0, 1],
      [9, 1, 0],
    ],
  };
  const model = kcca(
    [..."aaabcc"].map((grade) => ({ grade })),
    1,
    { family: { type: "kmodes", losses } },
  );
  assert.deepEqual([model.clusters[0].center, model.objective], [{ grade: "b" }, 5]);
});

test("haversine crosses the date line, and reads latitude first by name", () => {
  const model = kcca(
    [
      [179, 0],
      [-179, 0],
      [180, 1],
      [180, -1],
    ],
    1,
    { family: "haversine" },
  );
  assertClose([Math.abs(model.centroids[0][0]), model.centroids[0][1], model.objective / 4], [180, 0, 111.195], 1e-5);
  const cities = [
    { lat: 48.8566, lon: 2.3522 },
    { lat: 51.5074, lon: -0.1278 },
  ];
  assertClose(distanceMatrix(cities, { family: "haversine" })[0][1], 343.56, 1e-4);
});

test("the canonical Jaccard centroid is the best corner of the cube", () => {
  const corners = Array.from({ length: 128 }, (_, code) => Array.from({ length: 7 }, (_, bit) => (code >> bit) & 1));
  for (let seed = 1; seed <= 30; seed++) {
    const random = generator(seed).uniform;
    const rows = Array.from({ length: 12 }, () => corners[0].map((_, j) => Number(random() < 0.15 + j / 14)));
    const totals = distanceMatrix(corners, { family: "jaccard", to: rows }).map((row) => 12 * mean(row));
    assertClose(kcca(rows, 1, { family: "jaccard" }).objective, Math.min(...totals));
  }
});

test("precomputed dissimilarities and items give the medoids of the rows", () => {
  const expected = kcca(iris, 3, { family: "kmedoids", seed: 1 });
  const medoidRows = expected.clusters.map(({ parameters }) => parameters.row);
  assert.deepEqual(
    medoidRows.map((row) => iris[row]),
    expected.centroids,
  );
  const matrix = distanceMatrix(iris);
  const model = kcca(matrix, 3, { family: { distance: "precomputed", centroid: "medoid" }, seed: 1 });
  assert.deepEqual([model.labels, model.predict(matrix.slice(0, 5))], [expected.labels, expected.labels.slice(0, 5)]);
  const items = clusterItems(
    iris.map((_, id) => ({ id })),
    3,
    { distance: (a, b) => matrix[a.id][b.id], seed: 1 },
  );
  assert.deepEqual(
    [column(items.medoids, "id"), items.labels, items.objective],
    [medoidRows, expected.labels, expected.objective],
  );
});
