// Seeded odd data and options at every public function: a valid result or a KCentroidsError, and nothing else.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import * as api from "kcentroids";
import { generator } from "../helpers/random.mjs";
import { manhattan } from "../helpers/statistics.mjs";

const ROUNDS = Number(process.env.ODD_INPUT_ROUNDS ?? 100);

const FAMILIES = [
  ...["kmeans", "kmeans", "kmeans", "kmedians", "spatialMedians", "kmedoids", "kmodes", "maximum", "cosine", "angle"],
  ...["correlation", "correlationAngle", "jackknife", "canberra", "crossEntropy", "jaccard", "ejaccard", "dice"],
  ...[
    "gower",
    "haversine",
    "precomputed",
    "mahalanobis",
    "subspace",
    "gaussian",
    "bernoulli",
    "multinomial",
    "poisson",
  ],
  "bregman",
  undefined,
  { type: "minkowski", p: 50 },
  { type: "regression", response: 0 },
  { type: "mahalanobis", shared: true },
  { type: "subspace", shared: true },
  { distance: "manhattan", centroid: "trimmedMean", trim: 0.49 },
  { distance: "cosine", centroid: "median", squared: true },
  { distance: "gower", centroid: "mean" },
  { distance: "jaccard", centroid: "spatialMedian" },
  { distance: "hamming", centroid: "medoid" },
  { distance: "euclidean", bounds: [0, 1] },
  { distance: manhattan, centroid: "mode", metric: true },
  { distance: () => 0, centroid: "mean" },
];
const INITS = ["kmeans++", "random", "farthest", "hyperplane", "global", "harmonic", "refined", "bagged", "first"];
const ALGORITHMS = [
  "lloyd",
  "hartigan",
  "macqueen",
  "jancey",
  "annealing",
  "competitive",
  "neuralGas",
  "miniBatch",
  "swap",
  "singlePass",
];
const JUNK = [null, NaN, -1, 0, 0.5, 1e300, Infinity, "", "x", true, [], {}, [[]], [null], () => 1, Symbol("odd"), 1n];

function oddities(seed) {
  const random = generator(seed).uniform;
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const cells = [
    random,
    () => below(2),
    () => below(4),
    () => 7,
    () => 1e99 * (random() - 0.5),
    () => 1e-99 * random(),
    () => 1e15 + below(3),
    () => 10 ** (below(120) - 60),
  ];
  const mixed = [...cells, () => pick(["a", "b", "c"]), () => random() < 0.5];

  const [count, width, gaps] = [pick([1, 2, 3, 5, 12, 40]), pick([1, 2, 2, 3, 5, 12]), pick([0, 0, 0, 0.1, 0.6])];
  const shared = random() < 0.6 ? pick(cells) : undefined;
  const makers = Array.from({ length: width }, () => shared ?? pick(mixed));
  const rows = Array.from({ length: count }, () => makers.map((make) => (random() < gaps ? null : make())));
  const k = 1 + below(Math.min(count, 6));
  const perRow = (make) => rows.map(make);
  const choices = {
    scale: () => pick(["standard", "robust", "range"]),
    columns: () => ({
      [below(width)]: pick(["ordinal", "nominal", "binary", "ignore", { period: 3 }, { weight: 1e-9 }, { weight: 7 }]),
    }),
    weights: () => perRow(() => pick([0, 1, 1, 3, 0.1, pick([1, 1e-30, 1e30])])),
    init: () => pick([pick(INITS), pick(INITS), rows.slice(0, k), { labels: perRow(() => below(k + 1) - 1) }]),
    algorithm: () => pick(ALGORITHMS),
    improve: () => pick(["breathing", "lbgu", false]),
    maxIterations: () => pick([0, 1, 2, 5]),
    tolerance: () => 0.01,
    outliers: () => pick([0.1, 0.5]),
    groups: () => ({ ids: perRow(() => below(count)), rule: pick(["together", "majority", "apart"]) }),
    sizes: () => pick([{ min: Math.floor(count / k) }, { max: Math.ceil(count / k) }, { min: 0 }]),
  };
  const some = (...names) =>
    Object.fromEntries(names.filter(() => random() < 0.2).map((name) => [name, choices[name]()]));
  const measuring = () => ({ family: pick(FAMILIES), ...some("scale", "columns") });
  const common = () => ({ ...measuring(), seed, ...some("weights") });
  const fitting = () => ({ ...common(), ...some(...Object.keys(choices).slice(3)) });
  /** Now and then, one argument or option is replaced by junk. */
  const spoil = (args) => {
    if (random() < 0.85) return args;
    const holder = pick([args, args.at(-1)]);
    if (typeof holder === "object") holder[pick(Object.keys(holder))] = pick(JUNK);
    return args;
  };
  return { rows, k, pick, some, measuring, common, fitting, spoil, labels: () => perRow(() => below(k + 1) - 1) };
}

