// The ways in which large data is fitted differently: compact cells, samples, a divided start and `effort`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose } from "../helpers/assert.mjs";
import { iris, penguins } from "../helpers/data.mjs";
import { generator } from "../helpers/random.mjs";

/** Normal groups of unit variance, row by row in turn, around centres that are `spread` apart in each column. */
function groups(rows, columns, count, spread, seed = 1) {
  const { normal } = generator(seed);
  const centres = Array.from({ length: count * columns }, () => spread * normal());
  const data = Float64Array.from({ length: rows * columns }, (_, at) => centres[at % centres.length] + normal());
  return { data, shape: [rows, columns] };
}

const planted = (data, count) =>
  kcca(data, count, { init: { labels: Array.from({ length: data.shape[0] }, (_, row) => row % count) } }).objective;

test("singles and bytes give the very model of the same numbers as doubles", () => {
  for (const [rows, columns, k] of [
    [24_001, 3, 70],
    [4001, 19, 5],
    [1101, 67, 50],
  ]) {
    const { data, shape } = groups(rows, columns, 9, 3);
    const [singles, bytes] = [Float32Array.from(data), Uint8ClampedArray.from(data, (x) => 128 + 3 * x)];
    const withGap = singles.with(5000, Number.NaN);
    for (const [cells, options] of [
      [singles, { maxIterations: 6 }],
      [singles, { effort: "quick", family: "kmedians" }],
      [singles, { effort: "quick", scale: "standard" }],
      [withGap, { effort: "quick" }],
      [bytes, { effort: "quick" }],
      [new Uint8Array(bytes), { effort: "quick", weights: Array.from({ length: rows }, (_, row) => row % 20) }],
    ]) {
      const [compact, wide] = [cells, Float64Array.from(cells)].map((data) => ({ data, shape }));
      const model = kcca(compact, k, { seed: 1, ...options });
      assert.deepEqual(model, kcca(wide, k, { seed: 1, ...options }));
      assert.deepEqual(model.predict(compact), model.labels);
    }
  }
});

test("pixels with a stride give the model of their colours alone, and are left as they were", () => {
  const rgba = Buffer.from(Uint8ClampedArray.from(groups(30_000, 4, 5, 9).data, (x) => 128 + 3 * x));
  const [before, rgb, shape] = [Buffer.from(rgba), rgba.filter((_, at) => at % 4 < 3), [30_000, 3]];
  const options = { seed: 1, effort: "quick" };
  assert.deepEqual(kcca({ data: rgba, shape, stride: [4, 1] }, 5, options), kcca({ data: rgb, shape }, 5, options));
  assert.deepEqual(rgba, before);
});

test("an infinite single is refused by its row and column", () => {
  const data = new Float32Array(90_000).with(60_001, Number.NEGATIVE_INFINITY);
  assert.throws(() => kcca({ data, shape: [30_000, 3] }, 2), /Row 20000, .*1.* is -Infinity/);
});

test("both efforts find planted groups in large data", () => {
  for (const [rows, columns, count, spread] of [
    [70_000, 2, 7, 100],
    [30_000, 3, 60, 40],
    [9000, 64, 40, 1],
  ]) {
    const data = groups(rows, columns, count, spread);
    const best = planted(data, count);
    assert.ok(kcca(data, count, { seed: 1 }).objective <= 1.0001 * best);
    assert.ok(kcca(data, count, { seed: 1, effort: "quick" }).objective <= 1.05 * best);
  }
});

test("a quick model is consistent, and largest first", () => {
  for (const [data, k] of [
    [groups(70_000, 2, 1, 0), 6],
    [groups(20_000, 5, 4, 1), 30],
    [groups(3000, 8, 1, 0), 200],
  ]) {
    const model = kcca(data, k, { seed: 2, effort: "quick" });
    const again = kcca(data, k, { init: model.centroids, maxIterations: 0 });
    for (const member of ["labels", "secondLabels", "distances", "secondDistances", "clusters", "objective"])
      assert.deepEqual(model[member], again[member], member);
    const sizes = model.clusters.map(({ size }) => size);
    assert.deepEqual([model.k, model.converged, sizes], [k, true, sizes.toSorted((a, b) => b - a)]);
  }
});

test("a quick fit keeps a tiny remote cluster that its first sample misses", () => {
  const data = groups(100_000, 2, 4, 1000);
  data.data.set([3000, 3000, 3001, 3000], 5000);
  for (let seed = 0; seed < 3; seed++)
    assert.deepEqual(kcca(data, 5, { seed, effort: "quick" }).centroids[4], [3000.5, 3000]);
});

test("a quick fit of few distinct rows gives as many clusters", () => {
  const data = {
    data: Uint8Array.from({ length: 210_000 }, (_, at) => 40 * (Math.floor(at / 3) % 5)),
    shape: [70_000, 3],
  };
  const model = kcca(data, 8, { seed: 1, effort: "quick" });
  assert.deepEqual([model.k, model.objective, model.warnings[0].code], [5, 0, "FEWER_CLUSTERS"]);
});

test("effort works in every kind of family and with constraints, and yields to the other options", () => {
  for (const [data, options] of [
    [iris, {}],
    [iris, { family: "cosine" }],
    [iris, { family: "kmedoids" }],
    [iris, { family: "gaussian" }],
    [iris, { outliers: 0.05 }],
    [iris, { sizes: { min: 50 } }],
    [penguins, { restarts: 5 }],
  ]) {
    const [quick, thorough] = ["quick", "thorough"].map((effort) => kcca(data, 3, { seed: 1, effort, ...options }));
    assert.deepEqual(thorough, kcca(data, 3, { seed: 1, ...options }));
    assertClose(quick.objective / thorough.objective, 1, 0.1);
  }
  assert.deepEqual(
    kcca(iris, 3, { effort: "quick", init: iris.slice(0, 3), maxIterations: 0 }).centroids,
    iris.slice(0, 3),
  );
  assert.throws(() => kcca(iris, 3, { effort: "fast" }), { code: "INVALID_OPTION", message: /effort.*"quick"/ });
});
