// How many segments `segment` finds, and what kind it says they are.
import assert from "node:assert/strict";
import { test } from "node:test";
import { segment } from "kcentroids";
import { readTable } from "kcentroids/table";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { agreement, customers } from "../helpers/customers.mjs";
import { csvText } from "../helpers/data.mjs";
import { blobs, plant, sideBySide } from "../helpers/planted.mjs";
import { sum } from "../helpers/statistics.mjs";

const cells = (count, draw) => Array.from({ length: count }, (_, column) => draw(column));
const rating = (value) => Math.max(1, Math.min(5, Math.round(value)));

const GROUPS = {
  "two round groups": plant(2, 150, (group, { normal }) => cells(4, () => 3.5 * group + normal())),
  "seven round groups": plant(7, 80, (group, { normal }) => cells(7, (at) => 6 * (at === group) + normal())),
  "groups on a line": plant(3, 100, (group, { normal }) => [8 * group + normal()]),
  "long groups side by side": sideBySide(150),
  "pairs of groups": plant(4, 150, (group, { normal }) =>
    cells(4, (at) => (at < 2 ? 12 * (group >> 1) : 4.5 * (group & 1)) + normal()),
  ),
  ratings: plant(4, 150, (group, { normal }) =>
    cells(12, (at) => rating((at % 4 === group ? 4.5 : 2) + 0.7 * normal())),
  ),
  "wide groups with scattered gaps and a sparse column": plant(3, 150, (group, { normal, uniform }) =>
    cells(15, (at) => (uniform() < (at === 0 ? 0.85 : 0.12) ? null : 3 * (at % 3 === group) + normal())),
  ),
  "yes and no": plant(3, 200, (group, { uniform }) => cells(15, (at) => uniform() < (at % 3 === group ? 0.88 : 0.12))),
};
for (const [name, { k, rows, truth }] of Object.entries(GROUPS)) {
  test(`${name} are found, and are natural`, () => {
    const result = segment(rows, { seed: 1 });
    assert.deepEqual([result.k, result.structure], [k, "natural"]);
    assert.ok(agreement(result.labels, truth) > 0.95);
    assert.ok(result.segments.every(({ stability }) => stability > 0.85));
  });
}

const along = (draw) => (_, random) => {
  const factor = random.normal();
  return cells(5, () => draw(factor, random));
};
const CLOUDS = {
  round: along((_, { normal }) => normal()),
  even: along((_, { uniform }) => uniform()),
  correlated: along((factor, { normal }) => factor + 0.5 * normal()),
  skewed: along((factor, { normal }) => Math.exp(factor + 0.7 * normal())),
  "heavy-tailed": along((factor, { normal }) => Math.exp(0.6 * factor) * normal()),
  counted: along((factor, { normal }) => Math.floor(Math.exp(0.8 * factor + 0.6 * normal()))),
  rated: along((factor, { normal }) => rating(3.3 + factor + 0.7 * normal())),
};
for (const [name, draw] of Object.entries(CLOUDS)) {
  test(`one ${name} cloud is never natural, and gets a few segments of workable size`, () => {
    const { k, candidates, segments } = segment(plant(1, 600, draw).rows, { seed: 1 });
    assert.ok(candidates.every(({ structure }) => structure !== "natural"));
    assert.ok(k >= 3 && k <= 6, `k is ${k}`);
    assert.ok(segments.every(({ share }) => share > 0.05));
  });
}

test("few rows of many columns that go together, some of them coarse, still give the k that was asked for", () => {
  const { rows } = plant(1, 80, (_, { normal }) => {
    const factor = normal();
    return cells(24, (at) => (at < 6 ? normal() + factor : at % 2 ? factor + 0.2 * normal() : rating(3 + normal())));
  });
  for (const k of [3, 6, 9]) assert.equal(segment(rows, { k, seed: 1 }).k, k);
});

test("a group of 4% that stands apart is found", () => {
  for (const large of [1, 2, 3]) {
    const groupOf = (part) => (part === 24 ? large : part % large);
    const { rows, truth } = plant(25, 40, (part, { normal }) =>
      cells(8, (at) => 5 * (at >> 1 === groupOf(part)) + normal()),
    );
    const { k, labels } = segment(rows, { seed: 1 });
    assert.equal(k, large + 1);
    assert.ok(agreement(labels, truth.map(groupOf)) > 0.97);
  }
});

for (const [name, k, least] of [
  ["penguins", 3, 0.9],
  ["wine", 3, 0.85],
  ["house-votes", 2, 0.5],
]) {
  test(`the known classes of ${name} are found`, () => {
    const { rows } = readTable(csvText(name));
    const result = segment(rows, { k, describe: ["class"], seed: 1 });
    const classes = rows.map((row) => row.class);
    assert.ok(agreement(result.labels, classes) > least);
  });
}

test("the best candidate is shown, and any other can be taken", () => {
  const { rows } = customers();
  const result = segment(rows, { k: { min: 2, max: 5 }, seed: 1 });
  assert.deepEqual(
    result.candidates.map(({ k }) => k),
    [2, 3, 4, 5],
  );
  assert.equal(result.k, result.candidates.toSorted((a, b) => b.score - a.score)[0].k);
  for (const { score, stability, shares, flows, k } of result.candidates) {
    assert.ok(score >= 0 && score <= 1 && stability >= 0 && stability <= 1);
    assertClose([sum(shares), sum(flows.flat())], [1, k === 2 ? 0 : 1]);
  }
  assert.deepEqual(result.withK(5).labels, segment(rows, { k: 5, seed: 1 }).labels);
  assert.deepEqual(result.withK(5).withK(result.k).labels, result.labels);
  assertFails(() => result.withK(6), "INVALID_K", /2, 3, 4, 5/);
});

test("a large table is searched on a sample, and every row is labelled", () => {
  const centers = cells(3, (group) => [6 * group, 6 * (group % 2)]);
  const { rows, labels } = blobs(centers, 10_000, 1);
  const result = segment(rows, { k: { max: 5 }, seed: 1 });
  assert.equal(result.k, 3);
  assert.ok(agreement(result.labels, labels) > 0.99);
});

test("the seed of a result repeats it", () => {
  const { rows } = plant(1, 200, CLOUDS.round);
  const first = segment(rows, { k: 4 });
  assert.deepEqual(segment(rows, { k: 4, seed: first.seed }).toJSON(), first.toJSON());
});
