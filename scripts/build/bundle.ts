// From pkg-template/ to the JavaScript and declarations in pkg/.
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { run } from "./shell.js";
import { GENERATED, generateText } from "./wasm.js";

const ENTRIES = {
  index: "pkg-template/index.ts",
  slim: "pkg-template/slim.ts",
  workerd: "pkg-template/workerd.ts",
  worker: "pkg-template/worker/index.ts",
  plot: "pkg-template/plot/index.ts",
  table: "pkg-template/table/index.ts",
};

// "browser" picks the builds of dependencies that import nothing from Node, and so run everywhere.
const COMMON = { bundle: true, platform: "browser", target: "es2022", write: false } satisfies BuildOptions;

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** The script that workers run: a file for those who serve it themselves, and a string inside `kcentroids/worker`. */
export function bundleWorkerScript(): void {
  const entryPoints = ["pkg-template/worker/script.ts"];
  // Minified whitespace would take along the comments that tell bundlers to leave `import()` alone.
  const file = buildSync({ ...COMMON, entryPoints, format: "iife" });
  const inline = buildSync({ ...COMMON, entryPoints, format: "iife", minify: true });
  for (const folder of ["pkg", "pkg/cjs"]) write(`${folder}/worker-script.js`, file.outputFiles[0].text);
  generateText("worker-source", inline.outputFiles[0].text);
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
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(path))),
    external: ["./kcentroids.wasm"],
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[hash]",
    outdir: "pkg",
    metafile: true,
  });
  for (const { path, text: code } of outputFiles) {
    // The plots call the engine, and must work where the main entry was never imported.
    const text = path.endsWith("plot.js") ? `import "./index.js";\n${code}` : code;
    write(path, text);
    if (path.endsWith("workerd.js")) continue;
    // esbuild splits only ESM, so CommonJS is a file-by-file translation. "node" lets `import` see its names.
    write(`pkg/cjs/${relative("pkg", path)}`, transformSync(text, { format: "cjs", platform: "node" }).code);
  }
  write("pkg/cjs/package.json", '{ "type": "commonjs" }\n');
  return Object.keys(metafile.inputs);
}

/** TypeScript takes a declaration's module format from its folder, so each format has a copy. */
export function emitDeclarations(): void {
  run("tsc", "--project", "pkg-template");
  cpSync(`${GENERATED}/bindings.d.ts`, "pkg/types/engine/generated/bindings.d.ts");
  cpSync("pkg/types", "pkg/cjs/types", { recursive: true });
}
