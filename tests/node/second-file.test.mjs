// A value means the same in every file, whatever else the file holds.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca, loadModel } from "kcentroids";
import { readTable, withColumns, writeCsv } from "kcentroids/table";
import { ALL_CASES } from "../helpers/all-cases.mjs";
import { generator } from "../helpers/random.mjs";

const seed = 1;
const throughCsv = (records) => readTable(writeCsv(records));

/** Each has some values that `readTable` would convert, merge or take for gaps if they stood alone. */
const VOCABULARIES = [
  ["yes", "no", "maybe"],
  ["yes", "Yes", "YES."],
  ["TRUE", "FALSE", "unknown"],
  [true, false, "maybe"],
  ["ja", "nein", "vielleicht"],
  ["1", "2", "3+"],
  ["1", "01", "1.0"],
  [1, 2, "many"],
  ["10%", "20%", "rest"],
  ["$5", "$1,000", "free"],
  ["1 - bad", "2", "5 - good"],
  ["12345678901234567890", "12345678901234567891", "none"],
  ["NA", "EU", "null"],
  ["-", "x", "?"],
  ["2020-01-01", "10:00", "never"],
  ["=1", "+2", "'=c"],
  [" a", "b ", "c\nd"],
];

for (const words of VOCABULARIES) {
  test(`any rows of ${JSON.stringify(words)} and gaps are as far from each centroid after a round trip`, () => {
    const [cells, { uniform }] = [[...words, null], generator(seed)];
    const records = Array.from({ length: 16 }, (_, row) => ({ a: cells[row % 4], b: cells[row % 4], size: row % 3 }));
    const model = kcca(records, 4, { columns: { a: "nominal", b: "nominal" }, seed });
    // Every set of the four cells makes a file.
    for (let set = 1; set < 16; set++) {
      const some = records.filter((_, row) => (set >> (row % 4)) & 1 && (row < 4 || uniform() < 0.7));
      const { rows } = throughCsv(some);
      assert.deepEqual(model.distancesTo(rows), model.distancesTo(some), writeCsv(some));
      assert.deepEqual(model.unseen(rows), []);
    }
  });
}

test("every family predicts as before, also from a saved model", () => {
  for (const [name, data, options] of ALL_CASES.filter(([, data]) => data[0].constructor === Object)) {
    const model = loadModel(JSON.stringify(kcca(data, 3, { ...options, restarts: 1, seed })), {
      family: options.family,
    });
    for (const some of [data, data.slice(0, 3)]) {
      assert.deepEqual(model.distancesTo(throughCsv(some).rows), model.distancesTo(some), name);
    }
  }
});

test("rows keep their text when they are sorted or filtered, and lose it where they are changed", () => {
  const records = ["10%", "10%", "10%", "20%", "20%", "rest"].map((off) => ({ off, size: 1 }));
  const model = kcca(records, 3, { columns: { off: "nominal" }, seed });
  const { rows, columns } = throughCsv(records.slice(2, 5));
  assert.deepEqual([...model.predict(rows.reverse())], [1, 1, 0]);
  assert.deepEqual([...model.predict(withColumns(rows.slice(1), columns))], [1, 0]);
  rows[0].off = "rest";
  assert.deepEqual([...model.predict(rows)], [2, 1, 0]);
});

test("a blank stays a no for a model of tick boxes", () => {
  const { rows } = readTable("tea,coffee\nTea,\nTea,\nTea,\n,Coffee\n,Coffee");
  const model = kcca(rows, 2, { seed });
  assert.deepEqual(model.distancesTo(rows), model.distancesTo(structuredClone(rows)));
});

test("categories that the model never saw are listed, the commonest first", () => {
  const model = kcca(
    [..."aab"].map((kind) => ({ kind })),
    2,
    { seed },
  );
  assert.deepEqual(model.unseen([..."Acdd "].map((kind) => ({ kind }))), [
    { column: "kind", value: "d", count: 2 },
    { column: "kind", value: "c", count: 1 },
  ]);
});
