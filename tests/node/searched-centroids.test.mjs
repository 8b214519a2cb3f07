// On many rows, centroids that are found by search are only roughly fitted until the labels stand still.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { generator } from "../helpers/random.mjs";

const { normal } = generator(3);
const rows = Array.from({ length: 700 }, (_, row) => [0, 1, 2, 3].map((at) => normal() + 2 * (at === row % 3)));
const gappy = rows.map((row, index) => (index % 3 ? row : row.with(index % 4, null)));

for (const [data, family] of [
  [rows, "maximum"],
  [rows, { type: "minkowski", p: 3 }],
  [rows, { distance: "euclidean", squared: true, bounds: [-1, 1] }],
  [gappy, "gaussian"],
]) {
  test(`${JSON.stringify(family)} never rises, and ends on the exact centroids of its clusters`, () => {
    const [options, objectives] = [{ family, init: rows.slice(0, 3) }, []];
    const model = kcca(data, 3, { ...options, onIteration: ({ objective }) => void objectives.push(objective) });
    assert.deepEqual(model, kcca(data, 3, { ...options, seed: model.seed }));
    assert.deepEqual([model.converged, model.warnings, model.predict(data)], [true, [], model.labels]);
    assert.ok(objectives.length > 2 && objectives.every((now, at) => at === 0 || now <= objectives[at - 1] + 1e-9));

    const alone = (cluster) => data.filter((_, row) => model.labels[row] === cluster);
    const exact = [0, 1, 2].map((cluster) => kcca(alone(cluster), 1, { family }).objective);
    assertClose(model.objective / (exact[0] + exact[1] + exact[2]), 1, 1e-6);
  });
}
