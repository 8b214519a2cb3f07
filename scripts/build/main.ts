import { copyFileSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { bundleEntries, emitDeclarations } from "./bundle.js";
import { buildWasm } from "./wasm.js";

const { quick, types } = parseArgs({ options: { quick: { type: "boolean" }, types: { type: "boolean" } } }).values;

const wasm = buildWasm(quick ? "quick" : "release");
rmSync("pkg", { recursive: true, force: true });
bundleEntries();
copyFileSync(wasm, "pkg/kcentroids.wasm");
if (types || !quick) emitDeclarations();
