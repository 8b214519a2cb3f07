// The families' criteria and parameters against their formulas, and their errors.
import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceMatrix, kcca, loadModel } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { crossingLines, parallelEllipses, plant, purity, regressionLines } from "../helpers/planted.mjs";
import { sum } from "../helpers/statistics.mjs";

const logFactorial = (count) => sum(Array.from({ length: count }, (_, below) => Math.log(below + 1)));
const codes = (model) => model.warnings.map(({ code }) => code);
const determinant = ([[a, b], [c, d]]) => a * d - b * c;
/** Its mean is [2, 2], and its covariance [[2, 1], [1, 2]]. */
const SKEWED = [
  [0, 1],
  [1, 0],
  [3, 4],
  [4, 3],
  [1, 3],
  [3, 1],
];

test("gaussian has the normal likelihood, and the Mahalanobis distance", () => {
  const model = kcca(SKEWED, 1, { family: "gaussian" });
  assertClose(model.clusters[0].parameters, {
    covariance: [
      [2, 1],
      [1, 2],
    ],
  });
  assertClose(model.objective, 6 * (Math.log(2 * Math.PI) + Math.log(3) / 2 + 1));
  assertClose(
    model.distancesTo([
      [3, 3],
      [4, null],
    ]),
    [[Math.sqrt(2 / 3)], [Math.SQRT2]],
  );
});

test("mahalanobis has the determinant criterion, with a metric of determinant 1", () => {
  const model = kcca(SKEWED, 1, { family: "mahalanobis" });
  const third = 1 / Math.sqrt(3);
  assertClose(model.clusters[0].parameters.metric, [
    [2 * third, -third],
    [-third, 2 * third],
  ]);
  assertClose(model.objective, 6 * 2 * Math.sqrt(3));
  assertClose(distanceMatrix(SKEWED, { family: "mahalanobis" })[0][1], Math.sqrt((2 * 5) / 6));
});

test("a shared covariance is the pooled one, in every cluster", () => {
  const rows = [...SKEWED, ...SKEWED.map(([x, y]) => [50 + 2 * x, 2 * y])];
  for (const type of ["gaussian", "mahalanobis"]) {
    const { clusters } = kcca(rows, 2, {
      family: { type, shared: true },
      init: [
        [2, 2],
        [54, 4],
      ],
    });
    for (const { parameters } of clusters)
      assertClose(parameters.covariance, [
        [5, 2.5],
        [2.5, 5],
      ]);
  }
});

test("gaussian fits the likelihood of the available values", () => {
  // With gaps in y alone, x keeps its own estimates, and y is regressed on x in the complete rows.
  const model = kcca([...SKEWED, [6, null], [6, null]], 1, { family: "gaussian" });
  assertClose(model.centroids, [[3, 2.5]], 1e-3);
  assertClose(
    model.clusters[0].parameters.covariance,
    [
      [4.5, 2.25],
      [2.25, 2.625],
    ],
    1e-3,
  );
  const gappy = iris.map((row, at) => row.map((value, column) => ((at + column) % 9 === 0 ? null : value)));
  const fitted = kcca(gappy, 3, { family: "gaussian", seed: 1 });
  assert.ok(
    purity(
      fitted.labels,
      iris.map((_, row) => Math.floor(row / 50)),
    ) > 0.9,
  );
  assert.deepEqual(fitted.predict(gappy), fitted.labels);
});

test("parameters are in the data's units under scale", () => {
  const { rows, truth } = regressionLines();
  const stretched = rows.map(([x, y]) => [100 * x + 7, y]);
  for (const family of ["gaussian", "mahalanobis", "regression"]) {
    const fit = (scale) => kcca(stretched, 2, { family, scale, init: { labels: truth } }).clusters[0].parameters;
    assertClose(fit("standard"), fit("none"), 1e-7);
  }
  const line = kcca(
    [
      [0, 0],
      [30, 4],
      [60, 8],
    ],
    1,
    { family: "subspace", scale: "standard" },
  );
  assertClose(line.clusters[0].parameters.basis, [[30, 4].map((step) => step / Math.hypot(30, 4))]);
});

test("labels do not depend on the columns' units or origins", () => {
  const { rows } = parallelEllipses(2, 60);
  for (const family of ["gaussian", "mahalanobis", "regression"]) {
    const { labels } = kcca(rows, 2, { family, seed: 3 });
    for (const move of [([x, y]) => [1e-9 * x, 1e12 * y], ([x, y]) => [x + 1e8, y - 1e8]]) {
      const moved = kcca(rows.map(move), 2, { family, seed: 3 });
      assert.equal(purity(moved.labels, labels), 1);
      assert.deepEqual(moved.warnings, []);
    }
  }
});

