import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { bundleEntries, bundleStandalone, bundleWorkerScript, emitDeclarations } from "./bundle.js";
import { writeNotices } from "./notices.js";
import { buildWasm } from "./wasm.js";

const { quick, types } = parseArgs({ options: { quick: { type: "boolean" }, types: { type: "boolean" } } }).values;

const wasm = buildWasm(quick ? "quick" : "release");
rmSync("pkg", { recursive: true, force: true });
mkdirSync("pkg");
writeFileSync("pkg/kcentroids.wasm", wasm);
bundleWorkerScript();
bundleStandalone();
const bundledFiles = bundleEntries();
if (types || !quick) emitDeclarations();
if (!quick) writeNotices(bundledFiles);
