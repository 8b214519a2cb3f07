// The open data sets, seeded random numbers, and assertions.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

export { iris, wine } from "./open-data.mjs";

function readRecords(name) {
  const text = readFileSync(new URL(`../../data/${name}.csv`, import.meta.url), "utf8");
  const [header, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split(",").slice(0, -1));
  const parse = (cell) => (cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
  return lines.map((line) => Object.fromEntries(header.map((column, index) => [column, parse(line[index])])));
}

export const [penguins, votes] = ["penguins", "house-votes"].map(readRecords);

export function randomSource(seed) {
  let state = seed * 7919;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function normalSource(seed) {
  const random = randomSource(seed);
  return () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

export function assertClose(got, want, tolerance = 1e-9) {
  if (typeof want === "number") {
    assert.ok(Math.abs(got - want) <= tolerance * Math.max(1, Math.abs(want)), `${got} is not near ${want}`);
    return;
  }
  assert.equal(got.length, want.length);
  for (let index = 0; index < want.length; index++) assertClose(got[index], want[index], tolerance);
}

export function assertFails(call, code, message) {
  assert.throws(call, { name: "KCentroidsError", code, message });
}
