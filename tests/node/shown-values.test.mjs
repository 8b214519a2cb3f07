// The checker of the manual's examples must itself tell right values from wrong ones.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withShownValuesChecked } from "../helpers/shown-values.mjs";

const run = (code) => import(`data:text/javascript,${encodeURIComponent(withShownValuesChecked(code))}`);

const RIGHT = [
  "1 / 3; // 0.33",
  "const sum = 1 + 1; // 2, as expected",
  "[1, 2]; // 2 numbers, which is prose",
  "Int32Array.of(1, -1, 3); // [1, -1, ...]",
  '({ a: "long text", b: null, c: 1 }); // { a: "long…", b: null, ... }: and prose',
  "({ a: 1, b: 2 }); // { a, b }",
  "[[1], [2]];\n// [[1],\n//  [2]]",
];
const WRONG = [
  "1 / 3; // 0.34",
  "const sum = 1 + 1; // 3: as expected",
  'console.log("a"); // "b"',
  "[1, 2, 3]; // [1, 2]",
  "[1, 2]; // [1] and [2]",
  "({ a: 1, b: 2 }); // { a: 1 }",
  "({ a: 1 }); // { b, ... }",
  '"1"; // 1',
  "[[1], [2]];\n// [[1],\n//  [3]]",
  "if (false) {\n1; // 1\n}",
];

test("an example that shows right values passes", async () => {
  for (const code of RIGHT) await assert.doesNotReject(run(code), code);
});

test("an example that shows a wrong value fails", async () => {
  for (const code of WRONG) await assert.rejects(run(code), { code: "ERR_ASSERTION" }, code);
});
