// From the crate to the files in pkg-template/engine/generated/.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { toText } from "../../pkg-template/engine/byte-text.js";
import { compile, type Profile } from "./cargo.js";
import { withImportsNumbered } from "./imports.js";
import { withOneIndexPanic } from "./index-checks.js";
import { withLocalsAligned } from "./locals.js";
import { withFunctionsNumbered } from "./order.js";
import { customSection } from "./sections.js";
import { run, write } from "./shell.js";
import { withPrintersSilenced } from "./silence.js";

const GENERATED = "pkg-template/engine/generated";

const WASM_OPT = [
  // V8 swaps in optimised code only between calls, so a kernel inlined into its one caller would run slowly at first.
  "--one-caller-inline-max-function-size=20",
  // The lowest addresses are the far end of the stack, so an addition to a pointer may become a load's offset.
  "--low-memory-unused",
  // These passes remove repeats, which gzip does better.
  ...["local-cse", "merge-similar-functions", "memory-packing"].map((pass) => `--skip-pass=${pass}`),
  "-Oz",
  // The first round's inlining gives the second more to do.
  "-Oz",
  "--strip-debug",
  "--strip-producers",
];

/** Builds the full wasm and its glue, and returns the wasm. */
export function buildFullWasm(profile: "quick" | "release"): Buffer {
  const folder = bind(profile);
  const unmarked = readFileSync(`${folder}/kcentroids_bg.wasm`);
  const buildId = `kcentroids ${createHash("sha256").update(unmarked).digest("hex").slice(0, 16)}`;
  const wasm = Buffer.concat([unmarked, customSection(buildId)]);
  generateEngine(".", folder, wasm);
  generateValue("build-id", buildId);
  return wasm;
}

/** A quick build has every feature, so its one wasm serves `kcentroids/kmeans` too. */
export function buildKmeansWasm(profile: "quick" | "kmeans"): void {
  const folder = bind(profile);
  generateEngine("kmeans", folder, readFileSync(`${folder}/kcentroids_bg.wasm`));
}

function generateEngine(name: string, boundFolder: string, wasm: Buffer): void {
  write(`${GENERATED}/${name}/bindings.d.ts`, readFileSync(`${boundFolder}/kcentroids.d.ts`, "utf8"));
  write(`${GENERATED}/${name}/glue.js`, asFactory(readFileSync(`${boundFolder}/kcentroids_bg.js`, "utf8")));
  generateValue(`${name}/wasm`, toText(wasm));
}

/** Writes a module whose default export is the value. */
export function generateValue(name: string, value: unknown): void {
  write(`${GENERATED}/${name}.js`, `export default ${JSON.stringify(value)};\n`);
}

/** Compiles, then runs wasm-bindgen and wasm-opt unless they have already seen this very input. */
function bind(profile: Profile): string {
  const cargoFolder = compile(profile);
  const input = `${cargoFolder}/kcentroids.wasm`;
  const folder = `${cargoFolder}/bound`;
  const stamp = `${folder}/input.sha256`;
  const steps = ["wasm", "silence", "index-checks", "imports", "order", "locals"].map(
    (name) => `scripts/build/${name}.ts`,
  );
  const sources = [input, ...steps].map((path) => readFileSync(path));
  const hash = createHash("sha256").update(Buffer.concat(sources)).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return folder;

  run("wasm-bindgen", "--target", "bundler", "--out-dir", folder, input);
  const bound = `${folder}/kcentroids_bg.wasm`;
  // In a quick build too, so that messages read as they will in a release.
  writeFileSync(bound, withPrintersSilenced(readFileSync(bound)));
  if (profile !== "quick") shrink(bound, `${folder}/kcentroids_bg.js`);
  writeFileSync(stamp, hash);
  return folder;
}

function shrink(path: string, gluePath: string): void {
  const { wasm, glue } = withImportsNumbered(withOneIndexPanic(readFileSync(path)), readFileSync(gluePath, "utf8"));
  writeFileSync(path, wasm);
  writeFileSync(gluePath, glue);
  run("wasm-opt", ...WASM_OPT, path, "--output", path);
  writeFileSync(path, withFunctionsNumbered(withLocalsAligned(readFileSync(path))));
  run("wasm-opt", "--reorder-functions-by-name", "--strip-debug", "--strip-target-features", path, "--output", path);
}

/** wasm-bindgen keeps its instance in module state. Inside a function, every instance gets its own. */
function asFactory(glue: string): string {
  const { code } = transformSync(glue, { format: "iife", globalName: "glue" });
  return `export function createGlue(TextDecoder, TextEncoder) {\n${code}return { ...glue };\n}\n`;
}
