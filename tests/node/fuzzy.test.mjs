import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzzy, kcca, loadModel } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { crossingLines, purity } from "../helpers/planted.mjs";
import { sum } from "../helpers/statistics.mjs";

const squaredDistance = (a, b) => sum(a.map((value, column) => (value - b[column]) ** 2));

test("memberships and centroids are each the best for the other", () => {
  for (const fuzziness of [1.3, 2, 3]) {
    const model = fuzzy(iris, 3, { fuzziness, seed: 1 });
    assert.ok(model.converged);
    let objective = 0;
    iris.forEach((row, at) => {
      const squares = model.centroids.map((centroid) => squaredDistance(row, centroid));
      const pulls = squares.map((square) => square ** (-1 / (fuzziness - 1)));
      assertClose(
        model.memberships[at],
        pulls.map((pull) => pull / sum(pulls)),
      );
      assert.equal(model.labels[at], pulls.indexOf(Math.max(...pulls)));
      objective += sum(squares.map((square, cluster) => square * model.memberships[at][cluster] ** fuzziness));
    });
    assertClose(model.objective, objective);
    model.centroids.forEach((centroid, cluster) => {
      const weights = model.memberships.map((memberships) => memberships[cluster] ** fuzziness);
      const mean = centroid.map((_, column) => sum(iris.map((row, at) => weights[at] * row[column])) / sum(weights));
      assertClose(centroid, mean, 1e-7);
    });
  }
});

test("it tends to k-means as the fuzziness nears 1", () => {
  const [soft, hard] = [fuzzy(iris, 3, { fuzziness: 1 + 1e-6, seed: 1 }), kcca(iris, 3, { seed: 1 })];
  assert.deepEqual(soft.labels, hard.labels);
  assertClose(soft.centroids, hard.centroids);
  assertClose(soft.objective, hard.objective);
});

test("the criterion never worsens, and onIteration can stop it", () => {
  const objectives = [];
  const model = fuzzy(iris, 3, {
    init: iris.slice(0, 3),
    onIteration: ({ objective }) => objectives.push(objective) < 12,
  });
  assert.deepEqual(
    objectives,
    objectives.toSorted((a, b) => b - a),
  );
  assert.deepEqual([model.iterations, model.converged, model.objective], [12, false, objectives[11]]);
});

test("a row on a centroid belongs to it alone, or alike to all that it is on", () => {
  assert.deepEqual(fuzzy([0, 0, 5], 2, { seed: 1 }).memberships, [
    [1, 0],
    [1, 0],
    [0, 1],
  ]);
  const twins = fuzzy([0, 1, 5], 3, { init: [[0], [0], [5]], maxIterations: 0 });
  assert.deepEqual(twins.memberships[0], [0.5, 0.5, 0]);
  assert.deepEqual(
    fuzzy([4, 4, 7, 7], 3, { seed: 1 }).warnings.map(({ code }) => code),
    ["FEWER_CLUSTERS"],
  );
});

test("extreme fuzziness and scale give memberships that add up to 1", () => {
  for (const [fuzziness, unit] of [
    [1.0001, 1e-80],
    [1.0001, 1e80],
    [5000, 1],
  ]) {
    const model = fuzzy(
      iris.map((row) => row.map((value) => value * unit)),
      3,
      { fuzziness, seed: 1 },
    );
    for (const memberships of model.memberships) assertClose(sum(memberships), 1);
    assert.ok([model.objective, ...model.centroids.flat()].every(Number.isFinite));
  }
});

test("new rows get memberships, also from a saved model", () => {
  const model = fuzzy(iris, 3, { fuzziness: 1.5, scale: "standard", seed: 1 });
  assert.deepEqual(model.membershipsOf(iris), model.memberships);
  assert.deepEqual(model.predict(iris), model.labels);
  const loaded = loadModel(JSON.stringify(model));
  assert.deepEqual([loaded.fuzziness, loaded.memberships], [1.5, []]);
  assert.deepEqual(loaded.membershipsOf(iris), model.memberships);
  assertClose(loaded.membershipsOf([[null, null, null, null]]), [[1 / 3, 1 / 3, 1 / 3]]);
});

test("weights equal repeated rows", () => {
  const [weights, init] = [iris.map((_, row) => row % 3), [iris[0], iris[60], iris[120]]];
  const repeated = fuzzy(
    iris.flatMap((row, at) => Array(weights[at]).fill(row)),
    3,
    { init },
  );
  assertClose(fuzzy(iris, 3, { init, weights }).centroids, repeated.centroids);
});

test("other families have a fuzzy form", () => {
  const { rows, truth } = crossingLines();
  for (const family of ["subspace", "mahalanobis", "regression"]) {
    assert.ok(purity(fuzzy(rows, 2, { family, seed: 1 }).labels, truth) > 0.95);
  }
  const mixed = iris.map(([length, width], row) => ({ length, width: row % 7 ? width : null, kind: "abc"[row % 3] }));
  for (const family of ["gower", "kmeans", "kmedoids"]) {
    const model = fuzzy(mixed, 3, { family, seed: 1 });
    assert.deepEqual(model.membershipsOf(mixed), model.memberships);
  }
});

test("what has no fuzzy meaning is refused", () => {
  assert.throws(() => fuzzy(iris, 3, { fuzziness: 1 }), /fuzziness must be a number above 1, but is 1/);
  assert.throws(() => fuzzy(iris, 3, { family: "gaussian" }), /use "mahalanobis"/);
  assert.throws(() => fuzzy(iris, 3, { outliers: 0.1 }), { code: "UNKNOWN_OPTION" });
  assert.throws(() => fuzzy(iris, 151), { code: "INVALID_K" });
});
