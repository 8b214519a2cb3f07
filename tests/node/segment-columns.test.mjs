// `segment` takes a table as it is, and says what it did to each column.
import assert from "node:assert/strict";
import { test } from "node:test";
import { segment } from "kcentroids";
import { readTable, writeCsv } from "kcentroids/table";
import { agreement, columnOf, customers, withMembers } from "../helpers/customers.mjs";
import { plant } from "../helpers/planted.mjs";

const { rows, truth } = customers();

function findsTheGroups(data, options, least = 0.95) {
  const result = segment(data, { seed: 1, ...options });
  assert.equal(result.k, 3);
  assert.ok(agreement(result.labels, truth) >= least, `${agreement(result.labels, truth)}`);
  for (const { note } of result.columns) assert.match(note, /^\S.*\.$/s);
  return result;
}

test("skewed amounts are compared by ratios, and other numbers by differences", () => {
  const result = findsTheGroups(rows);
  assert.deepEqual([columnOf(result, "spend").transform, columnOf(result, "age").transform], ["log", "none"]);
  assert.match(columnOf(result, "spend").note, /ratios/);
});

test("units and the order of columns do not matter", () => {
  const other = rows.map(({ spend, age, visits, region }) => ({ region, visits, age: age * 365, spend: spend / 1000 }));
  assert.equal(agreement(segment(other, { seed: 1 }).labels, segment(rows, { seed: 1 }).labels), 1);
});

test("wild cells, gaps and a stray word do no harm", () => {
  const spoiled = withMembers(rows, (_, index) => ({
    ...(index % 100 === 1 && { age: 9999 }),
    ...(index % 100 === 2 && { spend: 1e9 }),
    ...(index % 11 === 3 && { visits: null }),
    ...(index % 13 === 4 && { region: "" }),
    ...(index === 5 && { spend: "pending" }),
  }));
  const result = findsTheGroups(spoiled, {}, 0.9);
  assert.match(columnOf(result, "age").note, /5 values above/);
  assert.match(columnOf(result, "spend").note, /"pending"/);
  assert.deepEqual(result.predict(spoiled), result.labels);
});

test("noise, and a lone yes/no column, only describe", () => {
  const noisy = withMembers(rows, (_row, _index, { normal, uniform }) => ({
    ...Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`noise ${at}`, normal()])),
    gender: uniform() < 0.5 ? "female" : "male",
  }));
  const result = findsTheGroups(noisy);
  assert.equal(columnOf(result, "gender").role, "describe");
  assert.ok(result.columns.filter(({ role }) => role === "fit").length <= 5);
});

test("a lone category does not cut one cloud, even when it is repeated", () => {
  const cloud = plant(1, 400, (_, { normal, uniform }) => {
    const [size, isWoman] = [normal(), uniform() < 0.5];
    return { a: size + normal(), b: size + normal(), sex: isWoman ? "F" : "M", title: isWoman ? "Ms" : "Mr" };
  }).rows;
  const sexes = cloud.map(({ sex }) => sex);
  assert.ok(agreement(segment(cloud, { k: 2, seed: 1 }).labels, sexes) < 0.05);
});

test("a column that repeats another counts once", () => {
  const repeated = withMembers(rows, ({ spend, region }) => ({ "spend in cents": 100 * spend, zone: `${region}ern` }));
  const ignored = findsTheGroups(repeated).columns.filter(({ role }) => role === "ignore");
  assert.deepEqual(
    ignored.map(({ name }) => name),
    ["spend in cents", "zone"],
  );
  assert.match(ignored[0].note, /repeats "spend"/);
});

test("identifiers, dates, constants and free text are left out", () => {
  const extra = (_, index) => ({
    number: index + 1,
    customerId: 7919 * index,
    email: `${index}@example.com`,
    joined: new Date(2020, 0, 1 + index),
    seen: `2021-03-${10 + (index % 18)}`,
    country: "NL",
  });
  const result = findsTheGroups(withMembers(rows, extra));
  for (const name of Object.keys(extra({}, 0))) assert.equal(columnOf(result, name).role, "ignore", name);
});

test("the labels of an earlier segmentation describe the new one", () => {
  const labelled = withMembers(rows, ({ spend }) => ({ Segment: spend > 250 ? "gold" : "silver" }));
  assert.equal(columnOf(findsTheGroups(labelled), "Segment").role, "describe");
});

