// Every function of the library gives the same on a pool.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as kcentroids from "kcentroids";
import { createPool } from "kcentroids/worker";
import { iris } from "./open-data.mjs";

const pool = createPool({ workers: 3 });
after(() => pool.close());

const seed = 5;
const distance = (a, b) => Math.abs(a[2] - b[2]);
const family = { distance, centroid: "mean" };
const URLS = new Map([
  [distance, `data:text/javascript,export default ${distance}`],
  [family, `data:text/javascript,export default { distance: ${distance}, centroid: "mean" }`],
]);

/** Each case is a function's name and its arguments. */
const CASES = [
  ["kcca", iris, 4, { seed }],
  ["qtCluster", iris, 1.5, { seed }],
  ["qtCluster", iris, 1, { seed, family }],
  ["adaptiveCluster", iris, { seed }],
  ["clusterItems", iris, 3, { seed, distance }],
  ["distanceMatrix", iris, { family, to: iris.slice(0, 3) }],
];

function withUrls(value) {
  if (URLS.has(value)) return URLS.get(value);
  if (Array.isArray(value)) return value.map(withUrls);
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
