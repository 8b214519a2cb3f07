import assert from "node:assert/strict";
import { test } from "node:test";
import { KCentroidsError, kcca, loadModel, neighborhoodGraph } from "kcentroids";
import { assertFails } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";
import { generator } from "../helpers/random.mjs";
import { manhattan } from "../helpers/statistics.mjs";

const model = kcca(penguins, 3, {
  family: "kmeans",
  scale: "standard",
  columns: { "Body Mass (g)": "ordinal" },
  seed: 1,
});

test("a saved model holds everything but its rows", () => {
  const loaded = loadModel(JSON.parse(JSON.stringify(model)));
  const perRow = {
    labels: new Int32Array(),
    secondLabels: new Int32Array(),
    distances: new Float64Array(),
    secondDistances: new Float64Array(),
  };
  assert.deepEqual(loaded, { ...model, ...perRow });
  assert.deepEqual(neighborhoodGraph(loaded), neighborhoodGraph(model));
  assert.equal(loadModel(JSON.stringify(kcca(iris, 1))).clusters[0].separation, Infinity);
});

test("its size does not grow with the rows", () => {
  const size = (copies) => JSON.stringify(kcca(Array(copies).fill(iris).flat(), 3, { seed: 1 })).length;
  assert.ok(size(100) < 1.1 * size(1));
});

test("a custom distance has to be passed again, and a custom centroid need not", () => {
  const family = { name: "blocks", distance: manhattan, centroid: "median" };
  const custom = kcca(iris, 3, { family });
  assertFails(() => loadModel(custom.toJSON()), "INVALID_OPTION", /loadModel\(json, \{ family \}\)/);
  const loaded = loadModel(custom.toJSON(), { family });
  assert.deepEqual([loaded.family, loaded.predict(iris)], ["blocks", custom.labels]);
  const firstRows = kcca(iris, 3, { family: { distance: "manhattan", centroid: (rows) => rows[0] } });
  assert.deepEqual(loadModel(firstRows.toJSON()).predict(iris), firstRows.labels);
});

test("what is no saved model is refused with the reason", () => {
  const saved = model.toJSON();
  assertFails(() => loadModel(JSON.stringify(saved).slice(0, -9)), "INVALID_MODEL", /not valid JSON/);
  assertFails(() => loadModel(null), "INVALID_MODEL", /this is null/);
  assertFails(() => loadModel({ ...saved, version: 99 }), "INVALID_MODEL", /version 99. Upgrade/);
  assertFails(
    () => loadModel({ ...saved, centroids: saved.centroids.slice(1) }),
    "INVALID_MODEL",
    /model.centroids must be 3 rows/,
  );
  const shortened = saved.prototypes.map((row) => row.slice(0, -1));
  assertFails(() => loadModel({ ...saved, prototypes: shortened }), "INVALID_MODEL", /do not suit its family/);
});

test("any damage gives a clear error or a model that works", () => {
  const random = generator(9).uniform;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const junk = [
    undefined,
    null,
    -1,
    0,
    0.5,
    1e300,
    -1e99,
    1e-320,
    2 ** 32,
    "",
    "nominal",
    "cosine",
    "precomputed",
    true,
    [],
    {},
    [[]],
    [null],
  ];
  const sources = [
    [model, penguins],
    [kcca(penguins, 2, { seed: 1 }), penguins],
    [kcca(iris, 9, { family: "cosine", seed: 1 }), iris],
  ];
  let refused = 0;
  for (let round = 0; round < 3000; round++) {
    const [source, data] = pick(sources);
    const saved = source.toJSON();
    let [holder, key] = [saved, pick(Object.keys(saved))];
    while (typeof holder[key] === "object" && Object.keys(holder[key] ?? {}).length > 0 && random() < 0.85) {
      [holder, key] = [holder[key], pick(Object.keys(holder[key]))];
    }
    holder[key] = pick(junk);
    try {
      const [loaded, rows] = [loadModel(JSON.stringify(saved)), data.slice(0, 40)];
      assert.ok(loaded.predict(rows).every((label) => label >= 0 && label < loaded.k));
      assert.ok(!loaded.distancesTo(rows).flat().some(Number.isNaN));
    } catch (error) {
      assert.ok(
        error instanceof KCentroidsError && error.code !== "INTERNAL",
        `${key} = ${holder[key]}: ${error.message}`,
      );
      refused++;
    }
  }
  assert.ok(refused > 1500);
});
