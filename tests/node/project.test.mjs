import assert from "node:assert/strict";
import { test } from "node:test";
import { comparePartitions, kcca, project } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, wine } from "../helpers/data.mjs";
import { blobs, withGaps } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { column, correlation, dot, euclidean, manhattan, variance } from "../helpers/statistics.mjs";

const species = iris.map((_, row) => Math.floor(row / 50));
const UNSUPERVISED = ["pca", "codeviation", "maximumCodeviation", "comedian"];

function everyMethod(labels) {
  return [
    ...UNSUPERVISED.map((method) => ({ method })),
    { method: "discriminant", labels },
    { method: "asymmetric", labels, cluster: labels[0] },
    { method: "classicalScaling", labels },
  ];
}

/** Rows that vary along two known directions, the first twice as much, plus a little noise. */
function widePlane(rowCount, width) {
  const { normal } = generator(2);
  const scores = Array.from({ length: rowCount }, () => [2 * normal(), normal()]);
  const rows = scores.map(([a, b]) => Array.from({ length: width }, (_, j) => a + (j % 2 ? b : -b) + 0.1 * normal()));
  return { scores, rows };
}

test("the principal components of iris are those of R's prcomp", () => {
  const { points, axes, explained, columns } = project(iris);
  assertClose(
    axes,
    [
      [0.36138659, -0.08452251, 0.85667061, 0.3582892],
      [0.65658877, 0.73016143, -0.17337266, -0.07548102],
    ],
    1e-7,
  );
  assertClose(points[0], [-2.68412563, 0.31939725], 1e-7);
  assertClose(explained, [0.92461872, 0.05306648], 1e-7);
  assert.deepEqual(columns, ["0", "1", "2", "3"]);
});

test("all the components keep the distances, far from the origin too", () => {
  const { points } = project(
    iris.map((row) => row.map((value) => value + 1e7)),
    { dimensions: 4 },
  );
  assertClose(
    points.map((point) => euclidean(point, points[0])),
    iris.map((row) => euclidean(row, iris[0])),
    1e-7,
  );
});

test("a weight of 3 equals three copies", () => {
  const weights = iris.map((_, row) => row % 4);
  const repeat = (items) => items.flatMap((item, row) => Array(weights[row]).fill(item));
  const copied = everyMethod(repeat(species));
  everyMethod(species).forEach((options, index) => {
    assertClose(
      repeat(project(iris, { ...options, weights }).points),
      project(repeat(iris), copied[index]).points,
      1e-6,
    );
  });
});

test("rows with gaps land near their complete selves", () => {
  const [complete, gappy] = [iris, withGaps(iris, 7)].map((rows) => column(project(rows).points, 0));
  assert.ok(correlation(complete, gappy) > 0.98);
});

test("with gaps, more dimensions leave the first ones as they were", () => {
  for (const method of ["pca", "codeviation", "comedian"]) {
    for (const rows of [withGaps(iris, 7), withGaps(wine, 5)]) {
      const points = (dimensions) => project(rows, { method, dimensions, scale: "standard" }).points;
      const all = points(4);
      for (const dimensions of [1, 2, 3]) {
        const first = all.map((point) => point.slice(0, dimensions));
        assertClose(points(dimensions), first, 1e-6);
      }
    }
  }
});

test("wide data finds its plane without the whole covariance matrix, with gaps too", () => {
  const { scores, rows } = widePlane(200, 300);
  for (const data of [rows, withGaps(rows, 7)]) {
    const { points, explained } = project(data);
    for (const axis of [0, 1]) assert.ok(Math.abs(correlation(column(points, axis), column(scores, axis))) > 0.98);
    assertClose(explained[0] + explained[1], 0.998, 0.01);
  }
  // The covariance matrix of these rows would take 80 GB.
  const widest = widePlane(6, 100_000).rows;
  const { points } = project(widest, { dimensions: 5 });
  assertClose(
    euclidean(points[0], points[1]) ** 2,
    widest[0].reduce((sum, x, j) => sum + (x - widest[1][j]) ** 2, 0),
  );
});

test("each stand-in for the covariance follows its formula", () => {
  const rows = [
    [-4, -1],
    [-1, -2],
    [0, 0],
    [1, 2],
    [4, 1],
  ];
  // The matrices are [[2, 0.8], [0.8, 1.2]], [[4, 1], [1, 2]] and [[1, 2], [2, 1]].
  const slopes = { codeviation: (Math.sqrt(5) - 1) / 2, maximumCodeviation: Math.SQRT2 - 1, comedian: 1 };
  for (const [method, slope] of Object.entries(slopes)) {
    const [[x, y]] = project(rows, { method }).axes;
    assertClose(y / x, slope);
  }
});

test("one far row turns the principal axis, but not the robust ones", () => {
  const rows = [...blobs([[0, 0]], 500, 1).rows.map(([x, y]) => [5 * x, y]), [0, 300]];
  const alongX = UNSUPERVISED.map((method) => Math.abs(project(rows, { method }).axes[0][0]) > 0.9);
  assert.deepEqual(alongX, [false, true, false, true]);
});

test("the discriminant coordinates of iris are Fisher's", () => {
  const { axes, explained } = project(iris, {
    method: "discriminant",
    labels: species.map((label) => `species ${label}`),
  });
  // As usually printed, for a variance within the species that is over 147 degrees of freedom.
  const first = [-0.8293776, -1.5344731, 2.2012117, 2.8104603].map((value) => value * Math.sqrt(150 / 147));
  assertClose(axes[0], first, 1e-6);
  assertClose(explained, [0.9912126, 0.0087874], 1e-6);
});

