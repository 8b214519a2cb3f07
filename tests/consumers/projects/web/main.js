// The page that every bundler builds: each entry of the package, with no set-up.
import { kcca } from "kcentroids";
import { plotPartition } from "kcentroids/plot";
import { readTable, writeCsv } from "kcentroids/table";
import { createPool } from "kcentroids/worker";
import iris from "../iris.json";

const FAMILY = 'export default { distance: "euclidean", centroid: "mean", squared: true };';

async function cluster() {
  const { rows } = readTable(writeCsv(iris.map(([a, b, c, d]) => ({ a, b, c, d }))));
  const model = kcca(rows, 3, { seed: 1 });
  plotPartition(document.body.appendChild(document.createElement("canvas")), model, rows);
  const pool = createPool({ workers: 2 });
  const family = URL.createObjectURL(new Blob([FAMILY], { type: "text/javascript" }));
  return [model, await pool.kcca(iris, 3, { seed: 1 }), await pool.kcca(iris, 3, { seed: 1, family })];
}

globalThis.objectives = cluster().then((models) => models.map((model) => model.objective));
