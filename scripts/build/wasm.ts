// From the crate to the files in pkg-template/engine/generated/.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { toText } from "../../pkg-template/engine/byte-text.js";
import { compile, type Profile } from "./cargo.js";
import { run } from "./shell.js";

const GENERATED = "pkg-template/engine/generated";

const WASM_OPT = [
  // V8 swaps in optimised code only between calls, so a kernel inlined into its one caller would run slowly at first.
  "--one-caller-inline-max-function-size=20",
  "-Oz",
  // Kindred functions side by side compress better.
  "--reorder-functions-by-name",
  "--strip-debug",
  "--strip-producers",
];

/** Builds the wasm and its glue, and returns the wasm. */
export function buildWasm(profile: Profile): Buffer {
  const folder = bind(compile(profile), profile !== "quick");
  const unmarked = readFileSync(`${folder}/kcentroids_bg.wasm`);
  const buildId = `kcentroids ${createHash("sha256").update(unmarked).digest("hex").slice(0, 16)}`;
  const wasm = Buffer.concat([unmarked, emptyCustomSection(buildId)]);

  mkdirSync(GENERATED, { recursive: true });
  copyFileSync(`${folder}/kcentroids.d.ts`, `${GENERATED}/bindings.d.ts`);
  writeFileSync(`${GENERATED}/glue.js`, asFactory(readFileSync(`${folder}/kcentroids_bg.js`, "utf8")));
  generateValue("build-id", buildId);
  generateValue("wasm", toText(wasm));
  return wasm;
}

/** Writes a module whose default export is the value. */
export function generateValue(name: string, value: unknown): void {
  writeFileSync(`${GENERATED}/${name}.js`, `export default ${JSON.stringify(value)};\n`);
}

/** Section 0, its length, then the name with its own length. The name must be ASCII and under 127 characters. */
function emptyCustomSection(name: string): Buffer {
  return Buffer.concat([Uint8Array.of(0, name.length + 1, name.length), Buffer.from(name)]);
}

/** Runs wasm-bindgen and wasm-opt, unless they have already seen this very input. */
function bind(cargoFolder: string, optimize: boolean): string {
  const input = `${cargoFolder}/kcentroids.wasm`;
  const folder = `${cargoFolder}/bound`;
  const stamp = `${folder}/input.sha256`;
  const thisScript = readFileSync(new URL(import.meta.url));
  const hash = createHash("sha256").update(readFileSync(input)).update(thisScript).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return folder;

  run("wasm-bindgen", "--target", "bundler", "--out-dir", folder, input);
  const wasm = `${folder}/kcentroids_bg.wasm`;
  if (optimize) run("wasm-opt", ...WASM_OPT, wasm, "--output", wasm);
  writeFileSync(stamp, hash);
  return folder;
}

/** wasm-bindgen keeps its instance in module state. Inside a function, every instance gets its own. */
function asFactory(glue: string): string {
  const { code } = transformSync(glue, { format: "iife", globalName: "glue" });
  return `export function createGlue(TextDecoder, TextEncoder) {\n${code}return { ...glue };\n}\n`;
}
