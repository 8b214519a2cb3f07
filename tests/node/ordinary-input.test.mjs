// Input that JavaScript programs hold as a matter of course is taken, or refused with the cure.
import assert from "node:assert/strict";
import { test } from "node:test";
import { comparePartitions, distanceMatrix, impute, kcca, silhouette } from "kcentroids";
import { assertFails } from "../helpers/assert.mjs";
import { generator } from "../helpers/random.mjs";

const days = ["2020-01-01", "2020-01-03", "2024-01-01"];
const visits = days.map((day) => ({ at: new Date(day) }));

test("dates are milliseconds in a numeric column, as objects or as ISO text", () => {
  const model = kcca([...visits, { at: new Date(Number.NaN) }], 2, { columns: { at: "numeric" }, seed: 1 });
  assert.deepEqual([...model.labels], [0, 0, 1, -1]);
  assert.deepEqual(model.centroids, [[Date.parse("2020-01-02")], [Date.parse("2024-01-01")]]);
  const texts = ["2020-01-02", "2020-01-02T00:00:00.000Z", "2020-01-02 00:00", "2020-01-02T01:00+01:00"];
  for (const [distance] of model.distancesTo(texts.map((at) => ({ at })))) assert.equal(distance, 0);
});

test("dates may be ranks or categories, but need a type, and have no period", () => {
  assert.equal(kcca(visits, 3, { columns: { at: "ordinal" } }).objective, 0);
  const { columns } = kcca([...visits, { at: new Date(days[0]) }], 2, { columns: { at: "nominal" } });
  assert.equal(columns[0].levels.length, 3);
  assertFails(() => kcca(visits, 2), "INVALID_DATA", /"numeric" for milliseconds/);
  assertFails(() => kcca(visits, 2, { columns: { at: { period: 24 } } }), "INVALID_DATA", /is a Date/);
});

test("a gap among dates is filled with a date", () => {
  const rows = [0, 1, 2, 3, 4].map((day) => ({ at: day === 2 ? null : new Date(day * 864e5), day }));
  assert.deepEqual(impute(rows, { columns: { at: "numeric" } })[2].at, new Date(2 * 864e5));
});

test("dates and BigInts serve as labels", () => {
  const labels = [0, 0, 1, 1].map((day) => new Date(day * 864e5));
  assert.equal(comparePartitions(labels, [5, 5, 7, 7]).adjustedRand, 1);
  const rows = [0, 1, 10, 11, 500];
  assert.equal(silhouette(rows, BigInt64Array.of(0n, 0n, 1n, 1n, -1n)).mean, silhouette(rows, [0, 0, 1, 1, -1]).mean);
});

test("weights may be BigInts", () => {
  const fit = (weights) => kcca([1, 2, 10, 11], 2, { weights, seed: 1 }).centroids;
  assert.deepEqual(fit(BigUint64Array.of(1n, 3n, 1n, 1n)), [[1.75], [10.5]]);
  assertFails(() => fit([1n, -3n, 1n, 1n]), "INVALID_OPTION", /weights\[1\]/);
});

test("flat data is read through its stride, offset and order", () => {
  const { uniform } = generator(3);
  const rows = Array.from({ length: 6 }, () => [uniform(), uniform(), uniform()]);
  const lay = (length, place) => {
    const data = new Float64Array(length).fill(99);
    for (const [i, row] of rows.entries()) for (const [j, value] of row.entries()) data[place(i, j)] = value;
    return { data, shape: [6, 3] };
  };
  const byColumn = lay(18, (i, j) => i + 6 * j);
  const views = [
    { ...byColumn, stride: [1, 6] },
    { ...byColumn, strides: [1, 6], order: "column-major" },
    { ...byColumn, order: "F" },
    { ...byColumn, fortranOrder: true },
    { ...lay(40, (i, j) => 2 + 5 * i + j), stride: [5, 1], offset: 2 },
    { ...lay(18, (i, j) => 15 - 3 * i + j), stride: [-3, 1], offset: 15 },
    { ...lay(21, (i, j) => 3 + 3 * i + j), offset: 3 },
  ];
  for (const view of views) {
    assert.deepEqual(kcca(view, 2, { seed: 1 }), kcca(rows, 2, { seed: 1 }));
    assert.deepEqual(impute(view), { data: Float64Array.from(rows.flat()), shape: [6, 3] });
  }
  assertFails(() => kcca({ ...byColumn, strides: [8, 48] }, 2), "INVALID_DATA", /not bytes/);
  assertFails(() => kcca({ ...byColumn, stride: [3] }, 2), "INVALID_DATA", /two whole numbers/);
});

test("coordinates are known by their names, in either order", () => {
  const pairs =
    "y x, Y X, POINT_Y POINT_X, city_y city_x, lat lng, lat_x lon_y, Latitude x, north east, Breite Länge, 纬度 经度";
  for (const [latitude, longitude] of pairs.split(", ").map((pair) => pair.split(" "))) {
    const places = [10, 11].map((east) => Object.entries({ [latitude]: 60, [longitude]: east }));
    for (const rows of [places, places.map((entries) => entries.toReversed())]) {
      const [[, distance]] = distanceMatrix(rows.map(Object.fromEntries), { family: "haversine" });
      assert.equal(distance.toFixed(1), "55.6", `${latitude} and ${longitude}`);
    }
  }
});

test("dates serve as ids of groups, and BigInts as labels to start from", () => {
  const rows = [0, 1, 10, 11];
  const together = (ids) => kcca(rows, 2, { groups: { ids }, seed: 1 }).labels;
  assert.deepEqual(together([0, 5, 5, 9].map((time) => new Date(time))), together([0, 5, 5, 9]));
  assert.deepEqual([...kcca(rows, 2, { init: { labels: BigInt64Array.of(1n, -1n, 0n, 0n) } }).labels], [1, 1, 0, 0]);
});