test("regression finds the lines of a named response", () => {
  const records = regressionLines().rows.map(([price, sales]) => ({ sales, price }));
  const model = kcca(records, 2, { family: { type: "regression", response: "sales" }, seed: 1 });
  const lines = model.clusters.map(({ parameters }) => parameters).sort((a, b) => a.intercept - b.intercept);
  const planted = [
    { intercept: 1, coefficients: { price: 2 } },
    { intercept: 12, coefficients: { price: -1 } },
  ];
  assertClose(lines, planted, 0.05);
  assert.throws(() => kcca(records, 2, { family: { type: "regression", response: "sale" } }), /Did you mean "sales"/);
  assert.throws(() => model.predict([{ price: 1, sales: null }]), /Row 0, column "sales" is missing/);
});

test("subspace measures the distance to each hyperplane", () => {
  const { rows, truth } = plant(2, 50, (cluster, { normal }) =>
    cluster ? [normal(), 0, normal()] : [normal(), normal(), 0],
  );
  const model = kcca(rows, 2, { family: { type: "subspace", dimensions: 2 }, seed: 1 });
  assert.equal(purity(model.labels, truth), 1);
  assertClose(model.distancesTo([[9, 2, 3]])[0].sort(), [2, 3]);
});

test("a shared subspace holds all the centres", () => {
  const model = kcca(iris, 5, { family: { type: "subspace", shared: true, dimensions: 1 }, seed: 1 });
  const [[direction], [origin]] = [model.clusters[0].parameters.basis, model.centroids];
  for (const center of model.centroids) {
    const along = (center[0] - origin[0]) / direction[0];
    assertClose(
      center,
      origin.map((value, column) => value + along * direction[column]),
    );
  }
  const squares = iris.map((row, at) =>
    sum(row.map((value, column) => (value - model.centroids[model.labels[at]][column]) ** 2)),
  );
  assertClose(model.objective, sum(squares));
});

test("a cluster too small or too flat is regularised, with a warning", () => {
  const rows = [...SKEWED, [90, 70]];
  for (const family of ["gaussian", "mahalanobis", "subspace", "regression"]) {
    const model = kcca(rows, 2, { family, init: { labels: [0, 0, 0, 0, 0, 0, 1] }, maxIterations: 0 });
    assert.deepEqual(codes(model), ["DEGENERATE_CLUSTER"]);
    assert.match(model.warnings[0].message, /^Cluster 1 /);
    assert.ok(Number.isFinite(model.objective));
  }
  const { rows: lines, truth } = crossingLines();
  const model = kcca(
    lines.map((row) => [...row, 0.1]),
    2,
    { family: "gaussian", seed: 1 },
  );
  assert.ok(purity(model.labels, truth) > 0.95);
  assert.deepEqual(codes(model), ["DEGENERATE_CLUSTER", "DEGENERATE_CLUSTER"]);
  const exact = kcca(
    [
      [0, 0],
      [1, 1],
      [2, 2],
    ],
    1,
    { family: "mahalanobis" },
  );
  assertClose(determinant(exact.clusters[0].parameters.metric), 1, 1e-5);
});

test("ties do not lure gaussian into a flat cluster", () => {
  for (let seed = 0; seed < 5; seed++) assert.deepEqual(kcca(iris, 3, { family: "gaussian", seed }).warnings, []);
});

test("the discrete likelihoods sum -log f", () => {
  const counts = Array.from({ length: 41 }, (_, count) => count);
  const poisson = kcca(counts, 1, { family: "poisson" });
  assertClose(poisson.objective, sum(counts.map((count) => 20 - count * Math.log(20) + logFactorial(count))), 1e-12);
  assertClose(poisson.clusters[0].parameters, { rates: { 0: 20 } });

  const entropy = -3 * Math.log(0.75) - Math.log(0.25);
  const bernoulli = kcca(
    ["yes", "yes", "no", "yes", null].map((vote) => ({ vote, always: 1 })),
    1,
    { family: "bernoulli" },
  );
  assertClose(bernoulli.objective, entropy);
  assertClose(bernoulli.clusters[0].parameters, { probabilities: { vote: 0.75, always: 1 } });

  const categorical = kcca(["b", "b", "a", "b"], 1, { family: "multinomial" });
  assertClose(categorical.objective, entropy);
  assertClose(categorical.clusters[0].parameters, { probabilities: { 0: [0.25, 0.75] } });
  assert.ok(Number.isFinite(categorical.distancesTo(["unseen"])[0][0]));

  const multinomial = kcca(
    [
      [2, 1],
      [1, 0],
      [0, 0],
    ],
    1,
    { family: "multinomial" },
  );
  assertClose(multinomial.objective, entropy - Math.log(3));
  assertClose(multinomial.clusters[0].parameters, { probabilities: { 0: 0.75, 1: 0.25 } });
});

test("the divergences follow their formulas", () => {
  const objective = (divergence, rows) => kcca(rows, 1, { family: { type: "bregman", divergence } }).objective;
  assertClose(objective("kullbackLeibler", [0, 1, 5]), Math.log(1 / 2) + 5 * Math.log(5 / 2));
  assertClose(objective("itakuraSaito", [1, 3]), -Math.log(1 / 2) - Math.log(3 / 2));
});