test("two codes are categories", () => {
  const result = findsTheGroups(withMembers(rows, ({ age }) => ({ retired: age > 58 ? 2 : 1 })));
  const { type, levels } = columnOf(result, "retired");
  assert.deepEqual([type, levels], ["nominal", [1, 2]]);
});

const SCALES = [
  ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"],
  ["Never", "Rarely", "Sometimes", "Often", "Always"],
  ["Never", "Once a year", "Every three months", "Once a month", "Once a week", "More than once a week"],
  ["Very dissatisfied", "Somewhat dissatisfied", "Neutral", "Somewhat satisfied", "Very satisfied"],
  ["Not at all important", "Slightly important", "Moderately important", "Very important", "Extremely important"],
  ["Poor", "Fair", "Good", "Very good", "Excellent"],
  ["Low", "Medium", "High"],
  ["Below 20", "From 20 to 29", "From 30 to 39", "40 and above"],
  ["18-24", "25-34", "35-44", "45-64", "65+"],
  ["Less than $9,999", "$10,000 - $24,999", "$25,000 - $99,999", "$100,000 or more"],
  ["Below 30 minutes", "Between 30 minutes to 1 hour", "1 to 2 hours", "More than 2 hours"],
];
for (const levels of SCALES) {
  test(`a scale from "${levels[0]}" to "${levels.at(-1)}" is ordered`, () => {
    const answer = (_, index) => ({ answer: levels[(7 * index + 2) % levels.length] });
    const column = columnOf(segment(withMembers(rows.slice(0, 90), answer), { k: 2, seed: 1 }), "answer");
    assert.deepEqual([column.type, column.levels], ["ordinal", levels]);
  });
}

test("an answer off the scale is a gap", () => {
  const answers = ["Agree", "Don't know", "Disagree", "Neutral"];
  const data = withMembers(rows, (_, index) => ({ answer: answers[index % 4] }));
  const { levels, note } = columnOf(segment(data, { k: 3, seed: 1 }), "answer");
  assert.deepEqual(levels, ["Disagree", "Neutral", "Agree"]);
  assert.match(note, /"Don't know" counts as no answer/);
});

test("cells with several answers become a yes/no column for each choice", () => {
  const choices = ["Radio", "Television", "Newspapers", "Podcasts", "Streaming", "Social media"];
  const { rows: cells, truth: groups } = plant(2, 100, (group, { uniform }) => ({
    media: choices.filter((_, at) => uniform() < (at < 3 === (group === 0) ? 0.9 : 0.1)).join(";") || "Radio",
    hours: Math.round(10 * uniform()),
  }));
  const read = readTable(writeCsv(cells)).rows;
  const result = segment(read, { seed: 1 });
  assert.ok(agreement(result.labels, groups) > 0.85);
  assert.deepEqual(result.columns.flatMap(({ choice }) => choice?.value ?? []).sort(), [...choices].sort());
  assert.deepEqual(result.predict(cells), result.labels);
});

test("the option columns overrules each decision", () => {
  const data = withMembers(rows, (_, index, { normal }) => ({ noise: normal(), size: "SML"[index % 3] }));
  const columns = {
    spend: { transform: "none", clip: false },
    age: { transform: "log", label: "years" },
    visits: "ignore",
    noise: "numeric",
    size: { type: "ordinal", levels: ["L", "M", "S"] },
  };
  const result = segment(data, { k: 3, columns, seed: 1 });
  const found = (name, member) => columnOf(result, name)[member];
  assert.deepEqual(
    [found("spend", "transform"), found("age", "transform"), found("age", "label"), found("size", "levels")],
    ["none", "log", "years", ["L", "M", "S"]],
  );
  assert.deepEqual([found("visits", "role"), found("noise", "role")], ["ignore", "fit"]);
});

test("described columns have no say, but appear among the traits", () => {
  const data = withMembers(rows, (_, index) => ({ plan: truth[index] === 2 ? "premium" : "basic" }));
  const result = segment(data, { describe: ["plan"], seed: 1 });
  assert.deepEqual(result.labels, segment(rows, { seed: 1 }).labels);
  const trait = result.segments[result.labels[2]].traits.find(({ column }) => column === "plan");
  assert.deepEqual([trait.level, trait.value, trait.described], ["premium", 1, true]);
  assert.deepEqual(result.predict(rows), result.labels);
});
