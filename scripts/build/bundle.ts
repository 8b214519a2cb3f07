// From pkg-template/ to the JavaScript and declarations in pkg/.
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { run } from "./shell.js";
import { GENERATED } from "./wasm.js";

const ENTRIES = Object.entries({
  index: "pkg-template/index.ts",
  slim: "pkg-template/slim.ts",
  plot: "pkg-template/plot/index.ts",
  table: "pkg-template/table/index.ts",
}).filter(([, path]) => existsSync(path));

// "browser" picks the builds of dependencies that import nothing from Node, and so run everywhere.
const COMMON: BuildOptions = { bundle: true, platform: "browser", format: "esm", target: "es2022" };

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** The entries share chunks, so that there is one engine and one error class in each module format. */
export function bundleEntries(): void {
  const { outputFiles } = buildSync({
    ...COMMON,
    entryPoints: Object.fromEntries(ENTRIES),
    splitting: true,
    chunkNames: "chunks/[hash]",
    outdir: "pkg",
    write: false,
  });
  for (const { path, text: code } of outputFiles) {
    // The plots call the engine, and must work where the main entry was never imported.
    const text = path.endsWith("plot.js") ? `import "./index.js";\n${code}` : code;
    write(path, text);
    // esbuild splits only ESM, so CommonJS is a file-by-file translation. "node" lets `import` see its names.
    write(`pkg/cjs/${relative("pkg", path)}`, transformSync(text, { format: "cjs", platform: "node" }).code);
  }
  write("pkg/cjs/package.json", '{ "type": "commonjs" }\n');
}

/** TypeScript takes a declaration's module format from its folder, so each format has a copy. */
export function emitDeclarations(): void {
  run("tsc", "--project", "pkg-template");
  cpSync(`${GENERATED}/bindings.d.ts`, "pkg/types/engine/generated/bindings.d.ts");
  cpSync("pkg/types", "pkg/cjs/types", { recursive: true });
}
