import assert from "node:assert/strict";
import { test } from "node:test";
import { comparePartitions } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { generator } from "../helpers/random.mjs";

const SAME = { rand: 1, adjustedRand: 1, jaccard: 1, fowlkesMallows: 1, variationOfInformation: 0 };

test("the indices equal a count of all pairs", () => {
  const { uniform } = generator(1);
  const [a, b] = [3, 5].map((k) => Array.from({ length: 60 }, () => Math.floor(uniform() * k)));
  const pairs = [0, 0, 0, 0];
  for (let i = 0; i < 60; i++) for (let j = 0; j < i; j++) pairs[2 * (a[i] === a[j]) + (b[i] === b[j])]++;
  const [neither, onlyB, onlyA, both] = pairs;
  const result = comparePartitions(a, b);
  assertClose(result.rand, (both + neither) / 1770);
  assertClose(result.jaccard, both / (both + onlyA + onlyB));
  assertClose(result.fowlkesMallows, both / Math.sqrt((both + onlyA) * (both + onlyB)));
  const most = (both + onlyA) * (onlyA + neither) + (both + onlyB) * (onlyB + neither);
  assertClose(result.adjustedRand, (2 * (both * neither - onlyA * onlyB)) / most);
});

test("two independent halvings are two bits apart", () => {
  const expected = { rand: 1 / 3, adjustedRand: -0.5, jaccard: 0, fowlkesMallows: 0, variationOfInformation: 2 };
  assertClose(Object.values(comparePartitions([0, 0, 1, 1], [0, 1, 0, 1])), Object.values(expected));
});

test("labels may be of any type", () => {
  const [x, y] = [{}, {}];
  for (const labels of [
    ["__proto__", "__proto__", "b"],
    [true, true, false],
    [-1, -1, 1],
    [1, 1, "1"],
    [5n, 5n, 2.5],
    [x, x, y],
  ]) {
    assert.deepEqual(comparePartitions(labels, Uint8Array.of(7, 7, 3)), SAME);
  }
});

test("rows with a missing label are left out", () => {
  assert.deepEqual(comparePartitions(["a", null, "a", "", "b", "b"], [0, 1, 0, 0, 1, Number.NaN]), SAME);
});

test("one cluster, one row and all rows apart have defined results", () => {
  assert.deepEqual(comparePartitions([0, 0, 0], [4, 4, 4]), SAME);
  assert.deepEqual(comparePartitions([0], [1]), SAME);
  const apart = Int32Array.from({ length: 100_000 }, (_, row) => row);
  assert.deepEqual(comparePartitions(apart, apart.toReversed()), SAME);
  assertClose(Object.values(comparePartitions([0, 0, 0, 0], [0, 1, 2, 3])), [0, 0, 0, 0, 2]);
});

test("partitions that cannot be compared are errors", () => {
  assertFails(() => comparePartitions([0, 1], [0, 1, 2]), "INVALID_DATA", /each of the 2 rows, but has 3/);
  assertFails(() => comparePartitions([], []), "INVALID_DATA", /nothing to compare/);
  assertFails(() => comparePartitions("01", [0, 1]), "INVALID_DATA", /first partition must be an array/);
});
