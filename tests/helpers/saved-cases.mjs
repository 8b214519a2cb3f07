// One fit of every family, by the name of its file in tests/fixtures/models/.
import { fuzzy, kcca, segment } from "kcentroids";
import { iris, penguins } from "./data.mjs";
import { FAMILY_CASES } from "./family-cases.mjs";
import { euclidean } from "./statistics.mjs";
import { STRUCTURED_CASES } from "./structured-cases.mjs";

const few = iris.filter((_, row) => row % 10 === 0);
const similarity = (a, b) => Math.exp(-euclidean(a, b));

const cases = {
  ...FAMILY_CASES,
  ...Object.fromEntries(
    Object.entries(STRUCTURED_CASES).map(([name, [family, { rows, k }]]) => [name, { data: rows, family, k }]),
  ),
  bregman: { data: iris, family: "bregman" },
  precomputed: { data: few.map((a) => few.map((b) => euclidean(a, b))), family: "precomputed" },
  fuzzy: { data: iris, family: "kmeans", fit: fuzzy },
  segments: { data: penguins, fit: (data, k, { seed }) => segment(data, { k, seed, describe: ["Sex"] }) },
  "a distance of one's own": { data: iris, family: FAMILY_CASES.kmedians.twin },
  "a similarity of one's own": { data: iris, family: { similarity, centroid: "mean" } },
  "a binary distance of one's own": { ...FAMILY_CASES.dice, family: FAMILY_CASES.dice.twin },
  "preprocessed rows": { data: iris, family: FAMILY_CASES.crossEntropy.twin },
};

export const SAVED_CASES = new Map(
  Object.entries(cases).map(([name, { data, family, k = 3, options, fit = kcca }]) => [
    `${name.replaceAll("'", "").replaceAll(" ", "-")}.json`,
    { data, family, fit: () => fit(data, k, { family, seed: 1, ...options }) },
  ]),
);
