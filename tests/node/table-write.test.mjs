import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable, writeCsv } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { csvText } from "../helpers/data.mjs";
import { fixture } from "../helpers/table.mjs";

const cell = (value) => writeCsv([{ x: 1, v: value }]).slice("x,v\r\n1,".length, -2);

test("records become lines", () => {
  const records = [
    { a: 1.5, b: 'say "hi", Bo' },
    { a: Number.NaN, c: true, b: new Date(0) },
  ];
  assert.equal(writeCsv(records), 'a,b,c\r\n1.5,"say ""hi"", Bo",\r\n,1970-01-01T00:00:00.000Z,true\r\n');
  const options = { columns: ["c", "a"], delimiter: ";", decimal: ",", byteOrderMark: true };
  assert.equal(writeCsv(records, options), "\ufeffc;a\r\n;1,5\r\ntrue;\r\n");
  assert.equal(writeCsv([]), "");
  assert.equal(writeCsv([], { columns: ["a"] }), "a\r\n");
  assert.equal(writeCsv([{ constructor: 2 }, {}]), 'constructor\r\n2\r\n""\r\n');
});

test("no cell or name runs as a formula, and each reads back", () => {
  for (const text of ["=1+1", "+A1", "-2+3", "@SUM(A1)", "-A1", "＝1+1", "'=1", "=A1\n+1", "-1 x()"]) {
    assert.match(cell(text), /^"?'/, text);
    assert.equal(readTable(writeCsv([{ x: 2, v: text }])).rows[0].v, text);
  }
  for (const text of [" =1+1", "\t=1+1", "\r=1+1"]) assert.match(cell(text), /^"?'/);
  assert.equal(cell("a;=1+1"), '"a;\u200b=1+1"');
  assert.equal(writeCsv([{ "=x": 2 }]), "'=x\r\n2\r\n");
  assert.deepEqual(readTable(writeCsv([{ "=x": 2 }])).rows, [{ "=x": 2 }]);
});

test("no piece of a cell runs, whatever it is split at", () => {
  for (const gap of [",", ";", "\t", "|", ":", " ", "\n", "\r", "\r\n", "; ", ';"']) {
    for (const formula of ["=1+1", "+A1", "-1+A1", "@SUM(A1)", "＝A1"]) {
      const records = [{ x: 2, [`n${gap}${formula}`.replace(/\s+/g, " ")]: `a${gap}${formula}${gap}${formula}` }];
      for (const delimiter of [",", ";", "\t"]) {
        const csv = writeCsv(records, { delimiter });
        assert.doesNotMatch(csv, /[,;|:\s"][=+\-@＝]/);
        assert.deepEqual(readTable(csv, { delimiter }).original, [{ ...records[0], x: "2" }]);
      }
    }
  }
  assert.equal(writeCsv([{ a: -5, b: "1+SUM(A1)", c: "tea" }]), 'a,b,c\r\n-5,"1+SUM(A1)",tea\r\n');
});

test("ordinary text is written and read as it is", () => {
  for (const text of ["18 - 25", "10:00 +01:00", "a-b", "x=1", "say '-' or '=x'"]) assert.equal(cell(text), text);
  assert.equal(readTable(`x,v\n2,"['+', '-']"`).rows[0].v, "['+', '-']");
  const guarded = writeCsv([{ x: 2, v: "=1;=2" }]);
  assert.equal(writeCsv(readTable(guarded).original), guarded);
});

test("negative numbers stay numbers", () => {
  assert.deepEqual([-3, -1e-7, "-3.5", "-3,5", "-12%", "-"].map(cell), ["-3", "-1e-7", "-3.5", '"-3,5"', "-12%", "-"]);
});

test("the original rows are exported as they came", () => {
  const { original, source } = readTable(";zip;2024;ok\nr1;01234;1,50;YES\nr2;00056;n/a;no");
  const records = original.map((row, index) => ({ ...row, segment: index }));
  assert.equal(
    writeCsv(records, { columns: [...source.header, "segment"], delimiter: source.delimiter }),
    ';zip;2024;ok;segment\r\nr1;01234;"1,50";YES;0\r\nr2;00056;n/a;no;1\r\n',
  );
});

test("tables read back the same", () => {
  for (const input of [csvText("penguins"), csvText("house-votes"), fixture("openpyxl.xlsx"), fixture("report.xlsx")]) {
    const { rows, original } = readTable(input);
    assert.deepEqual(readTable(writeCsv(original)).rows, rows);
    for (const options of [{}, { delimiter: ";", decimal: ",", byteOrderMark: true }]) {
      assert.deepEqual(readTable(Buffer.from(writeCsv(rows, options))).rows, rows);
    }
  }
});

test("what is no record or no cell is refused", () => {
  assertFails(() => writeCsv({ rows: [] }), "INVALID_DATA", /array of records/);
  assertFails(() => writeCsv([{ a: 1 }, [2]]), "INVALID_DATA", /Row 1/);
  assertFails(() => writeCsv([{ a: {} }]), "INVALID_DATA", /Row 0, column "a"/);
  assertFails(() => writeCsv([{ a: 1 }], { columns: ["b"] }), "INVALID_OPTION", /"b"/);
  assertFails(() => writeCsv([], { delimiter: '"' }), "INVALID_OPTION", /delimiter/);
});