function fitted({ rows, k, fitting }) {
  return api.kcca(rows, k, fitting());
}

const ARGUMENTS = {
  kcca: (g) => [g.rows, g.k, g.fitting()],
  fuzzy: (g) => [g.rows, g.k, { ...g.common(), fuzziness: g.pick([1.001, 2, 50]) }],
  qtCluster: (g) => [g.rows, g.pick([1e-9, 0.5, 1e99]), { ...g.common(), minSize: g.pick([1, 2]) }],
  adaptiveCluster: (g) => [
    g.rows,
    { ...g.common(), ...g.pick([{}, { splitAbove: 0.1 }, { mergeBelow: 1 }, { min: 2 }]) },
  ],
  clusterItems: (g) => [g.rows, g.k, { distance: (a, b) => Number(a?.[0] !== b?.[0]) }],
  createStream: (g) => [g.k, { ...g.measuring(), seed: 1 }],
  coCluster: (g) => [g.rows, g.k, g.pick([1, 2, 3]), { seed: 1 }],
  distanceMatrix: (g) => [g.rows, { ...g.measuring(), to: g.pick([undefined, [], g.rows.slice(1)]) }],
  chooseK: (g) => [g.rows, { ...g.common(), max: 3, criterion: g.pick([undefined, "pham", "silhouette", "gap"]) }],
  silhouette: (g) => [g.rows, g.labels(), g.measuring()],
  comparePartitions: (g) => [g.labels(), g.labels()],
  stability: (g) => [g.rows, g.k, { ...g.common(), samples: 2 }],
  compareFamilies: (g) => [g.rows, g.k, [g.pick(FAMILIES), g.pick(FAMILIES)], { samples: 2, seed: 1 }],
  project: (g) => [g.rows, { ...g.some("scale", "columns"), dimensions: g.pick([1, 2, 3]) }],
  impute: (g) => [g.rows, g.some("scale")],
  convexHulls: (g) => [g.rows, g.labels()],
  confidenceEllipses: (g) => [g.rows, g.labels()],
  neighborhoodGraph: (g) => [fitted(g)],
  shadows: (g) => [fitted(g)],
  profiles: (g) => [fitted(g), g.rows],
  segment: (g) => [g.rows, { k: g.pick([undefined, g.k, { max: 3 }]), seed: 1, ...g.some("columns", "weights") }],
  describeSegments: (g) => [
    api.kcca(g.rows, g.k, { ...g.common(), family: g.pick(FAMILIES.filter((family) => !family?.distance?.call)) }),
    g.rows,
    g.some("weights"),
  ],
  loadModel: (g) => [JSON.stringify(fitted(g))],
};

function assertNoNaN(value, path) {
  // It resamples nothing, and says so by NaN.
  if (/^describeSegments\.segments\.\d+\.stability/.test(path)) return;
  assert.ok(!Number.isNaN(value), `${path} is NaN`);
  if (typeof value !== "object" || value === null) return;
  for (const [key, member] of Object.entries(value)) assertNoNaN(member, `${path}.${key}`);
}

function assertValid(name, result, args, { rows }) {
  const outcome = name === "createStream" ? result.add(rows).add(rows).model() : result;
  assertNoNaN(outcome, name);
  if (!outcome.toJSON) return;
  assert.ok(Number.isFinite(outcome.objective) && outcome.centroids.flat().every(Number.isFinite));
  const options = args.at(-1);
  const saved = () =>
    api.loadModel(JSON.stringify(outcome), { family: options.family?.distance?.call && options.family });
  assert.doesNotThrow(saved);
  const isMoved = name === "qtCluster" || options.outliers || options.groups || options.sizes;
  if (outcome.labels.length > 0 && !isMoved)
    assert.deepEqual(saved().predict(name === "describeSegments" ? rows : args[0]), outcome.labels);
}

test("every public function is covered", () => {
  assert.deepEqual(
    Object.keys(ARGUMENTS).sort(),
    Object.keys(api)
      .filter((name) => !["KCentroidsError", "init"].includes(name))
      .sort(),
  );
});

for (const [name, makeArguments] of Object.entries(ARGUMENTS)) {
  test(name, () => {
    const faults = [];
    let results = 0;
    for (let seed = 1; seed <= (name === "kcca" ? 8 : 1) * ROUNDS; seed++) {
      const source = oddities(seed);
      let args;
      try {
        args = source.spoil(makeArguments(source));
        assertValid(name, api[name](...args), args, source);
        results++;
      } catch (error) {
        if (error instanceof api.KCentroidsError && error.code !== "INTERNAL") continue;
        faults.push(
          `seed ${seed}: ${error.message}\n${inspect(args, { breakLength: Infinity, maxArrayLength: 5, depth: 3, compact: 9 })}`,
        );
      }
    }
    assert.deepEqual(faults, []);
    assert.ok(results > ROUNDS / 20, `only ${results} calls gave a result`);
  });
}