test("the squared Bregman family equals kmeans", () => {
  const kmeans = kcca(iris, 4, { seed: 2 });
  assert.deepEqual({ ...kcca(iris, 4, { family: "bregman", seed: 2 }), family: "kmeans" }, { ...kmeans });
  const family = {
    type: "bregman",
    convex: (x) => sum(x.map((value) => value ** 2)),
    gradient: (x) => x.map((value) => 2 * value),
  };
  const init = [iris[0], iris[60], iris[120]];
  const [own, lloyd] = [kcca(iris, 3, { family, init }), kcca(iris, 3, { init })];
  assert.deepEqual(own.labels, lloyd.labels);
  assertClose(own.objective, lloyd.objective);
});

test("a value outside the domain is an error that names its cell", () => {
  const convex = { type: "bregman", convex: () => 0, gradient: () => [0, 0] };
  const faults = [
    ["bernoulli", 2],
    ["poisson", -1],
    ["poisson", 1.5],
    ["multinomial", -1],
    [{ type: "bregman", divergence: "kullbackLeibler" }, -1],
    [{ type: "bregman", divergence: "itakuraSaito" }, 0],
    ...["mahalanobis", "subspace", "regression", "multinomial", convex].map((family) => [family, null]),
  ];
  for (const [family, value] of faults) {
    const expected = { code: "OUT_OF_DOMAIN", message: new RegExp(`^Row 2, column 1 is ${value ?? "missing"}, but `) };
    const rows = [
      [1, 1],
      [1, 1],
      [1, value],
    ];
    assert.throws(() => kcca(rows, 1, { family }), expected);
    assert.throws(() => kcca(rows.slice(0, 2), 1, { family }).predict(rows), expected);
  }
});

test("options that do not suit a family are refused", () => {
  const own = { parameters: 1, loss: () => 0, centroid: () => [0] };
  const refusals = [
    [{ family: { type: "subspace", dimensions: 4 } }, /dimensions must be less than 4/],
    [{ family: { type: "gaussian", dimensions: 1 } }, /Unknown option "family.dimensions"/],
    [{ family: { type: "bregman", convex: () => 0 } }, /both convex and gradient/],
    [{ family: "gausian" }, /Did you mean "gaussian"/],
    [{ family: "poisson", scale: "standard" }, /scale must be "none"/],
    [{ family: "gaussian", columns: { 0: { weight: 2 } } }, /takes no column weights/],
    [{ family: "gaussian", columns: { 0: "nominal" } }, /column 0 holds categories/],
    [{ family: "gaussian", algorithm: "hartigan" }, /Here you can use "lloyd", "annealing"/],
    [{ family: { ...own, parameters: undefined } }, /needs family.parameters/],
    [{ family: { ...own, parameters: 2 } }, /centroid function must return an array of 2/],
    [{ family: { ...own, loss: () => NaN } }, /loss function must return a number/],
    [{ family: { type: "bregman", convex: ([x]) => -x * x, gradient: ([x]) => [-2 * x, 0, 0, 0] } }, /not convex/],
  ];
  for (const [options, message] of refusals)
    assert.throws(() => kcca(iris, 2, options), { name: "KCentroidsError", message });
});

test("a saved family that contradicts itself is refused", () => {
  const damages = [
    ["gaussian", { covariance: "diagonal" }],
    ["gaussian", { fuzziness: 2 }],
    ["subspace", { dimensions: undefined }],
    ["subspace", { dimensions: 2 }],
    ["regression", { response: 0 }],
    ["regression", { response: 9 }],
    ["kmeans", { parameterCount: 1 }],
  ];
  for (const [family, damage] of damages) {
    const saved = kcca(iris, 1, { family }).toJSON();
    assert.throws(() => loadModel({ ...saved, family: { ...saved.family, ...damage } }), { code: "INVALID_MODEL" });
  }
});

test("lines without noise are found, and a row on both settles", () => {
  const steps = Array.from({ length: 41 }, (_, step) => (step - 20) / 10);
  const crossing = steps.flatMap((x) => [
    [x, 0.7 * x + 0.1],
    [x, 0.1 - 1.3 * x],
  ]);
  const parallel = steps.flatMap((x) => [
    [x, x],
    [x, x + 0.3],
  ]);
  for (const rows of [crossing, parallel]) {
    for (const family of ["subspace", "regression", "gaussian", "mahalanobis"]) {
      for (let seed = 0; seed < 4; seed++) {
        const { labels, converged } = kcca(rows, 2, { family, seed });
        assert.ok(
          converged &&
            purity(
              labels,
              rows.map((_, row) => row % 2),
            ) > 0.98,
          `${family} at seed ${seed}`,
        );
      }
    }
  }
});
