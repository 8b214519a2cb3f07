// Data with a known structure that k-means cannot find, and ways to check a model against it.
import assert from "node:assert/strict";

/** Seeded draws from a few distributions. */
export function generator(seed) {
  let state = seed;
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (((mixed ^ (mixed >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const wait = () => -Math.log(uniform());
  const poisson = (rate) => {
    let count = 0;
    for (let time = wait(); time < rate; time += wait()) count++;
    return count;
  };
  return { uniform, normal, poisson };
}

/** `size` rows for each of `k` clusters, in turn. `draw` gets the cluster and the generator. */
export function plant(k, size, draw, seed = 1) {
  const random = generator(seed);
  const truth = Array.from({ length: k * size }, (_, row) => row % k);
  return { k, truth, rows: truth.map((cluster) => draw(cluster, random)) };
}

export const crossingLines = (k = 2, size = 100) =>
  plant(k, size, (cluster, { uniform, normal }) => {
    const [angle, along] = [0.3 + (Math.PI * cluster) / k, 20 * uniform() - 10];
    return [along * Math.cos(angle) + 0.05 * normal(), along * Math.sin(angle) + 0.05 * normal()];
  });

export const parallelEllipses = (k = 2, size = 100) =>
  plant(k, size, (cluster, { normal }) => {
    const [along, across] = [10 * normal(), 1.5 * cluster + 0.15 * normal()];
    return [0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across];
  });

/** y = 1 + 2x, and y = 12 - x. */
export const regressionLines = (size = 100) =>
  plant(2, size, (cluster, { uniform, normal }) => {
    const x = 10 * uniform();
    return [x, (cluster ? 12 - x : 1 + 2 * x) + 0.1 * normal()];
  });

/** The share of the rows whose cluster is mostly of their own kind. */
export function purity(labels, truth) {
  const tallies = new Map();
  labels.forEach((label, row) => {
    if (!tallies.has(label)) tallies.set(label, []);
    tallies.get(label)[truth[row]] = (tallies.get(label)[truth[row]] ?? 0) + 1;
  });
  return sum([...tallies.values()].map((tally) => Math.max(...tally.filter(Boolean)))) / labels.length;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Numbers, or equally nested lists or records of them. */
export function assertClose(actual, expected, tolerance = 1e-9) {
  if (typeof expected === "number") {
    const allowed = tolerance * Math.max(1, Math.abs(expected));
    assert.ok(Math.abs(actual - expected) <= allowed, `${actual} is not within ${allowed} of ${expected}`);
    return;
  }
  assert.deepEqual(Object.keys(actual), Object.keys(expected));
  for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], tolerance);
}
