// A stream's result does not depend on how its rows are cut into chunks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createStream, kcca } from "kcentroids";
import { assertFails } from "../helpers/assert.mjs";
import { FAMILY_CASES } from "../helpers/family-cases.mjs";
import { generator } from "../helpers/random.mjs";
import { STRUCTURED_CASES } from "../helpers/structured-cases.mjs";

/** In chunks of random lengths up to `longest`. */
function streamed(rows, longest, { weights, ...options } = {}) {
  const [stream, { uniform }] = [createStream(2, { seed: 1, ...options }), generator(longest)];
  for (let start = 0, end; start < rows.length; start = end) {
    end = start + Math.ceil(longest * uniform());
    stream.add(rows.slice(start, end), weights && { weights: weights.slice(start, end) });
  }
  return stream.model().toJSON();
}

function assertSameInAnyChunks(rows, options) {
  const whole = streamed(rows, 1e9, options);
  for (const longest of [1, 9]) assert.deepEqual(streamed(rows, longest, options), whole);
  return whole;
}

const structured = Object.entries(STRUCTURED_CASES).map(([name, [family, { rows }]]) => [name, { data: rows, family }]);
for (const [name, { data, family, options }] of [...Object.entries(FAMILY_CASES), ...structured]) {
  test(`${name} gives one model in any chunks, some of them of no weight`, () => {
    const weights = data.map((_, row) => (row % 20 < 8 ? 0 : 1 + (row % 3)));
    assertSameInAnyChunks(data, { family, ...options, weights, restarts: 1, improve: false });
  });
}

const times = (count, make) => Array.from({ length: count }, (_, row) => make(row));
const AWKWARD = {
  "a column that starts blank": times(40, (row) => ({ a: row % 2, b: row < 20 ? null : 50 * (row % 3) })),
  "a column of text that comes late": times(40, (row) => ({ a: row, ...(row > 25 && { b: "xy"[row % 2] }) })),
  "first rows that look like identifiers": times(60, (row) => ({ town: `town ${row % 12}`, size: row % 5 })),
  "categories that start as numbers": times(40, (row) => ({ children: ["1", "2", "3+"][row < 9 ? row % 2 : 2] })),
  "keys in another order": times(40, (row) => (row % 3 ? { b: row, a: row % 4 } : { a: row % 4, b: row })),
};
for (const [name, rows] of Object.entries(AWKWARD)) {
  test(`${name}: the model is that of the whole table`, () => {
    const options = name.startsWith("categories") ? { columns: { children: "nominal" } } : {};
    assert.deepEqual(
      assertSameInAnyChunks(rows, options).centroids,
      kcca(rows, 2, { seed: 1, ...options }).toJSON().centroids,
    );
  });
}

test("the family may name a column that comes late", () => {
  const rows = times(40, (row) => ({ x: row, ...(row > 9 && { y: row % 7 }) }));
  assertSameInAnyChunks(rows, { family: { distance: "manhattan", dataBounds: { y: [0, 2] } } });
  const labelled = times(40, (row) => ({ x: row % 3, ...(row > 9 && { y: "ab"[row % 2] }) }));
  const losses = { y: [0, 1].map((own) => [own, 3 * (1 - own)]) };
  assertSameInAnyChunks(labelled, { family: { type: "kmodes", losses } });
});

test("a level that is not listed is refused in any chunk", () => {
  const stream = createStream(2, { columns: { size: { type: "ordinal", levels: ["S", "M"] } } });
  stream.add([{ size: "S" }, { size: "M" }]);
  assertFails(() => stream.add([{ size: "XL" }]), "OUT_OF_DOMAIN", /XL/);
});
