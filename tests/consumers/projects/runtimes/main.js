// For Bun and Deno. The pool is left open, so the script ends only if idle workers let it.
import { readFileSync } from "node:fs";
import { kcca } from "kcentroids";
import { createPool } from "kcentroids/worker";

const iris = JSON.parse(readFileSync(new URL("../iris.json", import.meta.url), "utf8"));
const models = [kcca(iris, 3, { seed: 1 }), await createPool({ workers: 2 }).kcca(iris, 3, { seed: 1 })];
console.log(JSON.stringify(models.map((model) => model.objective)));
