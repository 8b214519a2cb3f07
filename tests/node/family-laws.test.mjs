// The laws that every family obeys.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { kcca, loadModel, neighborhoodGraph } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { FAMILY_CASES } from "../helpers/family-cases.mjs";

const testIf = (applies, name, body) => applies && test(name, body);

for (const [name, { data, family, options, twin, isCanonical = true, tolerance = 1e-9 }] of Object.entries(
  FAMILY_CASES,
)) {
  describe(name, () => {
    const fit = (more, rows = data) => kcca(rows, 3, { family, seed: 3, ...options, ...more });
    const init = [data[1], data[30], data[70]];

    testIf(isCanonical, "the objective never rises", () => {
      const objectives = [];
      const model = fit({ init: "random", restarts: 1, onIteration: ({ objective }) => objectives.push(objective) });
      [...objectives, model.objective].reduce((before, after) => {
        assert.ok(after <= before * (1 + 1e-12), `${before} rose to ${after}`);
        return after;
      });
      assert.ok(model.converged && objectives.length > 0);
    });

    test("weights equal repeated rows", () => {
      const weights = data.map((_, row) => (row * 7) % 4);
      const copies = data.flatMap((row, index) => Array(weights[index]).fill(row));
      const [weighted, repeated] = [
        fit({ init, weights, algorithm: "lloyd" }),
        fit({ init, algorithm: "lloyd" }, copies),
      ];
      assert.deepEqual(weighted.predict(copies), repeated.labels);
      assertClose(weighted.objective, repeated.objective, tolerance);
      assertClose(
        weighted.clusters.map(({ size }) => size),
        repeated.clusters.map(({ size }) => size),
      );
      assertClose(neighborhoodGraph(weighted).directed, neighborhoodGraph(repeated).directed, 100 * tolerance);
    });

    test("predict equals labels on every way out", () => {
      for (const more of [{}, { maxIterations: 0 }, { maxIterations: 1, init: "random" }, { tolerance: 0.1 }]) {
        const model = fit(more);
        assert.deepEqual(model.predict(data), model.labels);
        const distances = model.distancesTo(data);
        assert.deepEqual(
          distances.map((row) => Math.min(...row)),
          [...model.distances],
        );
        assert.deepEqual(
          distances.map((row, index) => row[model.secondLabels[index]]),
          [...model.secondDistances],
        );
        const sizes = model.clusters.map(({ size }) => size);
        assert.deepEqual(
          sizes,
          sizes.toSorted((a, b) => b - a),
        );
        assert.ok(model.centroids.flat().every(Number.isFinite));
      }
    });

    test("a saved model predicts the same", () => {
      const model = fit({ init });
      const loaded = loadModel(JSON.stringify(model));
      assert.deepEqual([loaded.predict(data), loaded.distancesTo(data)], [model.labels, model.distancesTo(data)]);
      assert.deepEqual(
        [loaded.clusters, loaded.centroids, loaded.toJSON()],
        [model.clusters, model.centroids, model.toJSON()],
      );
    });

    testIf(twin, "a callback twin gives the same result", () => {
      const [builtIn, custom] = [fit({ init }), fit({ init, family: twin })];
      assert.deepEqual(custom.labels, builtIn.labels);
      assertClose(custom.objective, builtIn.objective, tolerance);
    });
  });
}
