// What readTable gives goes into kcca as it is.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { readTable, withColumns } from "kcentroids/table";
import { createPool } from "kcentroids/worker";
import { assertFails } from "../helpers/assert.mjs";
import { csvText } from "../helpers/data.mjs";

const X = [1, 50, 2, 51, 3, 52];
const PAIRS = [0, 1, 0, 1, 0, 1];
const split = ({ labels }) => Array.from(labels, (label) => Number(label !== labels[0]));
const variables = ({ clusters }) => Object.keys(clusters[0].center);
const rolesOf = ({ columns }) => Object.fromEntries(columns.map(({ name, role }) => [name, role]));

test("row labels, identifiers, codes, dates and empty columns are no variables", () => {
  const lines = X.map((x, row) => `${row * 900},${row * 1000},0${row}234,2024-01-0${row < 3 ? 1 : 2},,${x}`);
  const table = readTable([",id,code,day,remark,x", ...lines].join("\n"));
  const copy = structuredClone(table.rows);
  for (const model of [kcca(table.rows, 2, { seed: 1 }), kcca(copy, 2, { seed: 1, columns: rolesOf(table) })]) {
    assert.deepEqual(variables(model), ["x"]);
    assert.deepEqual(split(model), PAIRS);
    assert.deepEqual(model.predict(copy), model.labels);
  }
});

test("rows know their columns in the pool, and again after a filter", async (t) => {
  const { rows, columns } = readTable(["id,x", ...X.map((x, row) => `${row * 1000},${x}`)].join("\n"));
  const pool = createPool({ workers: 1 });
  t.after(() => pool.close());
  assert.deepEqual(variables(await pool.kcca(rows, 2, { seed: 1 })), ["x"]);
  const some = rows.filter(({ x }) => x > 1);
  assert.deepEqual(variables(kcca(some, 2, { seed: 1 })), ["id", "x"]);
  assert.deepEqual(variables(kcca(withColumns(some, columns), 2, { seed: 1 })), ["x"]);
  assertFails(() => withColumns(some), "INVALID_DATA", /columns must be/);
});

test("codes that repeat are categories", () => {
  const { rows } = readTable("area\n01\n20\n01\n20");
  const centers = kcca(rows, 2, { seed: 1 }).clusters.map(({ center }) => center.area);
  assert.deepEqual(centers.sort(), ["01", "20"]);
});

test("a stray word is refused until its column has a type", () => {
  const text = `x\n${X.join("\n")}\nrefused`;
  assertFails(() => kcca(readTable(text).rows, 2), "INVALID_DATA", /refused/);
  assert.equal(kcca(readTable(text, { columns: { x: "numeric" } }).rows, 2).labels[6], -1);
});

test("the roles of the open data sets give the model that kcca finds alone", () => {
  for (const name of ["iris", "penguins", "house-votes"]) {
    const table = readTable(csvText(name));
    assert.deepEqual(
      kcca(table.rows, 3, { seed: 1, columns: rolesOf(table) }).labels,
      kcca(table.rows, 3, { seed: 1 }).labels,
    );
  }
});
