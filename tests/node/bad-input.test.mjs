import assert from "node:assert/strict";
import { test } from "node:test";
import {
  adaptiveCluster,
  clusterItems,
  createStream,
  distanceMatrix,
  KCentroidsError,
  kcca,
  qtCluster,
} from "kcentroids";
import { assertFails } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";

const fit = (options) => () => kcca(iris, 3, options);
const model = kcca(iris, 3, { seed: 1 });
const named = kcca(penguins, 3, { seed: 1 });

const CASES = [
  [() => kcca([[1, 2], [3]], 1), "INVALID_DATA", /Row 1 has 1 values.*2 columns/],
  [() => kcca([], 1), "INVALID_DATA", /no rows/],
  [() => kcca([[], []], 1), "INVALID_DATA", /no columns/],
  [() => kcca([[null], [NaN]], 1), "INVALID_DATA", /No column is left/],
  [() => kcca("1,2,3", 1), "INVALID_DATA", /must be an array of rows.*"1,2,3"/],
  [() => kcca([[1], null], 1), "INVALID_DATA", /Row 1 is null/],
  [() => kcca({ data: new Float64Array(5), shape: [2, 3] }, 1), "INVALID_DATA", /needs 6 values, but data has 5/],
  [() => kcca([{ x: 1 }, { x: 2 }, { x: "n/a" }], 1), "INVALID_DATA", /Row 2, column "x" is "n\/a"/],
  [() => kcca([{ day: new Date(0) }], 1), "INVALID_DATA", /Row 0, column "day" is a Date/],
  [() => kcca(penguins, 3, { missing: "error" }), "INVALID_DATA", /Row 3, column "Beak Length \(mm\)" is missing/],
  [() => kcca({ data: [], shape: [2e7, 1000] }, 1), "LIMIT_EXCEEDED", /at most 200,000,000 cells/],
  [() => kcca(new Float32Array(70_000), 66_000), "LIMIT_EXCEEDED", /at most 65,536 clusters/],
  [() => distanceMatrix(new Float32Array(10_000)), "LIMIT_EXCEEDED", /at most 50,000,000 distances/],
  ...[0, -1, 2.5, NaN, "3", undefined, 151, 2 ** 40].map((k) => [() => kcca(iris, k), "INVALID_K", /^k must be/]),
  [() => kcca([1, 2, 3], 3, { weights: [1, 1, 0] }), "INVALID_K", /from 1 to 2/],
  [fit({ maxIteration: 5 }), "UNKNOWN_OPTION", /"maxIteration".*Did you mean "maxIterations"/],
  [fit({ family: { distance: "manhattan", centriod: "mean" } }), "UNKNOWN_OPTION", /Did you mean "centroid"/],
  [fit({ family: "kmean" }), "INVALID_OPTION", /Did you mean "kmeans"/],
  [fit({ family: "minkowski" }), "INVALID_OPTION", /needs p/],
  [fit({ family: { type: "minkowski", p: 0.5 } }), "INVALID_OPTION", /family.p must be.*0.5/],
  [fit({ family: { centroid: "mean" } }), "INVALID_OPTION", /one of distance, similarity and binary/],
  [fit({ family: { distance: "precomputed", centroid: "mean" } }), "INVALID_OPTION", /must be "medoid"/],
  [fit({ family: "precomputed" }), "INVALID_DATA", /square matrix, but this is 150 by 4/],
  [fit({ seed: 0.5 }), "INVALID_OPTION", /seed must be a whole number/],
  [fit({ restarts: 0 }), "INVALID_OPTION", /restarts must be/],
  [fit({ weights: [1, 2] }), "INVALID_OPTION", /each of the 150 rows, but has 2/],
  [fit({ weights: iris.map((_, row) => (row === 7 ? -1 : 1)) }), "INVALID_OPTION", /weights\[7\].*-1/],
  [fit({ init: iris.slice(0, 2) }), "INVALID_OPTION", /init must hold 3 centroids.*holds 2/],
  [fit({ init: [[1], [2], [3]] }), "INVALID_OPTION", /In init.*4 columns/],
  [fit({ init: { labels: iris.map(() => 3) } }), "INVALID_OPTION", /init.labels\[0\].*3/],
  [fit({ columns: { 4: "ignore" } }), "INVALID_OPTION", /none of the data's 4 columns/],
  [fit({ columns: { 0: "cyclic" } }), "INVALID_OPTION", /needs a period/],
  [() => kcca(penguins, 3, { columns: { island: "ignore" } }), "INVALID_OPTION", /Did you mean "Island"/],
  [
    () => kcca(penguins, 3, { columns: { Island: "ordinal" } }),
    "INVALID_OPTION",
    /order of the text in column "Island"/,
  ],
  [fit({ family: "kmedians", algorithm: "hartigan" }), "INVALID_OPTION", /can use "lloyd", "jancey", "annealing"/],
  [fit({ algorithm: "swap" }), "INVALID_OPTION", /needs medoids/],
  [fit({ outliers: 0.1, algorithm: "macqueen" }), "INVALID_OPTION", /cannot keep to outliers.*"lloyd"/],
  [fit({ groups: { ids: [...iris.keys()], rule: "majority" }, sizes: { min: 2 } }), "INVALID_OPTION", /no say/],
  [
    () =>
      kcca(
        [
          [0, 1],
          [1, 2],
        ],
        1,
        { family: "jaccard" },
      ),
    "OUT_OF_DOMAIN",
    /Row 1, column 1 is 2/,
  ],
  [() => kcca(penguins, 3, { family: "ejaccard" }), "OUT_OF_DOMAIN", /Row 0, column "Island" is "Torgersen"/],
  [
    () =>
      kcca(
        [
          [10, 50],
          [10, 120],
        ],
        1,
        { family: "haversine" },
      ),
    "OUT_OF_DOMAIN",
    /Row 1, column 1 is 120/,
  ],
  [
    () =>
      kcca(
        [
          [10, 50],
          [10, null],
        ],
        1,
        { family: "haversine" },
      ),
    "OUT_OF_DOMAIN",
    /Row 1, column 1 is missing/,
  ],
  [
    () =>
      kcca(
        [
          [1, 2],
          [-1, 2],
        ],
        1,
        { family: "crossEntropy" },
      ),
    "OUT_OF_DOMAIN",
    /Row 1, column 0 is -1/,
  ],
  [() => kcca(penguins, 3, { family: "cosine" }), "OUT_OF_DOMAIN", /column "Island" holds categories/],
  [() => model.predict([5, 3, 1, 0]), "INVALID_DATA", /4 columns.*write \[row\]/],
  [() => model.predict([[5, 3, 1, "x"]]), "INVALID_DATA", /Row 0, column 3 is "x"/],
  [() => named.predict([{ Island: "Dream" }]), "INVALID_DATA", /No record has column "Beak Length/],
  [() => qtCluster(iris, -1), "INVALID_OPTION", /radius must be/],
  [() => adaptiveCluster(iris, { min: 5, max: 2 }), "INVALID_OPTION", /min is 5/],
  [() => clusterItems(["a", "b"], 1), "INVALID_OPTION", /distance must be a function/],
  [() => createStream(3).model(), "INVALID_DATA", /no rows yet/],
];

for (const [call, code, message] of CASES) {
  test(`${code} ${message}`, () => {
    assert.throws(call, KCentroidsError);
    assertFails(call, code, message);
    assert.deepEqual(kcca(iris, 3, { seed: 1 }), model);
  });
}
