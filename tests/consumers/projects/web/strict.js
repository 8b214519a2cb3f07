// The page of someone who serves the wasm and the worker as files.
import { init, kcca } from "kcentroids/slim";
import { createPool } from "kcentroids/worker";
import iris from "../iris.json";

async function cluster(wasmUrl) {
  await init(wasmUrl);
  const createWorker = () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  return [kcca(iris, 3, { seed: 1 }), await createPool({ createWorker }).kcca(iris, 3, { seed: 1 })];
}

export function start(wasmUrl) {
  globalThis.objectives = cluster(wasmUrl).then((models) => models.map((model) => model.objective));
}
