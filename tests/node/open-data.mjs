// The numeric data sets of data/ as rows, without their known classes.
import { readFileSync } from "node:fs";

function readRows(name) {
  const [, ...lines] = readFileSync(new URL(`../../data/${name}.csv`, import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.map((line) => line.split(",").slice(0, -1).map(Number));
}

export const iris = readRows("iris");
export const wine = readRows("wine");
