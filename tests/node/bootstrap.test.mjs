import assert from "node:assert/strict";
import { test } from "node:test";
import { compareFamilies, kcca, stability } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, votes } from "../helpers/data.mjs";
import { blobs } from "../helpers/planted.mjs";
import { manhattan } from "../helpers/statistics.mjs";

const three = blobs(
  [
    [0, 0],
    [10, 0],
    [5, 9],
  ],
  60,
  1,
).rows;

test("true clusters are stable, and other numbers of clusters are not", () => {
  const [two, right, five] = stability(three, [2, 3, 5], { seed: 1 });
  assert.deepEqual([right.k, right.adjustedRand, right.byCluster], [3, Array(20).fill(1), [1, 1, 1]]);
  assert.ok(two.mean < 0.9 && five.mean < 0.9);
  assert.deepEqual(stability(three, 5, { seed: 1 }), five);
});

test("each cluster is judged by itself, in the order of kcca's", () => {
  const rows = [...blobs([[0, 0]], 300, 1).rows, ...blobs([[30, 0]], 40, 0.3).rows];
  const far = kcca(rows, 3, { seed: 2 }).labels.at(-1);
  const { byCluster } = stability(rows, 3, { seed: 2 });
  assert.ok(byCluster.every((similarity, cluster) => (cluster === far ? similarity === 1 : similarity < 0.9)));
});

test("the summary is that of the samples, and the reported seed repeats them", () => {
  const result = stability(iris, 5, { samples: 5 });
  const { min, lowerQuartile, median, upperQuartile, max } = result;
  assert.deepEqual(
    [min, lowerQuartile, median, upperQuartile, max],
    result.adjustedRand.toSorted((a, b) => a - b),
  );
  assert.deepEqual(stability(iris, 5, { samples: 5, seed: result.seed }), result);
});

test("it takes mixed tables, callbacks, one cluster, and as many clusters as rows", () => {
  assert.ok(stability(penguins, 3, { samples: 5, seed: 1 }).median > 0.5);
  assert.equal(
    stability(three, 3, { family: { distance: manhattan, centroid: "median" }, samples: 3, seed: 1 }).median,
    1,
  );
  assert.deepEqual(stability(iris, 1, { samples: 2 }).adjustedRand, [1, 1]);
  const { adjustedRand, byCluster } = stability([0, 1, 5], 3, { seed: 1 });
  assert.ok([...adjustedRand, ...byCluster].every(Number.isFinite));
});

test("every pair of families is compared, and a family agrees with itself", () => {
  const answers = votes.map((record) => Object.values(record).map((vote) => Number(vote === "y")));
  for (const start of ["converged", "oneIteration", "independent"]) {
    const { families, pairs } = compareFamilies(answers, 5, ["kmeans", "jaccard", "kmeans"], {
      samples: 4,
      seed: 1,
      start,
    });
    assert.deepEqual(families, ["kmeans", "jaccard", "kmeans"]);
    assert.deepEqual(
      pairs.map(({ first, second }) => [first, second]),
      [
        [0, 1],
        [0, 2],
        [1, 2],
      ],
    );
    assert.deepEqual(pairs[1].adjustedRand, [1, 1, 1, 1]);
    assertClose(pairs[0].adjustedRand, pairs[2].adjustedRand);
    assert.ok(pairs[0].min > 0.2 && pairs[0].max < 1);
  }
});

test("all families agree on clear clusters", () => {
  const { pairs } = compareFamilies(three, 3, ["kmedians", "gower", { distance: manhattan, centroid: "medoid" }], {
    samples: 3,
  });
  assert.deepEqual(
    pairs.map(({ min }) => min),
    [1, 1, 1],
  );
});

test("bad arguments are errors, and a callback's exception comes through", () => {
  assertFails(() => stability(iris, []), "INVALID_K", /at least one/);
  assertFails(() => stability(iris, [2, 0.5]), "INVALID_K", /0.5/);
  assertFails(() => stability(iris, 151), "INVALID_K", /150/);
  assertFails(() => stability(iris, 3, { samples: 0 }), "INVALID_OPTION", /samples/);
  assertFails(() => compareFamilies(iris, 3, ["kmeans"]), "INVALID_OPTION", /at least two/);
  assertFails(() => compareFamilies(iris, 151, ["kmeans", "kmedians"]), "INVALID_K", /150/);
  assertFails(() => compareFamilies(iris, 3, ["kmeans", "jaccard"]), "OUT_OF_DOMAIN", /Row 0/);
  const thrown = new Error("mine");
  const distance = () => {
    throw thrown;
  };
  assert.throws(
    () => compareFamilies(iris, 3, ["kmeans", { distance }]),
    (error) => error === thrown,
  );
});
