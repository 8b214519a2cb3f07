import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { bundleEntries, bundleStandalone, bundleWorkerScript, emitDeclarations } from "./bundle.js";
import { writeNotices } from "./notices.js";
import { buildFullWasm, buildKmeansWasm } from "./wasm.js";

const { quick, types } = parseArgs({ options: { quick: { type: "boolean" }, types: { type: "boolean" } } }).values;

const wasm = buildFullWasm(quick ? "quick" : "release");
buildKmeansWasm(quick ? "quick" : "kmeans");
mkdirSync("pkg", { recursive: true });
// entries/ is in git, and stays even if the build fails.
for (const name of readdirSync("pkg")) if (name !== "entries") rmSync(`pkg/${name}`, { recursive: true });
writeFileSync("pkg/kcentroids.wasm", wasm);
bundleWorkerScript();
bundleStandalone();
const bundledFiles = bundleEntries();
if (types || !quick) emitDeclarations();
if (!quick) writeNotices(bundledFiles);
