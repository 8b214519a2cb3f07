// Numbers, missing values, categories and the types of columns.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { csvText } from "../helpers/data.mjs";
import { matrix, noteCodes } from "../helpers/table.mjs";

/** Reads the cells as the second column of a table with tabs. */
function column(cells, { name = "v", ...options } = {}) {
  const lines = cells.map((cell, row) => `g${row % 2}\t${cell}`);
  const table = readTable([`group\t${name}`, ...lines].join("\n"), { delimiter: "\t", header: true, ...options });
  return { ...table.columns[1], values: table.rows.map((row) => row[name]), notes: table.notes };
}

const NUMBERS = {
  "1e3|-2.5E-1|.5|5.|+7": [1000, -0.25, 0.5, 5, 7],
  "1,5|-2,25|1.234": [1.5, -2.25, 1234],
  "1,234.5|2,000|1,23,456": [1234.5, 2000, 123456],
  "1.234.567|1.200": [1234567, 1200],
  "1 234,5|2\u202f000|1'500": [1234.5, 2000, 1500],
  "0,125|1,250": [0.125, 1.25],
  "1.5|2,5": [1.5, 2.5],
  "$1,200.50|($30.00)|-$5|$ -|8": [1200.5, -30, -5, 0, 8],
  "12,5 €|3 €": [12.5, 3],
  "1.1%|50 %|0": [0.011, 0.5, 0],
  "−3|１２|4-": [-3, 12, -4],
  "5 kg|7kg|6": [5, 7, 6],
  "1 star|4 stars": [1, 4],
  "1 = never|2|3|5 (always)": [1, 2, 3, 5],
  "2|NA|n/a|?|-|NaN|NULL|#DIV/0!|None|": [2, ...Array(9).fill(null)],
  "01|06|0|0|67": [1, 6, 0, 0, 67],
};
for (const [cells, expected] of Object.entries(NUMBERS)) {
  test(`numbers: ${cells}`, () => {
    const { type, values } = column(cells.split("|"));
    assert.deepEqual([type, values], ["numeric", expected]);
  });
}

test("a decimal comma is noted", () => {
  assert.deepEqual(readTable("a;b\n1,5;2,5").rows, [{ a: 1.5, b: 2.5 }]);
  assert.deepEqual(noteCodes("a;b\n1,5;2,5"), ["DELIMITER", "DECIMAL_COMMA"]);
});

test("1.234 follows the other columns, or needs the option", () => {
  assert.deepEqual(matrix("a;b\n1.234;2,5")[1], [1234, 2.5]);
  assert.deepEqual(matrix("a;b\n1.234;2.5")[1], [1.234, 2.5]);
  assert.deepEqual(matrix("a,b\n1.234,2")[1], [1.234, 2]);
  assert.deepEqual(matrix('a,b\n"1,234",2')[1], [1234, 2]);
  assert.deepEqual(noteCodes('a,b\n"1,234",2'), ["THOUSANDS_MARK"]);
  for (const text of ["a;b\n1.234;2", "a\tb\n1,234\t2", "a;b;c\n1.234;2.5;3,5", "a;b\n1.234;2\n1.5;2\n2,5;2"]) {
    assertFails(() => readTable(text), "AMBIGUOUS_TABLE", /column "a", line 2, may be .*"decimal"/);
  }
  assert.deepEqual(matrix("a;b\n1.234;2", { decimal: "," })[1], [1234, 2]);
  assert.deepEqual(matrix("a;b\n1.234;2", { decimal: "." })[1], [1.234, 2]);
});

test("percentages are fractions unless the name or the option says otherwise", () => {
  assert.deepEqual(column(["12%"], { name: "share (%)" }).values, [12]);
  assert.deepEqual(column(["12%"], { percent: "number" }).values, [12]);
  assert.deepEqual(column(["12%"], { name: "share (%)", percent: "fraction" }).values, [0.12]);
});

test("stray words and other units are kept until a type is chosen", () => {
  for (const cells of ["2|3|about 5", "2|3|Infinity", "2|3|1e999", "2 kg|3 kg|600 g", "$2|$3|€4", "200%|300%|4"]) {
    const { type, values, notes } = column(cells.split("|"));
    assert.deepEqual([type, values], ["mixed", [2, 3, cells.split("|")[2]]]);
    assert.match(notes.find(({ code }) => code === "MIXED_COLUMN").message, /"v" has 1 cell .* line 4/);
  }
  const cells = ["2", "3", "refused"];
  assert.deepEqual(column(cells, { columns: { v: "numeric" } }).values, [2, 3, null]);
  assert.equal(column(cells, { columns: { v: "numeric" } }).notes[0].code, "NOT_A_NUMBER");
  assert.deepEqual(column(cells, { columns: { v: "nominal" } }).values, cells);
  assert.deepEqual(column(cells, { missing: ["Refused"] }).values, [2, 3, null]);
});

test("a code for no answer is pointed out", () => {
  assert.equal(column(["2", "-99"]).notes[0].code, "POSSIBLY_MISSING");
  assert.deepEqual(column(["2", "-99", "-99.0"], { missing: [-99] }).values, [2, null, null]);
});

