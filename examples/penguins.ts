// Segments the Palmer penguins from a table of text, numbers and gaps, without being told their species.
import { readFileSync } from "node:fs";
import { comparePartitions, kcca, neighborhoodGraph } from "kcentroids";
import { readTable } from "kcentroids/table";

const { rows } = readTable(readFileSync(new URL("../data/penguins.csv", import.meta.url)));
const model = kcca(rows, 3, { family: "kmedians", scale: "standard", columns: { class: "ignore" }, seed: 1 });

console.log(`${rows.length} penguins in ${model.k} segments, by ${model.family}:`);
console.table(model.clusters.map(({ size, center }) => ({ size, ...center })));

for (const { source, target, weight } of neighborhoodGraph(model).edges) {
  console.log(`Segments ${source} and ${target} are neighbours, with weight ${weight.toFixed(2)}.`);
}
const species = rows.map((row) => row.class);
console.log(
  `Agreement with the species (adjusted Rand index): ${comparePartitions(model.labels, species).adjustedRand.toFixed(2)}`,
);
