import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca, loadModel, neighborhoodGraph, shadows } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { blobs } from "../helpers/planted.mjs";
import { manhattan } from "../helpers/statistics.mjs";

const onLine = kcca([-1, 1, 4, 6, 20], 3, { init: [[0], [5], [20]] });

test("a shadow is twice the first distance over the sum of both", () => {
  assertClose(shadows(onLine), [2 / 7, 2 / 5, 2 / 5, 2 / 7, 0]);
});

test("an edge has the mean of its two directions", () => {
  const { directed, edges } = neighborhoodGraph(onLine);
  const weight = (2 / 7 + 2 / 5) / 2;
  assertClose(directed, [
    [0, weight, 0],
    [weight, 0, 0],
    [0, 0, 0],
  ]);
  assertClose(edges.map(Object.values), [[0, 1, weight]]);
});

test("the unweighted graph joins every pair that is nearest and second-nearest to a row", () => {
  const { directed, edges } = neighborhoodGraph(onLine, { weighted: false });
  assert.deepEqual(directed, [
    [0, 1, 0],
    [1, 0, 0],
    [0, 1, 0],
  ]);
  assert.deepEqual(edges, [
    { source: 0, target: 1, weight: 1 },
    { source: 1, target: 2, weight: 1 },
  ]);
});

test("with blobs on the corners of a 4-cube, each node's four heaviest edges are the cube's (Leisch, figure 5)", () => {
  const corners = Array.from({ length: 16 }, (_, corner) => [0, 1, 2, 3].map((bit) => (corner >> bit) & 1));
  const model = kcca(blobs(corners, 100, 0.1).rows, 16, { seed: 1 });
  const cornerOf = model.centroids.map((centroid) => centroid.map(Math.round));
  const { edges } = neighborhoodGraph(model);
  for (let node = 0; node < 16; node++) {
    const own = edges.filter(({ source, target }) => source === node || target === node);
    const heaviest = own.sort((a, b) => b.weight - a.weight).slice(0, 4);
    assert.deepEqual(
      heaviest.map(({ source, target }) => manhattan(cornerOf[source], cornerOf[target])),
      [1, 1, 1, 1],
    );
  }
});

test("one cluster has no edges, and rows without a second cluster have no shadow", () => {
  const model = kcca([0, 1, 2], 1);
  assert.deepEqual(neighborhoodGraph(model), { directed: [[0]], edges: [] });
  assertClose(shadows(model), [0, 0, 0]);
  assert.equal(shadows(kcca([0, 1, null, 9], 2))[2], 0);
});

test("a loaded model has its graph, but no shadows", () => {
  const model = kcca(iris, 4, { seed: 1 });
  const loaded = loadModel(JSON.stringify(model));
  assert.deepEqual(neighborhoodGraph(loaded), neighborhoodGraph(model));
  assertFails(() => shadows(loaded), "INVALID_MODEL", /loaded/);
});

test("anything but a model is an error", () => {
  for (const call of [neighborhoodGraph, shadows]) assertFails(() => call(iris), "INVALID_OPTION", /model/);
});
