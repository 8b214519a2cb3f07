// A model's centroids mean what they meant when they are given back.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { distanceMatrix, fuzzy, kcca, loadModel, project, segment } from "kcentroids";
import { ALL_CASES } from "../helpers/all-cases.mjs";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";

const seed = 2;
const backwards = (records) => records.map((record) => Object.fromEntries(Object.entries(record).reverse()));
const centersOf = (model) => model.clusters.map(({ center }) => center);
const logs = { distance: "euclidean", centroid: "mean", squared: true, preprocess: (row) => row.map(Math.log1p) };
const ratios = { ...logs, preprocess: ([a, b, c, d]) => [a / b, c / d] };
const cases = [...ALL_CASES, ["logs", iris, { family: logs }], ["ratios", iris, { family: ratios }]];

for (const [name, data, options] of cases) {
  describe(name, () => {
    const model = kcca(data, 3, { ...options, seed });
    const loaded = loadModel(JSON.stringify(model), { family: options.family });

    test("each centroid is in its own cluster", () => {
      for (const centroids of [model.centroids, centersOf(model), loaded.centroids]) {
        assert.deepEqual([...model.predict(centroids)], [0, 1, 2]);
        assert.deepEqual([...model.predict(centroids.slice(1).reverse())], [2, 1]);
      }
    });

    test("as a start, the model and its centroids repeat the fit", () => {
      for (const init of [model, loaded, model.centroids, centersOf(model)]) {
        const again = kcca(data, 3, { ...options, init, maxIterations: 0 });
        assert.deepEqual(again.labels, model.labels);
        assertClose(again.objective, model.objective);
      }
    });

    test("and do so with the keys in another order", { skip: Array.isArray(data[0]) && "rows have no keys" }, () => {
      assert.deepEqual(kcca(backwards(data), 3, { ...options, init: model }).labels, model.labels);
    });
  });
}

test("a shape survives other rows, another scaling and another order of keys", () => {
  const records = iris.map(([a, b, c, d]) => ({ a, b, c, d }));
  for (const family of ["gaussian", "mahalanobis", "subspace", { type: "regression", response: "d" }]) {
    const model = kcca(records, 3, { family, scale: "standard", seed });
    assert.deepEqual(kcca(backwards(records), 3, { family, scale: "standard", init: model }).labels, model.labels);
    const next = kcca(records.slice(5), 3, { family, scale: "standard", init: model.centroids });
    assert.ok(next.labels.filter((label, row) => label === model.labels[row + 5]).length >= 135);
  }
});

test("levels that look like numbers are not taken for codes", () => {
  const rows = ["1", "1", "1", "2", "2", "3+"].map((children) => ({ children }));
  const options = { columns: { children: "nominal" } };
  const model = kcca(rows, 3, { ...options, seed });
  assert.deepEqual(model.distancesTo(model.centroids), model.distancesTo([rows[0], rows[3], rows[5]]));
  const { points, transform } = project(rows, options);
  assertClose(transform(model.centroids), [points[0], points[3], points[5]]);
  const other = kcca([...rows, { children: "0" }], 4, { ...options, seed });
  assert.deepEqual(other.predict(model.centroids), other.predict(centersOf(model).map((center) => ({ ...center }))));
});

test("a category keeps its meaning among other categories, and one that is gone is refused", () => {
  const rows = (letters) => [...letters].map((kind) => ({ kind }));
  for (const family of ["gower", "kmeans", "kmodes", "multinomial"]) {
    const model = kcca(rows("bbbcc"), 2, { family, seed });
    for (const init of [model, model.centroids]) {
      assert.deepEqual(centersOf(kcca(rows("aabbbccc"), 2, { family, init, maxIterations: 0 })), rows("bc"));
      assertFails(() => kcca(rows("aabb"), 2, { family, init }), "INVALID_OPTION", /"c"/);
    }
  }
});

