// Only the very rows of a fit get its labels. Any others get their nearest clusters.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chooseK, kcca, profiles, qtCluster } from "kcentroids";
import { ALL_CASES } from "../helpers/all-cases.mjs";
import { iris } from "../helpers/data.mjs";

const seed = 1;
const counts = (labels, k) =>
  Array.from({ length: k }, (_, cluster) => labels.filter((label) => label === cluster).length);
/** Weights that make the sizes depend on which rows a cluster has, not just on how many. */
const weightsFor = (rows) => rows.map((_, row) => 1 + row * row);
const weighed = (labels, k, weights) =>
  Array.from({ length: k }, (_, cluster) =>
    weights.reduce((sum, weight, row) => sum + weight * (labels[row] === cluster), 0),
  );

function assertLabels(model, rows, labels) {
  const weights = weightsFor(rows);
  assert.deepEqual(profiles(model, rows, { weights }).sizes, weighed(labels, model.k, weights));
}

for (const [name, data, options] of ALL_CASES) {
  test(`${name}: the same rows in another order get their own clusters`, () => {
    for (const constraint of [{}, { outliers: 0.1 }]) {
      const model = kcca(data, 2, { ...options, ...constraint, init: "random", restarts: 1, improve: false, seed });
      assertLabels(model, structuredClone(data), model.labels);
      assertLabels(model, data.toReversed(), model.predict(data.toReversed()));
    }
  });
}

test("mirrored rows are other rows, though they are as far from their centroids", () => {
  const rows = [-12, -11, -10, -5, 5, 10, 11, 12];
  for (const constraint of [{}, { groups: { ids: [0, 0, 0, 0, 0, 1, 1, 1] } }]) {
    const model = kcca(rows, 2, { ...constraint, seed });
    assertLabels(model, rows.toReversed(), model.predict(rows.toReversed()));
  }
});

test("one changed cell makes other rows, and another form of the same numbers does not", () => {
  const whole = iris.map((row) => row.map((value) => Math.round(10 * value)));
  const models = [
    kcca(whole, 3, { sizes: { max: 50 }, seed }),
    qtCluster(whole, 8, { minSize: 5, seed }),
    chooseK(whole, { outliers: 0.1, max: 3, seed }).model,
  ];
  for (const model of models) {
    assert.deepEqual(
      profiles(model, { data: Uint8Array.from(whole.flat()), shape: [150, 4] }).sizes,
      counts(model.labels, model.k),
    );
    const changed = whole.with(0, [52, 35, 14, 2]);
    assertLabels(model, changed, model.predict(changed));
  }
});
