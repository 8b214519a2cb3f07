// The tuned engine against the plainest possible Lloyd, on seeded data of every awkward kind.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { generator } from "../helpers/random.mjs";

const median = (values) => {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

const PLAIN = {
  kmeans: {
    term: (difference) => difference * difference,
    center: (values) => values.reduce((a, b) => a + b) / values.length,
  },
  kmedians: { term: Math.abs, center: median },
};

/** `undefined` if a cluster runs empty, where implementations differ. */
function plainLloyd(rows, init, { term, center }, maxIterations) {
  const loss = (row, centroid) => {
    let total = 0;
    for (let j = 0; j < row.length; j++) total += term(row[j] - centroid[j]);
    return total;
  };
  const assign = (centroids) =>
    rows.map((row) => {
      const losses = centroids.map((centroid) => loss(row, centroid));
      return losses.indexOf(Math.min(...losses));
    });
  let [centroids, labels, iterations, converged] = [init, assign(init), 0, false];
  while (new Set(labels).size === init.length) {
    if (converged || iterations === maxIterations) return { centroids, labels, iterations, converged };
    const clusters = init.map((_, cluster) => rows.filter((_, row) => labels[row] === cluster));
    centroids = clusters.map((members) => members[0].map((_, j) => center(members.map((row) => row[j]))));
    const next = assign(centroids);
    [converged, labels, iterations] = [next.every((label, row) => label === labels[row]), next, iterations + 1];
  }
  return undefined;
}

const CELLS = {
  smooth: (_, normal) => normal(),
  ties: (random) => Math.floor(4 * random()),
  "decimal ties": (random) => Math.floor(12 * random()) / 10,
  "a large offset": (_, normal) => 1e9 + normal(),
  "tiny values": (_, normal) => 1e-30 * normal(),
  "heavy tails": (_, normal) => Math.exp(5 * normal()),
  "tight groups far apart": (random, normal) => 1e5 * Math.floor(2 * random()) + 1e-3 * normal(),
};

const SHAPES = [
  [20, 1, 2],
  [300, 2, 9],
  [257, 3, 17],
  [200, 7, 5],
  [150, 16, 6],
  [120, 45, 7],
  [90, 610, 5],
  [120, 130, 24],
  [2500, 9, 6],
  [500, 50, 9],
];

for (const [family, plain] of Object.entries(PLAIN)) {
  for (const [kind, cell] of Object.entries(CELLS)) {
    test(`${family} gives plain Lloyd's labels on ${kind}`, () => {
      let compared = 0;
      SHAPES.forEach(([count, width, k], seed) => {
        const [random, normal] = [generator(seed + 1).uniform, generator(seed + 100).normal];
        const distinct = Array.from({ length: count }, () => Array.from({ length: width }, () => cell(random, normal)));
        const rows = [...distinct, ...distinct.slice(-count / 5)];
        const init = [...new Map(rows.map((row) => [row.join(), row])).values()].slice(0, k);
        const expected = plainLloyd(rows, init, plain, 15);
        if (!expected) return;
        const model = kcca(rows, init.length, { family, init, maxIterations: 15 });
        assert.deepEqual([...model.labels], expected.labels, `${count} by ${width}`);
        assert.deepEqual([model.iterations, model.converged], [expected.iterations, expected.converged]);
        const magnitude = rows.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const relative = (centroids) => centroids.flat().map((value) => value / magnitude);
        assertClose(relative(model.centroids), relative(expected.centroids), 1e-14);
        compared++;
      });
      assert.ok(compared >= 5, `only ${compared} shapes could be compared`);
    });
  }
}
