import assert from "node:assert/strict";
import { KCentroidsError } from "kcentroids/table";

/** Numbers, or equally nested lists or records of them. */
export function assertClose(actual, expected, tolerance = 1e-9) {
  if (typeof expected === "number") {
    const allowed = tolerance * Math.max(1, Math.abs(expected));
    assert.ok(Math.abs(actual - expected) <= allowed, `${actual} is not within ${allowed} of ${expected}`);
    return;
  }
  assert.deepEqual(Object.keys(actual), Object.keys(expected));
  for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], tolerance);
}

export function assertFails(call, code, message) {
  assert.throws(call, (error) => {
    assert.ok(error instanceof KCentroidsError, error.stack);
    assert.deepEqual([error.name, error.code], ["KCentroidsError", code]);
    assert.match(error.message, message);
    return true;
  });
}