test("discriminant coordinates separate clusters in more columns than rows", () => {
  const centers = [0, 1, 2].map((cluster) => Array.from({ length: 300 }, (_, j) => Number(j % 3 === cluster)));
  const { rows, labels } = blobs(centers, 20, 1);
  const { points } = project(rows, { method: "discriminant", labels });
  assert.equal(comparePartitions(kcca(points, 3, { seed: 1 }).labels, labels).adjustedRand, 1);
});

test("the asymmetric projection shows a cluster that is tight where the rest is not, though their means are equal", () => {
  const { rows, labels } = blobs(
    [
      [0, 0, 0],
      [0, 0, 0],
    ],
    300,
    1,
  );
  const data = rows.map(([x, y, z], row) => [10 * x, labels[row] === 1 ? 0.1 * y : y, z]);
  const { points, axes } = project(data, { method: "asymmetric", labels, cluster: 1 });
  assert.ok(axes[0][1] / Math.sqrt(dot(axes[0], axes[0])) > 0.999);
  assertClose(variance(column(points.slice(300), 0)), 1, 1e-6);
  assert.ok(variance(column(points.slice(0, 300), 0)) > 50);
});

test("classical scaling keeps the centroids' distances in any family", () => {
  for (const [family, distance] of [
    ["kmeans", euclidean],
    ["kmedians", manhattan],
    [{ distance: manhattan, centroid: "mean" }, manhattan],
  ]) {
    const { labels, centroids } = kcca(iris, 3, { family, seed: 1 });
    const projection = project(iris, { method: "classicalScaling", labels, family });
    const nodes = projection.centroids;
    assertClose(
      nodes.map((a) => nodes.map((b) => euclidean(a, b))),
      centroids.map((a) => centroids.map((b) => distance(a, b))),
      1e-6,
    );
    assertClose(projection.transform(centroids), nodes, 1e-6);
  }
});

test("under k-means, classical scaling is linear along its axes", () => {
  const { points, axes } = project(iris, { method: "classicalScaling", labels: species });
  const offsets = (rows) => rows.map((row) => row.map((value, index) => value - rows[0][index]));
  assertClose(
    offsets(points),
    offsets(iris).map((row) => axes.map((axis) => dot(axis, row))),
  );
});

test("every method draws a mixed table with gaps, and transforms its rows to the same points", () => {
  const { labels } = kcca(penguins, 3, { seed: 1 });
  for (const options of everyMethod(labels)) {
    const { points, axes, columns, transform } = project(penguins, options);
    assert.ok(points.flat().every(Number.isFinite));
    assert.ok(columns.includes("Island: Biscoe") && axes.every((axis) => axis.length === columns.length));
    assertClose(transform(penguins.slice(0, 9)), points.slice(0, 9));
    assert.ok(transform([{ ...penguins[0], Island: "Atlantis" }])[0].every(Number.isFinite));
  }
  const { axes, columns } = project(penguins);
  assert.ok(Math.abs(axes[0][columns.indexOf("Body Mass (g)")]) < 0.5, "grams do not drown the other columns");
});

test("categories lie 1 apart, and a cycle closes", () => {
  const corners = project([["a"], ["b"], ["c"], ["a"]]).points;
  assertClose(
    [1, 2, 3].map((row) => euclidean(corners[0], corners[row])),
    [1, 1, 0],
  );
  const hours = project([23.5, 0.5, 12], { columns: { 0: { type: "cyclic", period: 24 } } }).points;
  assertClose(euclidean(hours[0], hours[1]), 1, 0.01);
});

test("constant, singular and tiny data give finite points", () => {
  const collinear = [1, 2, 8, 9].map((x) => [x, 2 * x, 5]);
  for (const options of everyMethod([0, 0, 1, 1])) {
    const constant = project(Array(4).fill([0.1, 7]), options);
    assertClose([constant.points.flat(), constant.explained], [Array(8).fill(0), [0, 0]]);
    for (const rows of [
      collinear,
      [1, 2, 8, 9],
      [
        [1, null],
        [2, null],
        [null, null],
        [9, null],
      ],
    ]) {
      const { points, axes, explained } = project(rows, options);
      assert.ok([points, axes, explained].flat(2).every(Number.isFinite), options.method);
      assert.ok(variance(column(points, 0)) > 0, options.method);
    }
    assertClose(column(project([1, 2, 8, 9], options).points, 1), [0, 0, 0, 0]);
  }
  assert.deepEqual(project([[3, 4]]).points, [[0, 0]]);
});

test("options that are missing, misplaced or out of range are errors", () => {
  assertFails(() => project(iris, { method: "discriminant" }), "INVALID_OPTION", /needs labels/);
  assertFails(() => project(iris, { method: "discriminant", labels: [0, 1] }), "INVALID_DATA", /150 rows/);
  assertFails(
    () => project(iris, { method: "discriminant", labels: Array(150).fill(0) }),
    "INVALID_DATA",
    /two clusters/,
  );
  assertFails(
    () => project(iris, { method: "asymmetric", labels: species, cluster: 7 }),
    "INVALID_OPTION",
    /cluster must be/,
  );
  assertFails(() => project(iris, { labels: species, cluster: 1 }), "INVALID_OPTION", /"asymmetric"/);
  const weightless = { method: "asymmetric", labels: species, cluster: 0, weights: species };
  assertFails(() => project(iris, weightless), "INVALID_OPTION", /cluster must be/);
  assertFails(() => project(iris, { dimensions: 5 }), "INVALID_OPTION", /from 1 to 4/);
  assertFails(() => project(iris).transform([[1, 2]]), "INVALID_DATA", /4/);
});
