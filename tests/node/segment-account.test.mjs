// What `segment` says of its segments is true of the rows, and survives saving.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeSegments, kcca, loadModel, neighborhoodGraph, profiles, segment } from "kcentroids";
import { assertClose, assertFails } from "../helpers/assert.mjs";
import { agreement, customers, withMembers } from "../helpers/customers.mjs";
import { penguins, votes } from "../helpers/data.mjs";
import { plant } from "../helpers/planted.mjs";
import { sum } from "../helpers/statistics.mjs";

const { rows, truth } = customers();
const result = segment(rows, { seed: 1 });

const meets = (row, { column, min = -Infinity, max = Infinity, values }) =>
  row[column] !== null && (values ? values.includes(row[column]) : row[column] >= min && row[column] <= max);

for (const [name, data] of Object.entries({ customers: rows, penguins, votes })) {
  test(`the account of ${name} is true at every k`, () => {
    const first = segment(data, { k: { max: 7 }, seed: 1 });
    for (const { k } of first.candidates) {
      const { segments, labels } = first.withK(k);
      assert.equal(new Set(segments.map((segment) => segment.name)).size, k);
      segments.forEach(({ name, size, traits, rule, typicalRow }, at) => {
        assert.ok(name.length > 0 && name.length <= 66, name);
        assert.equal(size, labels.filter((label) => label === at).length);
        assert.equal(labels[typicalRow], at);
        const effects = traits.map(({ effect }) => Math.abs(effect));
        assert.ok(effects.length > 0 && effects.every((effect, rank) => rank === 0 || effect <= effects[rank - 1]));
        const picked = labels.filter((_, row) => rule.conditions.every((condition) => meets(data[row], condition)));
        const hits = picked.filter((label) => label === at).length;
        assert.ok(rule.conditions.length <= 3);
        assertClose([rule.precision, rule.recall], [hits / picked.length, hits / size]);
      });
    }
  });
}

test("traits are in the data's units, and rules pick plain groups out", () => {
  const spends = rows.flatMap(({ spend }, row) => (result.labels[row] === result.labels[2] ? [spend] : []));
  const { traits } = result.segments[result.labels[2]];
  const { statistic, value, phrase } = traits.find(({ column }) => column === "spend");
  assert.deepEqual([statistic, phrase], ["median", "High spend"]);
  assertClose(value, spends.sort((a, b) => a - b)[spends.length >> 1], 0.02);
  assert.ok(result.segments.every(({ rule }) => rule.precision > 0.93 && rule.recall > 0.93));
});

for (const [label, phrase] of [
  ["Age", "Older"],
  ["Annual_Income (k$)", "High annual income"],
  ["4. What is your annual income?", "High annual income"],
  ["How often do you visit our shops?", "High visit shops frequency"],
  ["How important are sales and promotions in your decision?", "High importance of sales and promotions"],
  ["How would you rate the quality compared to other brands?", "High quality"],
  ["How far do you agree with the following? - Prices are fair", "Prices are fair: high"],
]) {
  test(`a column called "${label}" reads as "${phrase}"`, () => {
    const { segments, labels } = segment(rows, { k: 3, columns: { age: { label } }, seed: 1 });
    assert.equal(segments[labels[1]].traits.find(({ column }) => column === "age").phrase, phrase);
  });
}

test("the items of a survey's questions read as what people do, rank and agree with", () => {
  const AGREEMENT = ["Strongly disagree", "Disagree", "Agree", "Strongly agree"];
  const labels = {
    seen: "Which of these films have you seen? - Film: Alien",
    other: "Which of these films have you seen? - Film: Heat",
    buys: "Which of these things do you buy? - cake",
    rank: "Please rank these drinks from best to worst - Tea",
    view: "How far do you agree with the following? - Prices are fair",
    orders: "Number of orders",
    year: "Year joined",
  };
  const { rows: answers } = plant(2, 100, (group, { uniform }) => {
    const [yes, low] = [() => uniform() < (group ? 0.9 : 0.1), (steps) => Math.floor(steps * (uniform() + 1 - group))];
    const view = AGREEMENT[3 - low(2)];
    return { seen: yes(), other: yes(), buys: yes(), rank: 1 + low(3), view, orders: low(9), year: 2000 + low(9) };
  });
  const columns = Object.fromEntries(Object.entries(labels).map(([name, label]) => [name, { label }]));
  const found = segment(answers, { k: 2, columns, seed: 1 });
  const phrasesOf = (row) => found.segments[found.labels[row]].traits.map(({ phrase }) => phrase).sort();
  assert.deepEqual([phrasesOf(0), phrasesOf(1)].sort(), [
    [
      "Agree: Prices are fair",
      "Buy cake",
      "Earlier year joined",
      "Few orders",
      "Ranks Tea near first",
      "Seen Alien",
      "Seen Heat",
    ],
    [
      "Disagree: Prices are fair",
      "Do not buy cake",
      "Later year joined",
      "Many orders",
      "Not seen Alien",
      "Not seen Heat",
      "Ranks Tea near last",
    ],
  ]);
});

