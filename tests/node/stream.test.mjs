import assert from "node:assert/strict";
import { test } from "node:test";
import { createStream, kcca, loadModel } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { blobs } from "../helpers/planted.mjs";
import { column, sum } from "../helpers/statistics.mjs";

function streamed(rows, k, chunkRows, options) {
  const stream = createStream(k, { seed: 1, ...options });
  for (let start = 0; start < rows.length; start += chunkRows) stream.add(rows.slice(start, start + chunkRows));
  return stream.model();
}

test("a sorted stream comes within 2% of the batch, and keeps a tiny cluster that passed early", () => {
  const rows = [
    [900, 900],
    [901, 900],
    ...blobs(
      [
        [0, 0],
        [4, 0],
        [0, 4],
        [30, 30],
        [34, 30],
      ],
      80_000,
      1,
    ).rows,
  ];
  const model = streamed(rows, 6, 10_000);
  const objective = kcca(rows, 6, { init: model.centroids, maxIterations: 0 }).objective;
  assert.ok(objective < 1.02 * kcca(rows, 6, { seed: 1 }).objective);
  assertClose([model.objective, sum(column(model.clusters, "size"))], [objective, rows.length], 0.02);
  assert.deepEqual([model.centroids[5], model.labels.length], [[900.5, 900], 0]);
  assert.deepEqual(streamed(rows, 6, 77_777), model);
});

test("a short stream gives the batch's model", () => {
  for (const options of [{ scale: "standard" }, { family: "kmedoids" }]) {
    assert.deepEqual(streamed(iris, 3, 1, options).clusters, kcca(iris, 3, { seed: 1, ...options }).clusters);
  }
});

test("later chunks may bring new categories, and weights", () => {
  const stream = createStream(2)
    .add([])
    .add([
      { kind: "b", x: 0 },
      { kind: "b", x: 1 },
    ]);
  const model = loadModel(
    stream
      .add([{ x: 9, kind: "a" }], { weights: [5] })
      .model()
      .toJSON(),
  );
  assert.deepEqual(
    model.clusters.map(({ size, center }) => [size, center]),
    [
      [5, { kind: "a", x: 9 }],
      [2, { kind: "b", x: 0.5 }],
    ],
  );
});

test("a refused chunk leaves the stream as it was", () => {
  const stream = createStream(2, { family: "ejaccard", seed: 1 }).add([
    [0, 1],
    [1, 0],
  ]);
  const before = stream.model();
  assertFails(
    () =>
      stream.add([
        [1, 1],
        [2, 0],
      ]),
    "OUT_OF_DOMAIN",
    /Row 1, column 0 is 2/,
  );
  assertFails(() => stream.add([[1, 1, 1]]), "INVALID_DATA", /must have 2 columns/);
  assert.deepEqual([stream.rows, stream.model()], [2, before]);
});
