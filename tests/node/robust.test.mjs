// Äyrämö and Kärkkäinen (2006), section 5.1: seven Laplace clusters, with 1% of the rows thrown far away.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { withGaps } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { euclidean, mean } from "../helpers/statistics.mjs";

const CENTERS = [
  [0, 0],
  ...Array.from({ length: 6 }, (_, i) => [12 * Math.cos((i * Math.PI) / 3), 12 * Math.sin((i * Math.PI) / 3)]),
];

function disturbedClusters(seed) {
  const random = generator(seed).uniform;
  const laplace = () => Math.log(random() / random());
  const rows = CENTERS.flatMap((center) => Array.from({ length: 60 }, () => center.map((x) => x + laplace())));
  for (let thrown = 0; thrown < 4; thrown++) {
    const [angle, reach] = [2 * Math.PI * random(), 80 + 60 * random()];
    rows[Math.floor(random() * rows.length)] = [reach * Math.cos(angle), reach * Math.sin(angle)];
  }
  return rows;
}

/** The mean distance from a true centre to the nearest centroid, over 20 data sets. */
function error(options, alter = (rows) => rows) {
  const errors = Array.from({ length: 20 }, (_, seed) => {
    const { centroids } = kcca(alter(disturbedClusters(seed + 1)), 7, { seed, ...options });
    return mean(CENTERS.map((center) => Math.min(...centroids.map((centroid) => euclidean(center, centroid)))));
  });
  return mean(errors);
}

test("spatial medians shrug off the outliers that wreck k-means", () => {
  const [robust, plain] = [error({ family: "spatialMedians" }), error({})];
  assert.ok(robust < 0.3 && robust < plain / 5, `${robust} against ${plain}`);
});

test("they do so on incomplete data too", () => {
  const [robust, plain] = ["spatialMedians", "kmeans"].map((family) => error({ family }, (rows) => withGaps(rows, 11)));
  assert.ok(robust < 0.4 && robust < plain / 4, `${robust} against ${plain}`);
});

test("so does trimming", () => {
  assert.ok(error({ outliers: 0.02 }) < 0.3);
});

test("Weiszfeld's steps land on a row only if it is the median", () => {
  const center = (rows, options) => kcca(rows, 1, { family: "spatialMedians", ...options }).centroids[0];
  assert.deepEqual(
    center(
      [
        [0, 0],
        [10, 0],
        [0, 10],
      ],
      { weights: [5, 1, 1] },
    ),
    [0, 0],
  );
  // The mean, where the steps start, is the first row, but the median is far from it.
  const rows = [
    [0, 0],
    [-9, 0],
    [3, 1],
    [3, -1],
    [3, 0],
  ];
  assertClose(center(rows), [3 - 1 / Math.sqrt(3), 0], 1e-6);
});