const CATEGORIES = [
  "none|mild|unknown",
  "+|-",
  "NA|EU",
  "Na|K",
  "F|F",
  "N|S",
  "18-24|25-34|65+",
  "1 Poor|2 Fair",
  "0x1F|0x20",
  "=1+1|<b>x</b>",
  "01|02|01|02",
];
for (const cells of CATEGORIES) {
  test(`categories: ${cells}`, () => {
    const { type, values } = column(cells.split("|"));
    assert.deepEqual([type, values], ["nominal", cells.split("|")]);
  });
}

test("a spelling of missing can be kept", () => {
  assert.deepEqual(column(["NA", "ZA"]).values, [null, "ZA"]);
  assert.deepEqual(column(["NA", "ZA"], { notMissing: ["NA"] }).values, ["NA", "ZA"]);
});

test("yes and no are booleans", () => {
  assert.deepEqual(column(["Yes", "yes ", "YES", "no", "?"]).values, [true, true, true, false, null]);
  for (const pair of ["y|n", "t|f", "TRUE|FALSE", "ja|nein", "oui|non", "yes|0"]) {
    assert.deepEqual(column(pair.split("|")).values, [true, false]);
  }
  const { type, values } = column(["1", "0"]);
  assert.deepEqual([type, values], ["binary", [1, 0]]);
});

test("two categories, or a tick, can be made binary", () => {
  const columns = { v: "binary" };
  assert.deepEqual(column(["10", "2"], { columns }).values, [true, false]);
  const { values, missing, distinct } = column(["x", "", "X", "?"], { columns });
  assert.deepEqual([values, missing, distinct], [[true, false, true, null], 1, 2]);
  assertFails(() => column(["a", "b", "c"], { columns }), "INVALID_OPTION", /more than two/);
});

test("spellings of one category are merged", () => {
  const cells = ["red", "Red", "Red", "RED.", "blue"];
  assert.deepEqual(column(cells).values, ["Red", "Red", "Red", "Red", "blue"]);
  assert.equal(column(cells).notes[0].code, "MERGED_SPELLINGS");
  assert.deepEqual(column(cells, { mergeSpellings: false }).values, cells);
});

test("identifiers and dates keep their values and are no variables", () => {
  const names = Array.from({ length: 12 }, (_, row) => `person ${row}`);
  const cases = [
    ["identifier", "v", ["01234", "90210"]],
    ["identifier", "v", ["12345678901234567890", "12345678901234567891"]],
    ["identifier", "v", names],
    ["identifier", "customerId", [17, 4]],
    ["identifier", "No.", [1, 2, 3]],
    ["date", "v", ["2024-02-29", "01/02/2024", "1.2.24", "3 March 2024", "Mar 3, 2024", "2024-03-01T10:00:00+01:00"]],
    ["date", "v", ["08:30", "9:15 PM"]],
    ["date", "order_date", [45301, 45333]],
  ];
  for (const [expected, name, cells] of cases) {
    const { type, role, values, notes } = column(cells, { name });
    assert.deepEqual([type, role, values, notes[0].column], [expected, "ignore", cells, name]);
  }
  assert.deepEqual(column(['="01234"', '="00056"']).values, ["01234", "00056"]);
  for (const name of ["date", "paid", "number", "revenue to date"])
    assert.equal(column([6, 4], { name }).type, "numeric");
});

test("a first column that counts the rows is an identifier, unless it is named like an axis", () => {
  const body = Array.from({ length: 30 }, (_, row) => `${row + 1},${row % 7},${row % 5}`).join("\n");
  assert.equal(readTable(`who,a,b\n${body}`).columns[0].type, "identifier");
  assert.equal(readTable(`age,a,b\n${body}`).columns[0].type, "numeric");
  assert.equal(readTable(`who,a,b\n${body}`, { columns: { who: "numeric" } }).columns[0].role, "numeric");
  assertFails(() => readTable(`who,a,b\n${body}`, { columns: { Who: "numeric" } }), "INVALID_OPTION", /mean "who"/);
});

test("long columns of plain numbers read as they do with a chosen type", () => {
  const line = (row) => `${(row % 700) / 8};${row % 9 ? -row / 4 : ""};1,${100 + (row % 900)}`;
  const text = `a;b;c\n${Array.from({ length: 1500 }, (_, row) => line(row)).join("\n")}`;
  const table = readTable(text);
  assert.deepEqual(table.rows[1], { a: 0.125, b: -0.25, c: 1101 });
  assert.deepEqual(table, readTable(text, { columns: { a: "numeric", b: "numeric" } }));
});

test("the open data sets", () => {
  const penguins = readTable(csvText("penguins"));
  assert.equal(penguins.rows.length, 344);
  assert.deepEqual(penguins.columns[5], { name: "Sex", type: "nominal", role: "nominal", missing: 11, distinct: 2 });
  assert.deepEqual(structuredClone(penguins), penguins);
  assert.equal(readTable(csvText("house-votes")).columns.filter(({ type }) => type === "binary").length, 16);
  assert.equal(readTable(csvText("soybean")).columns.filter(({ role }) => role === "ignore").length, 0);
});
