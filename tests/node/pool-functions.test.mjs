// Every function of the library gives the same on a pool.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Worker } from "node:worker_threads";
import * as kcentroids from "kcentroids";
import { createPool } from "kcentroids/worker";
import { iris } from "../helpers/data.mjs";

const pool = createPool({ workers: 3 });
after(() => pool.close());

const seed = 5;
const distance = (a, b) => Math.abs(a[2] - b[2]);
const family = { distance, centroid: "mean" };
const URLS = new Map([
  [distance, `data:text/javascript,export default ${distance}`],
  [family, `data:text/javascript,export default { distance: ${distance}, centroid: "mean" }`],
]);

const model = kcentroids.kcca(iris, 3, { seed });
const customModel = kcentroids.kcca(iris, 3, { seed, family });
const shaped = kcentroids.kcca(iris, 3, { seed, family: "gaussian" });
const points = iris.map((row) => row.slice(0, 2));
const gappy = iris.map(([a, b, c], row) => ({ a, b: row % 9 ? b : null, c }));

/** Each case is a function's name and its arguments. */
const CASES = [
  ["kcca", iris, 4, { seed }],
  ["kcca", iris, 3, { seed, family: "gaussian", init: shaped, maxIterations: 0 }],
  ["kcca", iris, 3, { seed, family: "gaussian", init: shaped.centroids, maxIterations: 0 }],
  ["profiles", kcentroids.kcca(iris, 3, { seed, outliers: 0.1 }), iris],
  ["qtCluster", iris, 1.5, { seed }],
  ["qtCluster", iris, 1, { seed, family }],
  ["segment", iris, { seed, k: { max: 4 } }],
  ["describeSegments", model, iris],
  ["describeSegments", customModel, iris],
  ["adaptiveCluster", iris, { seed }],
  ["fuzzy", iris, 3, { seed }],
  ["coCluster", iris, 3, 2, { seed }],
  ["kcca", iris, 3, { seed, family: "gaussian", restarts: 4 }],
  ["clusterItems", iris, 3, { seed, distance }],
  ["distanceMatrix", iris, { family, to: iris.slice(0, 3) }],
  ["chooseK", iris, { seed, max: 8 }],
  ["chooseK", iris, { seed, max: 4, family, criterion: "silhouette" }],
  ["stability", iris, 3, { seed, samples: 7 }],
  ["stability", iris, [2, 4], { seed, samples: 4, family }],
  ["compareFamilies", iris, 3, ["kmeans", "kmedians", family], { seed, samples: 4 }],
  ["silhouette", iris, model.labels, { family }],
  ["comparePartitions", model.labels, Array.from(customModel.labels, String)],
  ["comparePartitions", model.labels, Array.from(model.labels, (label) => model.clusters[label])],
  ["neighborhoodGraph", model, { weighted: false }],
  ["neighborhoodGraph", kcentroids.loadModel(model.toJSON())],
  ["shadows", model],
  ["profiles", model, iris],
  ["profiles", customModel, iris],
  ["project", iris],
  ["impute", gappy],
  ["convexHulls", points, model.labels],
  ["confidenceEllipses", points, model.labels, { level: 0.5 }],
];

function withUrls(value) {
  if (URLS.has(value)) return URLS.get(value);
  if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map(withUrls);
  if (value?.predict) return value;
  if (value?.seed === undefined && value?.family === undefined) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withUrls(member)]));
}

/** A result's members, and what its methods make of some rows. */
function observe(result) {
  const { predict, distancesTo, transform } = result.model ?? result;
  const members = transform ? { ...result, transform: undefined } : result;
  return [members, predict?.(iris), distancesTo?.(iris), transform?.(iris)];
}

for (const [index, [name, ...args]] of CASES.entries()) {
  test(`${name}, case ${index}`, async () => {
    assert.deepEqual(observe(await pool[name](...args.map(withUrls))), observe(kcentroids[name](...args)));
  });
}

test("sweeps and bootstraps are divided, also with a custom family, and all shares have one seed", async () => {
  for (const [name, ...args] of [
    ["chooseK", iris],
    ["stability", iris, 3],
  ]) {
    let started = 0;
    const createWorker = () => {
      started++;
      return new Worker(new URL(import.meta.resolve("kcentroids/worker-script")));
    };
    const counted = createPool({ workers: 2, createWorker });
    const result = await counted[name](...args, { family: URLS.get(family), restarts: 1 });
    counted.close();
    assert.equal(started, 2);
    assert.deepEqual(result, kcentroids[name](...args, { family, restarts: 1, seed: (result.model ?? result).seed }));
  }
});

test("a function without options still refuses unknown ones", async () => {
  await assert.rejects(pool.shadows(model, { singal: 1 }), { code: "UNKNOWN_OPTION" });
});

test("the medoids of clusterItems are the caller's own items", async () => {
  const { medoids, indices } = await pool.clusterItems(iris, 2, { distance: URLS.get(distance) });
  assert.equal(medoids[1], iris[indices[1]]);
});

test("no function is left out", () => {
  const tested = new Set(CASES.map(([name]) => name));
  const untested = Object.keys(kcentroids).filter((name) => !tested.has(name));
  // A stream holds state between calls, and loading a model is no work.
  assert.deepEqual(untested, ["KCentroidsError", "createStream", "loadModel"]);
});
