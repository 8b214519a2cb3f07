// What every family with more than a point for a prototype must do.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import {
  adaptiveCluster,
  chooseK,
  createStream,
  distanceMatrix,
  kcca,
  loadModel,
  neighborhoodGraph,
  qtCluster,
  silhouette,
} from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { purity } from "../helpers/planted.mjs";
import { burg, nested, powers, roundNormal, STRUCTURED_CASES } from "../helpers/structured-cases.mjs";

function assertConsistent(model, rows) {
  assert.deepEqual(model.predict(rows), model.labels);
  model.distancesTo(rows).forEach((distances, row) => {
    assert.ok(distances.every((distance) => distance >= 0 && distance < Infinity));
    assert.equal(distances[model.labels[row]], Math.min(...distances));
    assert.equal(distances[model.labels[row]], model.distances[row]);
  });
  assert.ok(Number.isFinite(model.objective));
  JSON.stringify([model.centroids, model.clusters.map(({ parameters }) => parameters ?? {})], (_, value) => {
    assert.ok(typeof value !== "number" || Number.isFinite(value));
    return value;
  });
}

for (const [name, [family, { rows, truth, k }, defeatsKmeans]] of Object.entries(STRUCTURED_CASES)) {
  describe(name, () => {
    const init = { labels: truth };

    test("recovers its planted structure at every seed", () => {
      for (let seed = 0; seed < 4; seed++) {
        const model = kcca(rows, k, { family, seed });
        assert.ok(purity(model.labels, truth) > 0.95, `seed ${seed}`);
        assert.deepEqual(model.warnings, []);
        assertConsistent(model, rows);
      }
      if (defeatsKmeans) assert.ok(purity(kcca(rows, k, { seed: 1 }).labels, truth) < 0.85);
    });

    test("never worsens its criterion", () => {
      for (let seed = 0; seed < 10; seed++) {
        let last = Infinity;
        const onIteration = ({ objective }) => {
          assert.ok(objective <= last + 1e-9 * Math.abs(last), `${last} rose to ${objective} at seed ${seed}`);
          last = objective;
        };
        const options = { family, seed, init: "random", restarts: 1, improve: false, onIteration };
        assertClose(kcca(rows, k + (seed % 5), options).objective, last);
      }
    });

    test("takes weights as repeated rows", () => {
      const weights = rows.map((_, row) => row % 5);
      const repeat = (list) => list.flatMap((item, row) => Array(weights[row]).fill(item));
      const weighted = kcca(rows, k, { family, init, weights });
      const repeated = kcca(repeat(rows), k, { family, init: { labels: repeat(truth) } });
      assertClose(weighted.objective, repeated.objective);
      weighted.clusters.forEach(({ parameters = {} }, at) => {
        assertClose(parameters, repeated.clusters[at].parameters ?? {}, 1e-7);
      });
    });

    test("predicts the same when saved, and refuses a damaged prototype", () => {
      const model = kcca(rows, k, { family, init });
      const [saved, options] = [model.toJSON(), { family }];
      const loaded = loadModel(JSON.stringify(saved), options);
      assert.deepEqual(loaded.distancesTo(rows), model.distancesTo(rows));
      assert.deepEqual(loaded.clusters, model.clusters);
      const prototypes = saved.prototypes.map((prototype) => prototype.slice(1));
      assert.throws(() => loadModel({ ...saved, prototypes }, options), { code: "INVALID_MODEL" });
    });

    test("works with every start, improvement and constraint", () => {
      const few = rows.slice(0, 60);
      for (const init of ["farthest", "hyperplane", "global", "harmonic", "refined", few.slice(0, k)]) {
        assertConsistent(kcca(few, k, { family, init, restarts: 1, improve: false, seed: 1 }), few);
      }
      for (const options of [{ algorithm: "annealing" }, { improve: "breathing" }, { improve: "lbgu" }]) {
        assertConsistent(kcca(few, k, { family, seed: 1, init: "random", restarts: 1, ...options }), few);
      }
      const trimmed = kcca(few, k, { family, seed: 1, outliers: 0.1 });
      assert.equal(trimmed.labels.filter((label) => label < 0).length, 6);
      const even = kcca(few, k, { family, seed: 1, sizes: { min: 60 / k } });
      assert.ok(even.clusters.every(({ size }) => size === 60 / k));
    });

    test("works in streams, with an open k, and between rows", () => {
      const stream = createStream(k, { family, seed: 1 }).add(rows.slice(0, 50)).add(rows.slice(50));
      assert.ok(purity(stream.model().predict(rows), truth) > 0.95);
      assertConsistent(adaptiveCluster(rows, { family, seed: 1, max: 4 }), rows);
      const radius = Math.max(...kcca(rows, k, { family, init }).distances);
      const covered = qtCluster(rows, radius, { family, seed: 1 });
      assert.ok(covered.distances.every((distance, row) => covered.labels[row] < 0 || distance <= radius));
      distanceMatrix(rows.slice(0, 12), { family }).forEach((distances, row) => {
        assert.ok(distances.every((distance) => distance >= 0 && distance < Infinity));
        assert.equal(distances[row], 0);
      });
    });

    test("has a graph, a silhouette and a choice of k", () => {
      const { directed, edges } = neighborhoodGraph(kcca(rows, k, { family, init }));
      assert.ok(edges.length > 0 && directed.flat().every((weight) => weight >= 0 && weight <= 1));
      assert.ok(silhouette(rows, truth, { family }).values.every((value) => Math.abs(value) <= 1));
      const { candidates } = chooseK(rows, { family, max: k, criterion: "pham", seed: 1 });
      assert.ok(candidates.every(({ pham }) => pham >= 0 && pham < Infinity));
    });

    test("leaves a row with no value unassigned", () => {
      const model = kcca([rows[0].map(() => null), ...rows], k, { family, init: { labels: [-1, ...truth] } });
      assert.equal(model.labels[0], -1);
      assertClose(model.objective, kcca(rows, k, { family, init }).objective);
    });

    test("stays finite with as many clusters as rows, and with too few different rows", () => {
      const few = rows.slice(0, 4);
      assertConsistent(kcca(few, 4, { family, seed: 1 }), few);
      const copies = [...few, ...few, ...few];
      const model = kcca(copies, 6, { family, seed: 1 });
      assertConsistent(model, copies);
      assert.ok(model.k <= 4 && model.warnings.some(({ code }) => code === "FEWER_CLUSTERS"));
    });
  });
}

test("a likelihood of one's own equals the same one built in", () => {
  const init = { labels: nested.truth };
  const own = kcca(nested.rows, 2, { family: roundNormal, init });
  const builtIn = kcca(nested.rows, 2, { family: { type: "gaussian", covariance: "spherical" }, init });
  assert.deepEqual(own.labels, builtIn.labels);
  assertClose(own.objective, builtIn.objective);
  assertClose(own.centroids, builtIn.centroids);
  assertClose(own.clusters[1].parameters.variance, builtIn.clusters[1].parameters.covariance[0][0]);
});

test("a convex function equals the same divergence built in", () => {
  const init = { labels: powers.truth };
  const own = kcca(powers.rows, 3, { family: burg, init });
  const builtIn = kcca(powers.rows, 3, { family: { type: "bregman", divergence: "itakuraSaito" }, init });
  assertClose(own.objective, builtIn.objective);
  assertClose(own.distancesTo(powers.rows), builtIn.distancesTo(powers.rows));
});
