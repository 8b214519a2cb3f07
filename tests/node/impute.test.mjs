import assert from "node:assert/strict";
import { test } from "node:test";
import { impute } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { iris, penguins, votes } from "../helpers/data.mjs";
import { blobs, withGaps } from "../helpers/planted.mjs";
import { column, mean, variance } from "../helpers/statistics.mjs";

test("rows on a plane are recovered", () => {
  const rows = blobs([[0, 0]], 80, 1).rows.map(([u, v]) => [u, v, u + v, 100 * (u - v) + 7, 2 * u + v, 3 * v]);
  assertClose(impute(withGaps(rows, 11), { dimensions: 2 }), rows, 1e-4);
  assertClose(impute(withGaps(rows, 11)), rows, 0.02);
});

test("on iris it has under half the squared error of the columns' means", () => {
  const gappy = withGaps(iris, 7);
  const filled = impute(gappy);
  const variances = iris[0].map((_, j) => variance(column(iris, j)));
  const errors = gappy.flatMap((row, i) =>
    row.flatMap((cell, j) => (cell === null ? (filled[i][j] - iris[i][j]) ** 2 / variances[j] : [])),
  );
  assert.ok(mean(errors) < 0.5, `${mean(errors)}`);
});

test("records keep their cells and ignored columns, and gaps get the column's own kind of value", () => {
  const records = penguins.map((penguin, row) => ({ ...penguin, note: row % 2 ? null : "seen" }));
  const before = structuredClone(records);
  const filled = impute(records, { columns: { note: "ignore" } });
  assert.deepEqual(records, before);
  filled.forEach((record, row) => {
    for (const [name, cell] of Object.entries(records[row]))
      if (cell !== null || name === "note") assert.equal(record[name], cell);
    assert.ok(record["Body Mass (g)"] >= 2700 && ["MALE", "FEMALE", "."].includes(record.Sex));
  });
});

test("hidden votes are guessed well", () => {
  const known = votes.filter((record) => record.V4 !== null);
  const filled = impute(known.map((record, row) => (row % 5 ? record : { ...record, V4: null })));
  assert.ok(mean(known.flatMap((record, row) => (row % 5 ? [] : filled[row].V4 === record.V4))) > 0.85);
});

test("the result has the form of the data", () => {
  assertClose(impute([1, null, 3]), [1, 2, 3]);
  assert.deepEqual(impute(Float32Array.of(1, Number.NaN, 3)), Float64Array.of(1, 2, 3));
  const flat = impute({ data: Float64Array.of(1, 5, Number.NaN, 5, 3, Number.NaN), shape: [3, 2] });
  assertClose(
    [flat.data, flat.shape],
    [
      [1, 5, 2, 5, 3, 5],
      [3, 2],
    ],
  );
  const complete = impute(iris);
  assert.deepEqual(complete, iris);
  assert.notEqual(complete[0], iris[0]);
  assert.deepEqual(impute([{ a: true, b: 1 }, { a: true, b: 1 }, { b: 1 }])[2], { a: true, b: 1 });
});

test("a column with no value at all is an error", () => {
  assertFails(
    () =>
      impute([
        [1, null],
        [2, null],
      ]),
    "INVALID_DATA",
    /no value in column 1/,
  );
});