test("confidence is high in a group and low between two", () => {
  const { rows: points } = plant(2, 200, (group, { normal }) => [4 * group + normal(), 4 * group + normal()]);
  const two = segment(points, { k: 2, seed: 1 });
  const [inside, between] = two.confidenceOf([
    [0, 0],
    [2, 2],
  ]);
  assert.ok(inside > 0.99 && between < 0.8);
  assert.deepEqual(two.confidenceOf(points), two.confidence);
});

test("weights count in sizes, and rows without weight have no say", () => {
  const weights = truth.map((group) => [3, 1, 0][group]);
  const weighted = segment(rows, { weights, seed: 1 });
  assertClose(
    weighted.segments.map(({ share }) => share),
    [0.75, 0.25],
    0.01,
  );
  assertClose(sum(weighted.segments.map(({ size }) => size)), sum(weights));
  assert.deepEqual(segment(rows, { weights: weights.map((weight) => weight * 1024), seed: 1 }).labels, weighted.labels);
});

test("the result is a model like any other", () => {
  const next = customers(90, 5);
  assert.ok(agreement(result.predict(next.rows), next.truth) > 0.9);
  assert.deepEqual(result.predict(result.centroids), Int32Array.of(0, 1, 2));
  assert.ok(neighborhoodGraph(result).edges.length >= 2);
  assert.match(JSON.stringify(profiles(result, rows)), /"spend"/);
});

test("a saved result opens with its account and its names, and holds no row", () => {
  const names = ["=Young", "<b>Old</b>", "Rich"];
  const data = withMembers(rows, (_, index) => ({ email: `${index}@example.com` }));
  const named = segment(data, { seed: 1 }).withNames(names);
  const text = JSON.stringify(named);
  const loaded = loadModel(text);
  assert.doesNotMatch(text, /example\.com/);
  assert.deepEqual(
    loaded.segments,
    named.segments.map((segment, at) => ({ ...segment, name: names[at], typicalRow: -1 })),
  );
  assert.deepEqual([loaded.columns, loaded.structure], [named.columns, named.structure]);
  assert.deepEqual([loaded.predict(rows), loaded.confidenceOf(rows)], [named.labels, named.confidence]);
  assertFails(() => loadModel(text.replace('"precision":', '"precision":7,"x":')), "INVALID_MODEL", /account/);
});

test("any model's clusters can be described", () => {
  const model = kcca(penguins, 3, { family: "gower", seed: 1 });
  const { labels, segments } = describeSegments(model, penguins);
  assert.deepEqual(labels, model.labels);
  assert.equal(new Set(segments.map(({ name }) => name)).size, 3);
  assertFails(() => describeSegments(model, penguins.slice(1)), "INVALID_DATA", /rows/);
});

test("bad input gets a clear error", () => {
  assertFails(() => segment([]), "INVALID_DATA", /no rows/);
  assertFails(() => segment([{ a: 1 }, { a: 1 }]), "INVALID_DATA", /two different values/);
  assertFails(() => segment(rows, { describe: Object.keys(rows[0]) }), "INVALID_DATA", /No column is left/);
  assertFails(() => segment(rows, { describe: ["agee"] }), "INVALID_OPTION", /agee/);
  assertFails(() => segment(rows, { k: { min: 5, max: 3 } }), "INVALID_K", /at most/);
  assertFails(() => segment(rows.slice(0, 4), { k: 5 }), "INVALID_K", /from 1 to 4/);
  assertFails(() => segment(rows, { family: "kmeans" }), "UNKNOWN_OPTION", /family/);
});

test("small and odd tables get an answer that can be saved", () => {
  const KINDS = [
    ({ normal }) => normal(),
    ({ normal }) => 1e90 * Math.exp(5 * normal()),
    ({ normal }) => 1e-90 * normal(),
    ({ uniform }) => (uniform() < 0.9 ? null : uniform()),
    ({ uniform }) => (uniform() < 0.95 ? 0 : 1000),
    ({ uniform }) => uniform() < 0.5,
    ({ uniform }) => ["a", "b", "c", null][Math.floor(4 * uniform())],
    ({ uniform }) => ["Never", "Often", "Always"][Math.floor(3 * uniform())],
  ];
  for (let seed = 1; seed <= 60; seed++) {
    const kinds = [KINDS[0], ...KINDS.filter((_, at) => (seed * 37) & (1 << at))];
    const table = plant(1, [2, 3, 7, 40][seed % 4], (_, random) => kinds.map((draw) => draw(random)), seed).rows;
    const found = segment(table, { seed });
    assert.ok(found.confidence.every((value) => value >= 0 && value <= 1));
    assert.deepEqual(loadModel(JSON.stringify(found)).predict(table), found.labels, `seed ${seed}`);
  }
});
