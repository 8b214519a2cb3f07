import assert from "node:assert/strict";
import { test } from "node:test";
import { chooseK, distanceMatrix, kcca, silhouette } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, votes, wine } from "../helpers/data.mjs";
import { blobs, withGaps } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { euclidean, manhattan, mean } from "../helpers/statistics.mjs";

const CRITERIA = ["calinskiHarabasz", "silhouette", "daviesBouldin", "gap", "pham"];
const three = blobs(
  [
    [0, 0],
    [10, 0],
    [5, 9],
  ],
  40,
  1,
).rows;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function uniformDisc(size) {
  const { uniform } = generator(1);
  return Array.from({ length: size }, () => {
    const [radius, angle] = [Math.sqrt(uniform()), 2 * Math.PI * uniform()];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

test("Pham's statistic picks 2 on standardised wine and on the house votes (Allinger)", () => {
  const onWine = chooseK(wine, { criterion: "pham", scale: "standard", max: 6, seed: 1 });
  assertClose([onWine.k, ...onWine.candidates.slice(0, 3).map(({ pham }) => pham)], [2, 1, 0.761, 0.809], 1e-3);
  const coded = votes.map((record) => Object.values(record).map((vote) => ({ n: 0, y: 1 })[vote] ?? 0.5));
  const onVotes = chooseK(coded, { criterion: "pham", max: 6, seed: 1 });
  assertClose([onVotes.k, onVotes.candidates[1].pham], [2, 0.627], 1e-3);
});

test("Pham's statistic is least at 3 on the uniform disc (Allinger)", () => {
  const { candidates } = chooseK(uniformDisc(5000), { criterion: "pham", min: 2, max: 8, sample: 100, seed: 1 });
  assert.equal(candidates.toSorted((a, b) => a.pham - b.pham)[0].k, 3);
});

test("every criterion finds three clear clusters, and returns kcca's model", () => {
  for (const criterion of CRITERIA) {
    const choice = chooseK(three, { criterion, max: 6, seed: 1 });
    assert.deepEqual([choice.k, choice.criterion, choice.warnings], [3, criterion, []]);
    assert.deepEqual(choice.model, kcca(three, 3, { seed: 1 }));
  }
});

test("every criterion can answer one cluster, or the fallback", () => {
  const cloud = blobs([[0, 0, 0, 0]], 200, 1).rows;
  for (const criterion of CRITERIA) {
    const choice = chooseK(cloud, { criterion, max: 5, seed: 1 });
    assert.deepEqual([choice.k, choice.model.labels.length, codesOf(choice)], [1, 200, ["NO_CLUSTERS"]]);
    assert.equal(chooseK(cloud, { criterion, min: 2, max: 5, fallback: 7, seed: 1 }).model.k, 7);
  }
  assert.equal(
    chooseK(
      cloud.map(([x, y]) => [10 * x + y, 10 * x - y]),
      { seed: 1 },
    ).k,
    1,
  );
  assert.equal(chooseK(uniformDisc(2000), { sample: 100, seed: 1 }).k, 1);
  assert.ok(chooseK(cloud, { references: 0, seed: 1 }).k > 1);
});

test("the gap statistic passes over the early peaks of a grid of clusters", () => {
  const grid = Array.from({ length: 9 }, (_, cell) => [cell % 3, Math.floor(cell / 3)]);
  assert.equal(chooseK(blobs(grid, 20, 0.08).rows, { criterion: "gap", max: 12, seed: 1 }).k, 9);
});

test("the scores follow their definitions, in the family's distance", () => {
  for (const [family, distance] of [
    ["kmeans", euclidean],
    ["kmedians", manhattan],
  ]) {
    const [candidate] = chooseK(iris, { family, min: 3, max: 3, seed: 1 }).candidates;
    const [one, two, { objective, labels, centroids, clusters }] = [1, 2, 3].map((k) =>
      kcca(iris, k, { family, seed: 1 }),
    );
    const overlap = (a, b) =>
      a === b ? 0 : (clusters[a].meanDistance + clusters[b].meanDistance) / distance(centroids[a], centroids[b]);
    assertClose(candidate.daviesBouldin, mean([0, 1, 2].map((a) => Math.max(...[0, 1, 2].map((b) => overlap(a, b))))));
    assertClose(candidate.calinskiHarabasz, (one.objective - objective) / 2 / (objective / 147));
    assertClose(candidate.pham, objective / (two.objective * (13 / 16 + 3 / 16 / 6)));
    assertClose(candidate.silhouette, silhouette(iris, labels, { family }).mean);
    assert.deepEqual(
      [candidate.objective, candidate.sizes, candidate.gap],
      [objective, clusters.map(({ size }) => size), null],
    );
  }
});

test("weights may be copies or shares", () => {
  const scores = (rows, weights) => chooseK(rows, { weights, max: 3, seed: 1 }).candidates[2].calinskiHarabasz;
  assertClose(scores(three, Array(120).fill(1 / 120)), scores(three));
  assertClose(scores(three, Array(120).fill(2)), scores([...three, ...three]));
});

test("tiny clusters and a choice at the end of the range are flagged", () => {
  const choice = chooseK([...three, [200, 200]], { max: 4, seed: 1 });
  assert.deepEqual(
    choice.candidates.map(({ hasTinyCluster }) => hasTinyCluster),
    [false, true, true, true],
  );
  assert.deepEqual([choice.k, codesOf(choice)], [4, ["K_AT_MAX", "TINY_CLUSTER"]]);
});

test("gaps, mixed tables and binary families get every score", () => {
  const cases = [
    [withGaps(iris, 7)],
    [penguins],
    [penguins, "kmeans"],
    [votes, "ejaccard"],
    [votes, "kmodes"],
    [iris, "cosine"],
  ];
  for (const [data, family] of cases) {
    const { candidates } = chooseK(data, { family, min: 2, max: 3, references: 2, restarts: 1, seed: 1 });
    assert.ok(candidates.every((candidate) => CRITERIA.every((criterion) => Number.isFinite(candidate[criterion]))));
  }
});

test("a likelihood, whose objective can be negative, is scored by its dispersion", () => {
  const small = three.map((row) => row.map((value) => value / 1000));
  const { k, candidates } = chooseK(small, { family: "gaussian", max: 4, restarts: 1, seed: 1 });
  assert.ok(candidates[2].objective < 0 && candidates[2].pham > 0 && candidates[2].pham < 0.85);
  assert.equal(k, 3);
});

test("callbacks, precomputed distances and constraints work", () => {
  const { k, model } = chooseK(three, { family: { distance: manhattan, centroid: "median" }, max: 5, seed: 1 });
  assert.deepEqual([k, model.predict(three)], [3, model.labels]);
  assert.equal(chooseK(distanceMatrix(three), { family: "precomputed", max: 5, seed: 1 }).k, 3);
  const bounded = chooseK(three, { sizes: { max: 50 }, max: 5, seed: 1 });
  assert.deepEqual([bounded.k, bounded.candidates.map((candidate) => candidate.k)], [3, [3, 4, 5]]);
});

test("constant, repeated and tiny data have a defined answer", () => {
  for (const criterion of CRITERIA) {
    for (const [rows, k] of [
      [[7], 1],
      [Array(6).fill([1, 2]), 1],
      [[4, 4, 4, 4, 9, 9, 9, 9], 2],
    ]) {
      const choice = chooseK(rows, { criterion, seed: 1 });
      assert.equal(choice.k, k, criterion);
      assert.ok(!choice.candidates.flatMap(Object.values).some(Number.isNaN));
    }
  }
  assert.equal(chooseK([0, 1, 2, 20, 21, 22], { seed: 1 }).k, 2);
});

test("a range or a start that makes no sense is an error", () => {
  assertFails(() => chooseK(iris, { min: 5, max: 3 }), "INVALID_K", /at least min/);
  assertFails(() => chooseK(iris, { max: 151 }), "INVALID_K", /150/);
  assertFails(() => chooseK(iris, { criterion: "silhuette" }), "INVALID_OPTION", /Did you mean "silhouette"/);
  assertFails(() => chooseK(iris, { init: iris.slice(0, 3) }), "INVALID_OPTION", /many fits/);
  assertFails(
    () => chooseK(distanceMatrix(three), { family: "precomputed", criterion: "gap" }),
    "INVALID_OPTION",
    /precomputed/,
  );
});
