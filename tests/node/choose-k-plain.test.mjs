// By default, chooseK finds what anyone finds by eye.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chooseK } from "kcentroids";
import { ALL_CASES } from "../helpers/all-cases.mjs";
import { assertClose } from "../helpers/assert.mjs";
import { generator } from "../helpers/random.mjs";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function assertChooses(k, makeRows, options) {
  for (const seed of [1, 2]) assert.equal(chooseK(makeRows(generator(seed)), { seed, ...options }).k, k);
}

/** Each gives the centre of a group. All have a standard deviation of 1, and lie at least 15 from the next. */
const LAYOUTS = {
  "in one column": (group) => [20 * group],
  "on a ring": (group, k) => [Math.cos, Math.sin].map((wave) => 5 * k * wave((2 * Math.PI * group) / k)),
  "in 40 columns": (group) => times(40, (column) => 8 * Number(column % 8 === group)),
  "ever farther apart": (group) => [15 * 2 ** group, 0],
};
for (const [name, centerOf] of Object.entries(LAYOUTS)) {
  test(`groups ${name}, of few rows or many`, () => {
    for (const [k, size] of [2, 3, 6].flatMap((k) => [5, 40].map((size) => [k, size]))) {
      assertChooses(k, ({ normal }) => times(k * size, (row) => centerOf(row % k, k).map((x) => x + normal())));
    }
  });
}

test("a dominant column, unequal sizes, unequal spreads and a handful of numbers", () => {
  assertChooses(3, ({ normal }) => times(90, (row) => [2000 * (row % 3) + 100 * normal(), normal(), normal()]));
  assertChooses(3, ({ normal }) => times(230, (row) => 25 * ((row >= 200) + (row >= 220)) + normal()));
  assertChooses(3, ({ normal }) => times(150, (row) => [0, 20, 70][row % 3] + [0.3, 1, 5][row % 3] * normal()));
  assertChooses(3, () => [1, 2, 3, 11, 12, 13, 21, 22, 23]);
});

test("one cloud is one cluster, whatever its size and width", () => {
  for (const [rows, width] of [12, 200].flatMap((rows) => [1, 2, 10].map((width) => [rows, width]))) {
    for (const draw of ["normal", "uniform"])
      assertChooses(1, (random) => times(rows, () => times(width, random[draw])));
  }
});

test("groups in other families, and lines that cross", () => {
  for (const family of ["kmedians", "kmedoids", "gower", "gaussian"]) {
    assertChooses(3, ({ normal }) => times(60, (row) => 20 * (row % 3) + normal()), { family, max: 6 });
  }
  const lines = (k) => (random) =>
    times(40 * k, (row) => {
      const x = 10 * random.uniform();
      return [x, [2 * x + 1, 8 - x, 0.3 * x][row % k] + 0.1 * random.normal()];
    });
  for (const k of [1, 2, 3]) assertChooses(k, lines(k), { family: "regression", max: 5 });
});

test("the result says what decided", () => {
  const { normal } = generator(1);
  const groups = times(60, (row) => 20 * (row % 3) + normal());
  const basis = (rows, options) => chooseK(rows, { seed: 1, ...options }).basis;
  assert.deepEqual(
    [basis(groups), basis(groups, { criterion: "silhouette" }), basis(times(60, normal))],
    ["separation", "criterion", "fallback"],
  );
});

test("it makes no difference how remote the rows are that outliers leaves out", () => {
  const { normal } = generator(1);
  const rows = times(99, (row) => [20 * (row % 3) + normal(), normal()]);
  const options = { min: 3, max: 3, outliers: 0.015, references: 3, seed: 1 };
  const [near, far] = [1e3, 1e6].map((x) => chooseK([...rows, [x, 0]], options).candidates[0]);
  for (const score of ["calinskiHarabasz", "silhouette", "daviesBouldin", "gap"]) assertClose(far[score], near[score]);
});

for (const [name, data, options] of ALL_CASES) {
  test(`${name}: references lie in the domain, and a row of no weight has no say`, () => {
    const rows = data.filter((_, row) => row % Math.ceil(data.length / 45) === 0);
    const quick = { ...options, min: 2, max: 2, references: 2, init: "random", restarts: 1, improve: false, seed: 1 };
    const [plain] = chooseK(rows, quick).candidates;
    const [padded] = chooseK([...rows, rows[0]], { ...quick, weights: [...rows.map(() => 1), 0] }).candidates;
    assert.ok(Number.isFinite(plain.gap));
    for (const score of ["calinskiHarabasz", "daviesBouldin", "pham"]) assertClose(padded[score], plain[score], 1e-3);
  });
}
