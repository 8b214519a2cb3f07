// A centroid rule that claims to minimise does so.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris } from "../helpers/data.mjs";
import { FAMILY_CASES } from "../helpers/family-cases.mjs";
import { withGaps } from "../helpers/planted.mjs";
import { generator } from "../helpers/random.mjs";
import { manhattan } from "../helpers/statistics.mjs";

const gappy = withGaps(iris, 7);
const NEAR_ANY_POINT = /^(kmeans|kmedians|spatial|maximum|minkowski|cosine|angle|correlation|canberra|haversine)/;
const cases = [
  ...Object.entries(FAMILY_CASES).filter(
    ([name, { data, isCanonical = true }]) => isCanonical && Array.isArray(data[0]) && NEAR_ANY_POINT.test(name),
  ),
  ...["correlation", "angle", "correlationAngle", "spatialMedians", "maximum", "kmedians"].map((family) => [
    `${family} with gaps`,
    { data: gappy, family, tolerance: 1e-3 },
  ]),
];
for (const [name, { data, family, tolerance = 1e-9 }] of cases) {
  test(`${name}: no point near the centroid is better`, () => {
    const [{ normal }, { centroids, objective }] = [generator(1), kcca(data, 1, { family })];
    for (let trial = 0; trial < 30; trial++) {
      const init = [centroids[0].map((value) => value + normal() * 0.3 ** (trial % 6))];
      assert.ok(kcca(data, 1, { family, init, maxIterations: 0 }).objective >= objective * (1 - tolerance));
    }
  });
}

test("directions with gaps converge, and fit rows exactly where that is possible", () => {
  const [whole, gapped] = [10, null].map((first) => [first, 1, 2, 4]);
  for (const family of ["cosine", "correlation"]) {
    assertClose(kcca([whole, whole, gapped, gapped], 1, { family }).objective, 0, 1e-6);
    for (let seed = 0; seed < 4; seed++) assert.ok(kcca(gappy, 3, { family, seed }).converged);
  }
});

test("under a norm, it makes no difference how remote an outlier is", () => {
  const { normal } = generator(2);
  const cloud = Array.from({ length: 101 }, () => [normal(), normal()]);
  for (const family of ["spatialMedians", "kmedoids", { type: "minkowski", p: 3 }, { distance: manhattan }]) {
    const center = (far) => kcca([...cloud, [far, 0]], 1, { family, seed: 1 }).centroids[0];
    for (const far of [1e12, 1e20, 1e80]) assertClose(center(far), center(1e4), 0.05);
  }
});

test("dataBounds hold in the data's units under any scale", () => {
  const rows = iris.map(([a, , c], row) => ({ a, c, kind: "xy"[Number(row % 3 === 0)] }));
  const center = (members, scale) => {
    const family = { distance: "euclidean", squared: true, ...members };
    return Object.values(kcca(rows, 1, { family, scale }).clusters[0].center);
  };
  for (const scale of ["none", "standard", "robust", "range"]) {
    assert.deepEqual(center({ dataBounds: [4, 5] }, scale), [5, 4, "x"]);
    assertClose(center({ dataBounds: { c: [4.5, Infinity] } }, scale).slice(0, 2), [5.8433, 4.5], 1e-4);
  }
  for (const [members, message] of [
    [{ dataBounds: [5, 4] }, /two rising numbers/],
    [{ dataBounds: { b: [4, 5] } }, /none of the 3 columns/],
    [{ dataBounds: { kind: [0, 1] } }, /no order/],
    [{ dataBounds: [4, 5], bounds: [0, 1] }, /either/],
    [{ dataBounds: [4, 5], centroid: "mean" }, /only for the centroid optimize/],
  ]) {
    assertFails(() => center(members), "INVALID_OPTION", message);
  }
});
