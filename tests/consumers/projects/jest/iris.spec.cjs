/** @jest-environment jsdom */
const { kcca, KCentroidsError } = require("kcentroids");
const { readTable } = require("kcentroids/table");
const { createPool } = require("kcentroids/worker");
const iris = require("../iris.json");

test("clusters rows and typed rows", () => {
  expect(kcca(iris, 3, { seed: 1 }).objective).toBeCloseTo(78.8514, 3);
  expect(kcca({ data: Float64Array.from(iris.flat()), shape: [150, 4] }, 3).k).toBe(3);
});

test("carries text to the engine and back without TextDecoder", () => {
  expect(globalThis.TextDecoder).toBeUndefined();
  const records = [1, 2, 9].map((x) => ({ x, "größe 😀": 5 }));
  expect(kcca(records, 2, { scale: "standard" }).warnings[0].message).toContain("größe 😀");
  expect(() => kcca(iris, 151)).toThrow(KCentroidsError);
});

test("reads a table", () => {
  expect(readTable("a,b\n1,2\n3,4").rows).toHaveLength(2);
});

test("clusters on a pool", async () => {
  const pool = createPool({ workers: 2 });
  const model = await pool.kcca(iris, 3, { seed: 1 });
  pool.close();
  expect(Array.from(model.predict(iris))).toEqual(Array.from(kcca(iris, 3, { seed: 1 }).labels));
});
