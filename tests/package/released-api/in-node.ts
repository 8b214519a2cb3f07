// All that needs no canvas.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import * as main from "kcentroids";
import * as slim from "kcentroids/slim";
import { useAssessments } from "./assess.js";
import { rows } from "./data.js";
import { same } from "./expect.js";
import { useFamilies } from "./families.js";
import { findsGroups, useFits } from "./fit.js";
import { useTables } from "./table.js";
import { useViews } from "./view.js";
import { usePool } from "./worker.js";

/** `programPath` is this program's own, from which the package's files are resolved. */
export async function run(programPath: string): Promise<void> {
  const { resolve } = createRequire(programPath);
  same(JSON.parse(readFileSync(resolve("kcentroids/package.json"), "utf8")).name, "kcentroids");

  const wasm = resolve("kcentroids/kcentroids.wasm");
  const bytes = readFileSync(wasm);
  const sources: slim.WasmSource[] = [pathToFileURL(wasm), pathToFileURL(wasm).href, bytes, new Response(bytes)];
  for (const source of [...sources, WebAssembly.compile(bytes)]) await slim.init(source);
  const slimHasAll: typeof main = slim;
  same(Object.keys(main).filter((name) => !(name in slimHasAll)).length, 0);
  findsGroups(slim.kcca(rows, 3).labels);

  useFits();
  useFamilies();
  useAssessments();
  useViews();
  useTables();
  await usePool(() => new Worker(resolve("kcentroids/worker-script")));
}
