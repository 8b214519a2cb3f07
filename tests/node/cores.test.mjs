// Subsets of the rows as prototypes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMatrix, kcca, loadModel } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { wine } from "../helpers/data.mjs";
import { mean, sum } from "../helpers/statistics.mjs";

const rows = wine.filter((_, row) => row % 3 === 0);
const between = distanceMatrix(rows);
const cores = (coreSize, distance = "euclidean") => ({ family: { distance, centroid: "core", coreSize }, seed: 1 });
const coresOf = (model) => model.clusters.map(({ parameters }) => parameters.rows);

test("a core is its cluster's most central rows, and a row's distance is the mean of those to them", () => {
  const model = kcca(rows, 3, cores(4));
  for (const [cluster, core] of coresOf(model).entries()) {
    const members = [...rows.keys()].filter((row) => model.labels[row] === cluster);
    const total = (row) => sum(members.map((other) => between[row][other]));
    assert.deepEqual(core, members.toSorted((a, b) => total(a) - total(b)).slice(0, 4));
    assert.deepEqual(model.centroids[cluster], rows[core[0]]);
    for (const row of members) assertClose(model.distances[row], mean(core.map((other) => between[row][other])));
  }
});

test("precomputed dissimilarities give the same cores", () => {
  const [fromRows, fromMatrix] = [kcca(rows, 3, cores(3)), kcca(between, 3, cores(3, "precomputed"))];
  assert.deepEqual(coresOf(fromMatrix), coresOf(fromRows));
  assert.deepEqual(loadModel(JSON.stringify(fromMatrix)).predict(between), fromRows.labels);
});

test("a core of one is a medoid, and a small cluster has a small core", () => {
  const options = { init: rows.slice(0, 3), algorithm: "lloyd" };
  const medoids = kcca(rows, 3, { family: "kmedoids", ...options });
  assertClose(kcca(rows, 3, { ...cores(1), ...options }).objective, medoids.objective);
  assert.deepEqual(coresOf(kcca([0, 1, 3, 4, 9, 100, 100], 2, cores(3))), [[2, 3, 1], [5]]);
});

test("a size that is out of range, or not that of the prototypes, is refused", () => {
  assertFails(() => kcca(rows, 3, cores(0)), "INVALID_OPTION", /coreSize/);
  const saved = kcca(rows, 3, cores(3)).toJSON();
  assertFails(() => loadModel({ ...saved, family: { ...saved.family, coreSize: 4 } }), "INVALID_MODEL", /prototypes/);
});
