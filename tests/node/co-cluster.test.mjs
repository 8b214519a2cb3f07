import assert from "node:assert/strict";
import { test } from "node:test";
import { coCluster, kcca } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { plant, purity } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { sum } from "../helpers/statistics.mjs";

const CRITERIA = {
  chiSquare: (ratio) => (ratio - 1) ** 2,
  mutualInformation: (ratio) => (ratio ? ratio * Math.log(ratio) : 0),
};
const RATES = [
  [4, 1, 4, 1],
  [1, 4, 4, 1],
  [1, 1, 1, 4],
];

// Rows and columns differ in size far more than in kind.
const { uniform } = generator(7);
const columnSizes = Array.from({ length: 32 }, () => 5 ** uniform());
const columnTruth = columnSizes.map((_, column) => column % 4);
const { rows: table, truth } = plant(3, 15, (cluster, { uniform, poisson }) => {
  const size = 20 ** uniform();
  return columnSizes.map((other, column) => poisson(size * other * RATES[cluster][column % 4]));
});

function divergenceOf(cells, convex) {
  const total = sum(cells.flat());
  const terms = cells.flatMap((row) =>
    row.map((count, column) => {
      const expected = (sum(row) * sum(cells.map((other) => other[column]))) / total;
      return expected * convex(count / expected);
    }),
  );
  return sum(terms) / total;
}

for (const [criterion, convex] of Object.entries(CRITERIA)) {
  test(`${criterion} recovers a checkerboard at every seed`, () => {
    for (let seed = 0; seed < 8; seed++) {
      const { rowLabels, columnLabels, converged } = coCluster(table, 3, 4, { criterion, seed });
      assert.deepEqual([purity(rowLabels, truth), purity(columnLabels, columnTruth), converged], [1, 1, true]);
    }
    assert.ok(purity(kcca(table, 3, { seed: 1 }).labels, truth) < 0.8);
  });

  test(`${criterion} is that of the blocks, which sum the table`, () => {
    const found = coCluster(table, 4, 3, { criterion, seed: 1 });
    const blocks = Array.from({ length: 4 }, () => [0, 0, 0]);
    for (const [row, counts] of table.entries()) {
      for (const [column, count] of counts.entries()) blocks[found.rowLabels[row]][found.columnLabels[column]] += count;
    }
    assert.deepEqual(found.blocks, blocks);
    assert.deepEqual(
      blocks.map(sum),
      blocks.map(sum).sort((a, b) => b - a),
    );
    assertClose(found.divergence, divergenceOf(blocks, convex));
    assertClose(found.totalDivergence, divergenceOf(table, convex));
  });

  test(`${criterion} never worsens between turns`, () => {
    const noise = plant(1, 40, (_, { poisson }) => columnSizes.map(poisson)).rows;
    const after = (maxIterations) =>
      coCluster(noise, 5, 4, { criterion, maxIterations, restarts: 1, seed: 1 }).divergence;
    const divergences = [0, 1, 2, 3, 4, 300].map(after);
    assert.deepEqual(
      divergences,
      divergences.toSorted((a, b) => a - b),
    );
    assert.ok(divergences[5] > divergences[0]);
  });

  test(`${criterion} leaves out lines of zeros, and says when lines are too alike`, () => {
    const found = coCluster(
      [
        [5, 0, 0],
        [0, 0, 0],
        [0, 0, 2],
        [10, 0, 0],
      ],
      3,
      2,
      { criterion, seed: 1 },
    );
    assert.deepEqual(
      [[...found.rowLabels], [...found.columnLabels]],
      [
        [0, -1, 1, 0],
        [0, -1, 1],
      ],
    );
    assert.deepEqual(
      found.warnings.map(({ code }) => code),
      ["EMPTY_ROWS", "EMPTY_COLUMNS", "FEWER_CLUSTERS"],
    );
  });
}

test("the seed repeats a result, in any unit", () => {
  const found = coCluster(table, 3, 4);
  assert.deepEqual(coCluster(table, 3, 4, { seed: found.seed }), found);
  const shares = coCluster(
    table.map((row) => row.map((count) => count * 1e-9)),
    3,
    4,
    { seed: found.seed },
  );
  assert.deepEqual([shares.rowLabels, shares.columnLabels], [found.rowLabels, found.columnLabels]);
});

test("records give their columns' names", () => {
  const records = [
    { town: "a", tea: 9, beer: 1 },
    { town: "b", tea: 1, beer: 7 },
  ];
  assert.deepEqual(coCluster(records, 2, 2, { columns: { town: "ignore" } }).columns, ["tea", "beer"]);
  assert.throws(() => coCluster(records, 2, 2), /column "town" does not/);
});

test("what is no contingency table is refused", () => {
  assert.throws(
    () =>
      coCluster(
        [
          [1, -2],
          [3, 4],
        ],
        2,
        2,
      ),
    { code: "OUT_OF_DOMAIN", message: /^Row 0, column 1 is -2/ },
  );
  assert.throws(
    () =>
      coCluster(
        [
          [1, 2],
          [null, 4],
        ],
        2,
        2,
      ),
    /Row 1, column 0 is missing/,
  );
  assert.throws(
    () =>
      coCluster(
        [
          [1, 2],
          [3, 4],
        ],
        2,
        3,
      ),
    { code: "INVALID_K", message: /^columnClusters must be from 1 to 2/ },
  );
  assert.throws(
    () =>
      coCluster(
        [
          [0, 0],
          [0, 0],
        ],
        1,
        1,
      ),
    { code: "INVALID_DATA" },
  );
  assert.throws(() => coCluster(table, 2, 2, { criterion: "chi" }), /Did you mean "chiSquare"/);
});

test("a small table gets its best blocks under any convex function, as trying all of them shows", () => {
  const hellinger = (ratio) => (Math.sqrt(ratio) - 1) ** 2;
  for (let seed = 0; seed < 12; seed++) {
    const { uniform } = generator(seed);
    const count = () => (uniform() < 0.2 ? 0 : Math.ceil(30 * uniform()));
    const cells = Array.from({ length: 5 }, () => Array.from({ length: 5 }, count));
    const halves = (values, mask) => [0, 1].map((side) => values.filter((_, line) => ((mask >> line) & 1) === side));
    const masks = Array.from({ length: 15 }, (_, mask) => mask + 1);
    const all = masks.flatMap((down) =>
      masks.map((across) =>
        halves(cells, down).map((rows) => [0, 1].map((side) => sum(rows.flatMap((row) => halves(row, across)[side])))),
      ),
    );
    for (const [criterion, convex] of [...Object.entries(CRITERIA), [hellinger, hellinger]]) {
      const best = Math.max(...all.map((blocks) => divergenceOf(blocks, convex)));
      assertClose(coCluster(cells, 2, 2, { criterion, seed }).divergence, best);
    }
  }
});

test("a function that is not convex is refused", () => {
  assert.throws(() => coCluster(table, 2, 2, { criterion: Math.sqrt }), /convex/);
});
