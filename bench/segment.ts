// A whole `segment` call, with k chosen, beside the sweep that a user of scikit-learn would write.
import { readFileSync } from "node:fs";
import { segment } from "kcentroids";
import { readTable } from "kcentroids/table";
import { against, round, table, time } from "./measure.js";
import { runNative } from "./native.js";
import { generate, mapValues, toRows, type Workload } from "./workloads.js";

/** The sweep's largest k, which is also that of `segment`. */
const MOST_K = 12;

/** Cells that are no numbers, such as gaps, are NaN. */
function fromFile(name: string): Workload {
  const { rows } = readTable(readFileSync(new URL(`../data/${name}.csv`, import.meta.url)));
  const names = Object.keys(rows[0]).filter((column) => column !== "class");
  const data = Float64Array.from(rows.flatMap((row) => names.map((column) => Number(row[column] ?? Number.NaN))));
  return { data, rows: rows.length, columns: names.length, k: MOST_K, init: [] };
}

export function wholeSegmentation(): void {
  const blobs = (rows: number): Workload => generate({ rows, columns: 20, k: MOST_K, groups: 6, spread: 0.7 });
  const tables = {
    Wine: fromFile("wine"),
    "House votes, with gaps": fromFile("house-votes"),
    "Soybean, with gaps": fromFile("soybean"),
    "Ratings from 1 to 5": mapValues(blobs(2000), (value) => Math.max(1, Math.min(5, Math.round(3 + value)))),
    Blobs: blobs(5000),
    "Many blobs": blobs(200_000),
  };
  const row = table(
    "Milliseconds to segment a table, with k chosen",
    "Table",
    "Size",
    "segment",
    "scikit-learn's sweep",
  );
  const times = Object.entries(tables).map(([name, workload]) => {
    const rows = toRows(workload.data, workload.columns);
    const ours = time(() => segment(rows, { seed: 1 })).milliseconds;
    const theirs = runNative("sweep", workload, { runs: 3 })?.milliseconds;
    row(name, `${workload.rows} × ${workload.columns}`, ours, against(ours, theirs));
    return ours;
  });
  const [few, many] = times.slice(-2);
  console.log(`\n40 times the rows take ${round(many / few)} times as long.`);
}
