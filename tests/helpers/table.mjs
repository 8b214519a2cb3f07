import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { KCentroidsError, readTable } from "kcentroids/table";

export const fixture = (name) => readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url));

/** The names of the columns, then the values of each row. */
export function matrix(input, options) {
  const { columns, rows } = readTable(input, options);
  const names = columns.map(({ name }) => name);
  return [names, ...rows.map((row) => names.map((name) => row[name]))];
}

export const noteCodes = (input, options) => readTable(input, options).notes.map(({ code }) => code);

export function assertRefused(action, code, message) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof KCentroidsError, error.stack);
    assert.equal(error.code, code);
    assert.match(error.message, message);
    return true;
  });
}
