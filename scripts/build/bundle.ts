// From pkg-template/ to the JavaScript and declarations in pkg/.
import { cpSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { writeExportedFiles } from "./exports.js";
import { run, write } from "./shell.js";
import { generateValue } from "./wasm.js";

const ENTRIES = {
  index: "pkg-template/index.ts",
  slim: "pkg-template/slim.ts",
  workerd: "pkg-template/workerd.ts",
  worker: "pkg-template/worker/index.ts",
  plot: "pkg-template/plot.ts",
  kmeans: "pkg-template/kmeans/index.ts",
  table: "pkg-template/table/index.ts",
};

// "browser" picks the builds of dependencies that import nothing from Node, and so run everywhere.
const COMMON = { bundle: true, platform: "browser", target: "es2022", write: false } satisfies BuildOptions;

/** A line that declares a function, with the comment above it. */
const FUNCTION_DECLARATION = /^(\/\*\*\n( \*.*\n)+)?export function .*\n+/gm;

/** The script that workers run: a file for those who serve it themselves, and a string inside `kcentroids/worker`. */
export function bundleWorkerScript(): void {
  const entryPoints = ["pkg-template/worker/script.ts"];
  // Minifying the file would drop the comments that tell bundlers to leave its `import()` alone.
  const file = buildSync({ ...COMMON, entryPoints, format: "iife" });
  const inline = buildSync({ ...COMMON, entryPoints, format: "iife", minify: true });
  for (const folder of ["pkg", "pkg/cjs"]) write(`${folder}/worker-script.js`, file.outputFiles[0].text);
  generateValue("worker-source", inline.outputFiles[0].text);
}

/** The main entry as one file, to copy beside a page that has no build step. */
export function bundleStandalone(): void {
  const { outputFiles } = buildSync({ ...COMMON, entryPoints: [ENTRIES.index], format: "esm", minify: true });
  write("pkg/kcentroids.min.js", outputFiles[0].text);
}

/**
 * The entries share chunks, so that there is one engine and one error class in each module format.
 * Returns the paths of all that went in.
 */
export function bundleEntries(): string[] {
  const { outputFiles, metafile } = buildSync({
    ...COMMON,
    entryPoints: ENTRIES,
    external: ["./kcentroids.wasm"],
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[hash]",
    outdir: "pkg",
    metafile: true,
  });
  for (const { path, text: bundled } of outputFiles) {
    // Chunks have no side effects, so bundlers warn about imports that take nothing from them.
    const text = bundled.replace(/^import "\.\/(chunks\/)?[A-Z0-9]+\.js";\n/gm, "");
    write(path, text);
    if (path.endsWith("workerd.js")) continue;
    // esbuild splits only ESM, so CommonJS is a file-by-file translation. "node" lets `import` see its names.
    write(`pkg/cjs/${relative("pkg", path)}`, transformSync(text, { format: "cjs", platform: "node" }).code);
  }
  write("pkg/cjs/package.json", '{ "type": "commonjs" }\n');
  writeExportedFiles(Object.keys(ENTRIES).filter((entry) => entry !== "workerd"));
  return Object.keys(metafile.inputs);
}

/** TypeScript takes a declaration's module format from its folder, so each format has a copy. */
export function emitDeclarations(): void {
  run("tsc", "--project", "pkg-template");
  // The engine is no part of the API, and its real type would ask for the DOM's types in projects for Node.
  write("pkg/types/engine/instance.d.ts", "export type Engine = unknown;\n");
  // The types that are generated from Rust are, though, so their file goes in without its functions.
  const bindings = readFileSync("pkg-template/engine/generated/bindings.d.ts", "utf8");
  write("pkg/types/engine/generated/bindings.d.ts", bindings.replace(FUNCTION_DECLARATION, ""));
  // What an import of the wasm gives depends on the bundler, but `init` takes it.
  const wasmType = "declare const wasm: string | object;\n";
  write("pkg/types/wasm.d.ts", `${wasmType}export default wasm;\n`);
  cpSync("pkg/types", "pkg/cjs/types", { recursive: true });
  write("pkg/cjs/types/wasm.d.ts", `${wasmType}export = wasm;\n`);
}
