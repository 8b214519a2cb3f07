// Two or all three of outliers, groups and sizes at once.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { generator } from "../helpers/random.mjs";
import { sum } from "../helpers/statistics.mjs";

const countOf = (labels, label) => labels.filter((other) => other === label).length;

test("outliers with sizes is the cheapest assignment, as trying all of them shows", () => {
  for (let seed = 0; seed < 5; seed++) {
    const { uniform } = generator(seed);
    const [rows, centers] = [Array.from({ length: 8 }, () => 10 * uniform() ** 2), [1, 6]];
    let least = Infinity;
    for (let code = 0; code < 3 ** 8; code++) {
      const labels = rows.map((_, row) => (Math.floor(code / 3 ** row) % 3) - 1);
      if (countOf(labels, 0) !== 3 || countOf(labels, 1) !== 3) continue;
      least = Math.min(least, sum(rows.map((x, row) => (labels[row] < 0 ? 0 : (x - centers[labels[row]]) ** 2))));
    }
    assertClose(kcca(rows, 2, { init: centers, maxIterations: 0, outliers: 0.25, sizes: { min: 3 } }).objective, least);
  }
});

test("every constraint holds in every combination", () => {
  const ids = iris.map((_, row) => Math.floor(((row * 7) % 150) / 3));
  for (const family of ["kmeans", "kmedians", "cosine", "kmedoids"]) {
    for (const rule of ["together", "apart"]) {
      for (const more of [{ outliers: 0.1 }, { sizes: { max: 42 } }, { outliers: 0.1, sizes: { min: 30, max: 36 } }]) {
        const { labels } = kcca(iris, 4, { family, groups: { ids, rule }, ...more, restarts: 1, seed: 1 });
        assert.equal(countOf(labels, -1), more.outliers ? 15 : 0);
        const { min = 1, max = 150 } = more.sizes ?? {};
        assert.ok([0, 1, 2, 3].map((label) => countOf(labels, label)).every((size) => size >= min && size <= max));
        for (let id = 0; id < 50; id++) {
          const own = labels.filter((label, row) => ids[row] === id && (rule === "together" || label >= 0));
          assert.equal(new Set(own).size, rule === "together" ? 1 : own.length);
        }
      }
    }
  }
});

test("groups that no cluster has room for are refused", () => {
  const groups = { ids: [..."aaaabc"] };
  assertFails(() => kcca([1, 2, 3, 4, 5, 6], 2, { groups, sizes: { max: 3 } }), "IMPOSSIBLE_CONSTRAINT", /Widen sizes/);
});
