// Segments the Palmer penguins from a table of text, numbers and gaps, without being told their species.
import { readFileSync } from "node:fs";
import { comparePartitions, segment } from "kcentroids";
import { readTable } from "kcentroids/table";

const { rows } = readTable(readFileSync(new URL("../data/penguins.csv", import.meta.url)));
const result = segment(rows, { describe: ["class", "Sex"], seed: 1 });

console.log(`${result.summary}\n`);
for (const { name, size, stability, traits, rule } of result.segments) {
  console.log(`${name}: ${size} penguins, stability ${stability.toFixed(2)}`);
  const shown = [
    ...traits.filter(({ described }) => !described).slice(0, 3),
    ...traits.filter(({ described }) => described),
  ];
  for (const { phrase, detail } of shown) console.log(`  ${phrase} (${detail})`);
  console.log(`  Rule: ${rule.text}\n`);
}
for (const { name, note } of result.columns) console.log(`${name}: ${note}`);

const species = rows.map((row) => row.class);
const { adjustedRand } = comparePartitions(result.labels, species);
console.log(`\nAgreement with the species (adjusted Rand index): ${adjustedRand.toFixed(2)}`);
