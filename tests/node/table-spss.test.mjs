import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { fixture } from "../helpers/table.mjs";

const EXPECTED = {
  respondent_number: [101, 102, 103, 104, 105, 106],
  region: ["Nord", "Süd", "West", "Nord", "Süd", null],
  satisfied: ["Not at all", "A little", "Very", "Very", null, "Wholly"],
  recommend: [0, 3, 7, 10, 5, null],
  member: [true, false, true, false, null, true],
  income: [1200.5, null, 2500, null, 830.25, null],
  joined: ["2024-02-29", "1999-12-31", null, "1880-05-06", "2020-01-01", "2020-01-02"],
  plan: ["Basic", "Plus", "Basic", null, "Plus", "Basic"],
  Q5_1: [true, false, true, false, true, false],
  Q5_2: [false, true, true, false, false, false],
  remark: [`${"Très bien 東京 ".repeat(30)}end`, null, "ok", null, null, null],
};
const byColumn = ({ columns, rows }) =>
  Object.fromEntries(columns.map(({ name }) => [name, rows.map((row) => row[name])]));

/** The plain fixture, with a whole number of its header replaced. */
function withHeader(offset, value) {
  const bytes = fixture("survey.sav");
  bytes.writeInt32LE(value, offset);
  return bytes;
}
const [WEIGHT_INDEX, CASE_COUNT] = [76, 80];

for (const name of ["survey.sav", "survey-compressed.sav", "survey.zsav"]) {
  test(`the values of ${name}`, () => assert.deepEqual(byColumn(readTable(fixture(name))), EXPECTED));

  test(`${name} is refused wherever it is cut short`, () => {
    const bytes = fixture(name);
    for (let length = 5; length < bytes.length - 8; length += 37) {
      assertFails(() => readTable(bytes.subarray(0, length)), "INVALID_TABLE", /SPSS file is damaged or incomplete/);
    }
  });
}

test("labels, questions and the order of levels", () => {
  const { columns, source } = readTable(fixture("survey.sav"));
  assert.deepEqual([source.format, source.encoding], ["sav", "utf-8"]);
  assert.deepEqual([columns[1].label, columns[1].levels], ["Where do you live?", undefined]);
  assert.deepEqual(columns[2].levels, ["Not at all", "A little", "Fairly", "Very", "Wholly"]);
  assert.deepEqual([columns[8].question, columns[9].question], ["What do you drink?", "What do you drink?"]);
});

test("options give the codes, and keep a declared missing value", () => {
  const { satisfied, region } = byColumn(
    readTable(fixture("survey.sav"), { columns: { satisfied: "numeric" }, notMissing: ["Refused"] }),
  );
  assert.deepEqual([satisfied, region[5]], [[1, 2, 4, 4, null, 5], "Refused"]);
  assertFails(() => readTable(fixture("survey.sav"), { format: "csv" }), "INVALID_TABLE", /an SPSS file/);
  assertFails(() => readTable(fixture("survey.sav").toString()), "INVALID_TABLE", /as bytes/);
});

test("the variable that weighs the cases is no variable", () => {
  const { columns } = readTable(withHeader(WEIGHT_INDEX, 6));
  assert.deepEqual([columns[5].type, columns[5].role], ["numeric", "ignore"]);
});

test("the number of cases may be unknown, but not too high", () => {
  assert.deepEqual(byColumn(readTable(withHeader(CASE_COUNT, -1))), EXPECTED);
  assertFails(() => readTable(withHeader(CASE_COUNT, 2 ** 30)), "INVALID_TABLE", /6 of its/);
});

test("a set of multiple responses is one question", () => {
  const bytes = fixture("survey.sav");
  const set = Buffer.from("$club=D1 1 11 Größe, so member recommend\n");
  const opening = Buffer.from(Int32Array.of(7, 7, 1, set.length).buffer);
  const end = bytes.indexOf(Buffer.from(Int32Array.of(999, 0).buffer));
  const { columns } = readTable(Buffer.concat([bytes.subarray(0, end), opening, set, bytes.subarray(end)]));
  assert.deepEqual([columns[3].question, columns[4].question], ["Größe, so", "Größe, so"]);
});

test("a scale with worded ends is numbers, and its code for no answer is none of them", () => {
  const table = readTable(fixture("scales.sav"));
  const { ends, points, rated } = byColumn(table);
  assert.deepEqual(ends, [1, 2, 3, 5, null, 4]);
  assert.deepEqual(points, [1, 2, 3, 4, 5, 3]);
  assert.equal(rated[3], "Don't know");
  assert.deepEqual(
    table.columns.map(({ levels }) => levels),
    [undefined, undefined, ["Low", "Middling", "High"], undefined],
  );
});
