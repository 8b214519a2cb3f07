// A made-up table of customers in three groups, with the kinds of column that real ones have.
import { comparePartitions } from "kcentroids";
import { generator } from "./random.mjs";

const REGIONS = ["north", "south", "west"];

export function customers(size = 450, seed = 1) {
  const { uniform, normal } = generator(seed);
  const truth = Array.from({ length: size }, (_, row) => row % 3);
  const rows = truth.map((group) => ({
    spend: Math.round(Math.exp([4, 5.5, 7][group] + 0.3 * normal())),
    age: Math.round([28, 60, 42][group] + 4 * normal()),
    visits: Math.floor(Math.exp([2.5, 0.7, 1.6][group] + 0.3 * normal())),
    region: REGIONS[uniform() < 0.8 ? group : Math.floor(3 * uniform())],
  }));
  return { rows, truth };
}

export const agreement = (a, b) => comparePartitions(a, b).adjustedRand;

/** A copy of the records, each with the members that `more` gives for it. */
export function withMembers(rows, more, seed = 2) {
  const random = generator(seed);
  return rows.map((row, index) => ({ ...row, ...more(row, index, random) }));
}

export const columnOf = (result, name) => result.columns.find((column) => column.name === name);
