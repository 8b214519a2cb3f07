// The data sets of data/, without their known classes.
import { readFileSync } from "node:fs";

export const csvText = (name) => readFileSync(new URL(`../../data/${name}.csv`, import.meta.url), "utf8");

function readRecords(name) {
  const [header, ...lines] = csvText(name)
    .trim()
    .split("\n")
    .map((line) => line.split(",").slice(0, -1));
  const parse = (cell) => (cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
  return lines.map((line) => Object.fromEntries(header.map((column, index) => [column, parse(line[index])])));
}

export const [penguins, votes] = ["penguins", "house-votes"].map(readRecords);
export const [iris, wine] = ["iris", "wine"].map((name) => readRecords(name).map(Object.values));
