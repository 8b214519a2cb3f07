import assert from "node:assert/strict";
import { test } from "node:test";
import { confidenceEllipses, convexHulls } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { blobs } from "../helpers/planted.mjs";
import { mean } from "../helpers/statistics.mjs";

test("a hull has only its corners, counter-clockwise", () => {
  const points = [
    [1, 1],
    [2, 2],
    [0, 2],
    [-0, 1],
    [1, 0],
    [2, 0],
    [0, 0],
    [2, 2],
    [9, 9],
    [null, 7],
  ];
  const labels = [0, 0, 0, 0, 0, 0, 0, 0, -1, 0];
  assert.deepEqual(convexHulls(points, labels), [
    [
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
    ],
  ]);
});

test("a cluster on a line, of one point or of none has a defined outline", () => {
  const [points, labels] = [
    [
      [0, 0],
      [1, 1],
      [2, 2],
      [5, 6],
    ],
    [0, 0, 0, 2],
  ];
  assert.deepEqual(convexHulls(points, labels), [
    [
      [0, 0],
      [2, 2],
    ],
    [],
    [[5, 6]],
  ]);
  const [line, none, single] = confidenceEllipses(points, labels);
  assertClose(Object.values(line), [[1, 1], [Math.sqrt(2 * 5.991464547107979), 0], Math.PI / 4]);
  assert.deepEqual([none, single], [null, { center: [5, 6], radii: [0, 0], angle: 0 }]);
});

test("an ellipse holds its share of a slanted normal cloud", () => {
  const { rows, labels } = blobs([[0, 0]], 5000, 1);
  const points = rows.map(([u, v]) => [1e9 + 3 * u + v, v - 2 * u]);
  for (const level of [undefined, 0.5]) {
    const [{ center, radii, angle }] = confidenceEllipses(points, labels, { level });
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const offsets = points.map(([x, y]) => [x - center[0], y - center[1]]);
    const inside = offsets.map(
      ([x, y]) => Math.hypot((x * cos + y * sin) / radii[0], (y * cos - x * sin) / radii[1]) <= 1,
    );
    assertClose(mean(inside), level ?? 0.95, 0.015);
  }
});

test("bad points, labels and levels are errors", () => {
  assertFails(() => convexHulls([[0, 0, 0]], [0]), "INVALID_DATA", /2 columns of numbers, but/);
  assertFails(() => convexHulls([[0, 0]], [0, 0]), "INVALID_DATA", /each of the 1 rows/);
  assertFails(() => convexHulls([[0, 0]], ["a"]), "INVALID_OPTION", /labels\[0\] must be a whole number/);
  assertFails(() => confidenceEllipses([[0, 0]], [0], { level: 95 }), "INVALID_OPTION", /level/);
});
