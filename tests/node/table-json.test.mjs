import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { matrix } from "../helpers/table.mjs";

const LAYOUTS = {
  records: '[{"x":2,"y":"a"},{"y":"b"}]',
  "JSON Lines": '{"x":2,"y":"a"}\r\n\r\n{"x":null,"y":"b"}\r\n',
  "arrays with a header": '[["x","y"],[2,"a"],[null,"b"]]',
  "columns and data": '{"columns":["x","y"],"index":[0,1],"data":[[2,"a"],[null,"b"]]}',
  "lists by column": '{"x":[2,null],"y":["a","b"]}',
  "objects by column": '{"x":{"0":2},"y":{"0":"a","1":"b"}}',
  "objects by row": '{"first":{"x":2,"y":"a"},"second":{"y":"b"}}',
  "a wrapper": '{"count":2,"page":{"results":[{"x":2,"y":"a"},{"y":"b"}]}}',
  "Python's NaN": '[{"x":2,"y":"a"},{"x":NaN,"y":"b"}]',
  "numbers as text": '[{"x":"2,0","y":"a"},{"x":"n/a","y":" b"}]',
  "a comment and trailing commas": '// exported\n[{"x":2,"y":"a",},{"y":"b"},\n]',
};
for (const [name, text] of Object.entries(LAYOUTS)) {
  test(`JSON: ${name}`, () => {
    assert.deepEqual(readTable(Buffer.from(text)).rows, [
      { x: 2, y: "a" },
      { x: null, y: "b" },
    ]);
  });
}

test("nested members become columns", () => {
  const text = '[{"at":{"x":2},"v":[3,4],"tags":["a"]},{"at":null,"v":[5,6],"tags":[]}]';
  assert.deepEqual(matrix(text), [
    ["at.x", "v.0", "v.1", "tags"],
    [2, 3, 4, '["a"]'],
    [null, 5, 6, "[]"],
  ]);
});

test("long identifiers keep their digits, and text is left alone", () => {
  const [row] = readTable('[{"key":12345678901234567891,"x":0.30000000000000004,"text":"NaN, ]","__proto__":2}]').rows;
  assert.deepEqual(Object.values(row), ["12345678901234567891", 0.30000000000000004, "NaN, ]", 2]);
});

test("one of several lists can be chosen", () => {
  const text = '{"links":[{"to":2}],"people":[{"age":30},{"age":40}]}';
  assert.equal(readTable(text).source.sheet, "people");
  assert.equal(readTable(text).notes[0].option, "sheet");
  assert.deepEqual(readTable(text, { sheet: "links" }).rows, [{ to: 2 }]);
});

test("a header in brackets is not JSON", () => {
  assert.deepEqual(readTable("[mm],[g]\n2,3").rows, [{ "[mm]": 2, "[g]": 3 }]);
  assert.deepEqual(readTable("[],b\n2,3", { format: "csv" }).rows, [{ "[]": 2, b: 3 }]);
});

test("damaged JSON is refused", () => {
  assertFails(() => readTable('[{"x":1},{"x"'), "INVALID_TABLE", /not valid JSON/);
  assertFails(() => readTable('{"x":1}\n{"x":2}\n{"x"'), "INVALID_TABLE", /Line 3/);
  assertFails(() => readTable('[{"x":1},[2]]'), "INVALID_TABLE", /Record 2 is an array/);
  assertFails(() => readTable('{"x":[1,2],"y":[1]}'), "INVALID_TABLE", /differ in length/);
  assertFails(() => readTable(`[${'{"x":'.repeat(9999)}1${"}".repeat(9999)}]`), "INVALID_TABLE", /nested/);
});
