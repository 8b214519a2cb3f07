// tests/native/saved.rs holds the Rust library to the same file, so the two save the same JSON for the same fit.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { kcca, loadModel } from "kcentroids";

const saved = JSON.parse(readFileSync(new URL("../fixtures/saved-by-both.json", import.meta.url), "utf8"));
const rows = [0, 2, 1, 1, 6, 8].map((size, row) => ({ size, shop: row < 3 ? 5 : 7 }));

test("the package saves and opens what the Rust library does", () => {
  const model = kcca(rows, 2, {
    columns: { shop: { type: "nominal", weight: 0.25 } },
    scale: "range",
    init: [rows[2], { size: 7, shop: 7 }],
    maxIterations: 0,
    seed: 1,
  });
  assert.deepEqual(model.toJSON(), saved);
  assert.deepEqual(loadModel(saved).predict(rows), model.labels);
});