test("a share of yes is one of no where the levels are the other way round", () => {
  const rows = [..."aaab"].map((answer) => ({ answer }));
  const options = (levels) => ({ family: "kmeans", columns: { answer: { type: "binary", levels } } });
  const init = kcca(rows, 1, options(["a", "b"]));
  assert.deepEqual(kcca(rows, 1, { ...options(["b", "a"]), init, maxIterations: 0 }).centroids, [[0.75]]);
});

test("centroids are preprocessed once, also beside plain rows and from a model without preprocess", () => {
  const model = kcca(iris, 2, { family: logs, seed });
  const start = (init) => kcca(iris, init.length, { family: logs, init, maxIterations: 0 }).centroids;
  assertClose(start([iris[0], ...model.centroids]), [iris[0].map(Math.log1p), ...model.centroids]);
  const plain = kcca(iris, 2, { seed }).centroids;
  assertClose(start(plain), plain.map(logs.preprocess));
  assertClose(model.distancesTo(model.centroids)[1][1], 0);
  assertClose(distanceMatrix(iris, { family: logs, to: model.centroids }), model.distancesTo(iris));
});

test("a centroid that has been changed is a plain row", () => {
  const model = kcca([0, 1, 10, 11, 12], 2, { seed });
  model.centroids[0][0] = 0;
  assert.deepEqual([...model.predict(model.centroids)], [1, 1]);
  assert.deepEqual(kcca([0, 1, 10, 11, 12], 2, { init: model }).centroids, [[11], [0.5]]);
});

test("directions, shares and preprocessed centroids are projected among their rows", () => {
  const withMeans = { distance: "cosine", centroid: "mean" };
  const families = [
    "cosine",
    "angle",
    "correlation",
    "correlationAngle",
    "jackknife",
    "crossEntropy",
    withMeans,
    ratios,
  ];
  for (const family of families) {
    const [model, { points, transform }] = [kcca(iris, 3, { family, seed }), project(iris, { family })];
    assertClose(transform(iris), points);
    for (const [cluster, place] of transform(model.centroids).entries()) {
      for (const axis of [0, 1]) {
        const own = points.filter((_, row) => model.labels[row] === cluster).map((point) => point[axis]);
        assert.ok(place[axis] >= Math.min(...own) && place[axis] <= Math.max(...own), JSON.stringify(family));
      }
    }
  }
});

test("under precomputed, a start goes to the item that it is least unlike", () => {
  const items = [0, 1, 2, 10, 11, 12];
  const toItems = (a) => items.map((b) => Math.abs(a - b));
  const options = { family: "precomputed", init: [0.9, 11.1].map(toItems), maxIterations: 0 };
  const medoids = (more) =>
    kcca(items.map(toItems), 2, { ...options, ...more }).clusters.map(({ parameters }) => parameters.row);
  assert.deepEqual(medoids(), [1, 4]);
  assert.deepEqual(medoids({ weights: [0, 1, 1, 1, 1, 1] }), [1, 4]);
});

test("a fuzzy model and a segmentation serve as starts", () => {
  const soft = fuzzy(iris, 3, { family: "mahalanobis", seed });
  assertClose(fuzzy(iris, 3, { family: "mahalanobis", init: soft }).objective, soft.objective, 1e-6);
  const segments = segment(iris, { k: 2, seed });
  assert.deepEqual([...segments.predict(segments.centroids)], [0, 1]);
  assertClose(kcca(iris, 2, { init: segments, maxIterations: 0 }).centroids, segments.centroids);
});

test("a model that does not suit is refused", () => {
  const model = kcca(penguins, 3, { columns: { Island: "ignore" }, seed });
  assertFails(() => kcca(penguins, 3, { init: model }), "INVALID_OPTION", /did not use column "Island"/);
  assertFails(() => kcca(iris, 2, { init: kcca(iris, 3) }), "INVALID_OPTION", /must hold 2 centroids/);
  assertFails(() => kcca(iris, 3, { init: kcca(iris, 3).toJSON() }), "INVALID_OPTION", /loadModel/);
});
